// Package axi models AXI4 and AXI4-Lite: a [Manager], a [Memory] and a passive
// [Monitor]. Package axis has AXI4-Stream.
//
//	host := axi.NewManager(s, axi.BindLite(s, domain, "s_axil"))
//	ram := axi.NewMemory(s, axi.Bind(s, domain, "m_axi"), axi.MemoryOptions{Latency: 100})
//	ram.Write(0x8000, key)
//	host.Write32(0x10, 0x8000)
//
// Every model checks the protocol on all channels of its port. It fails the
// test on a broken rule, and on a transaction that is unfinished at the end.
// A reset of the port's domain drops all transactions.
//
// Each model is a child of the task that makes it, and ends with that task.
package axi
