package axi_test

import (
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/axi/internal/fixture"
)

func TestBindRefusesAMalformedPort(t *testing.T) {
	const (
		handshakes = "input arvalid, arready, rvalid, rready, "
		usual      = handshakes + "input [7:0] araddr, arlen, rdata, "
		writes     = "input awvalid, awready, wvalid, wready, bvalid, bready, input [7:0] awaddr, awlen, input [15:0] wdata, "
	)
	for want, ports := range map[string]string{
		"awvalid":                             "",
		"rready":                              "input arvalid, arready, rvalid, ",
		"bind it with axi.BindLite":           handshakes + "input [7:0] araddr, rdata, ",
		"rdata has 24 bits":                   handshakes + "input [7:0] araddr, arlen, input [23:0] rdata, ",
		"araddr has 65 bits":                  handshakes + "input [7:0] rdata, arlen, input [64:0] araddr, ",
		"arlen has 9 bits":                    handshakes + "input [7:0] araddr, rdata, input [8:0] arlen, ",
		"arsize has too few bits":             handshakes + "input [7:0] araddr, arlen, input [2:0] arsize, input [2047:0] rdata, ",
		"rid has 2 bits, and its bus needs 3": usual + "input [2:0] arid, input [1:0] rid, ",
		"rresp has 1 bits, and its bus needs": usual + "input rresp, ",
		"wstrb has 4 bits, and its bus needs": writes + "input [3:0] wstrb, ",
		"it takes only whole, aligned beats":  writes,
	} {
		t.Run(want, func(t *testing.T) {
			fixture.PortsFail(t, ports, func(s *tb.Sim, d tb.Domain) {
				axi.NewManager(s, axi.Bind(s, d, "")).Write(0, []byte{1})
			}, want)
		})
	}
}

func TestModelsRefuseTheWrongPort(t *testing.T) {
	for want, body := range map[string]func(*bench){
		"s_axi_awlen is not an AXI4-Lite signal": func(b *bench) { axi.BindLite(b.Sim, b.Domain, "s_axi") },
		"needs a domain with a clock":            func(b *bench) { axi.Bind(b.Sim, tb.Domain{}, "s_axi") },
		"needs a port from axi.Bind":             func(b *bench) { axi.NewManager(b.Sim, axi.Port{}) },
		"a Manager cannot drive m_axi_awvalid, which is an output of the design: this port needs a Memory": func(b *bench) {
			axi.NewManager(b.Sim, bind(b, "m_axi"))
		},
		"a Memory cannot drive s_axi_awready": func(b *bench) { axi.NewMemory(b.Sim, bind(b, "s_axi"), axi.MemoryOptions{}) },
	} {
		t.Run(want, func(t *testing.T) { fixture.Fails(t, body, want) })
	}
}
