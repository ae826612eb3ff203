package axi_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/axi/internal/fixture"
	"github.com/toroid-hdl/toroid/vpi"
)

func never() bool { return false }

func TestManagerSplitsIntoLegalBursts(t *testing.T) {
	for _, c := range []struct {
		name, bus string
		addr      uint64
		n         int
		options   []axi.Option
		want      string // Each burst's address and beats.
	}{
		{"at 4 KB", "axi", 0xffd, 6, nil, "ffd:1 1000:1 "},
		{"not when it ends at 4 KB", "axi", 0xff0, 16, nil, "ff0:4 "},
		{"at 256 beats", "axi", 0x2, 1024, nil, "2:256 400:1 "},
		{"at 256 narrow beats", "axi", 0, 257, []axi.Option{axi.Size(1)}, "0:256 100:1 "},
		{"at 16 fixed beats", "axi", 0xffc, 68, []axi.Option{axi.Fixed()}, "ffc:16 ffc:1 "},
		{"at MaxBeats", "axi", 0, 28, []axi.Option{axi.MaxBeats(3)}, "0:3 c:3 18:1 "},
		{"into single beats for AXI4-Lite", "lite", 0x3, 6, nil, "3:1 4:1 8:1 "},
		{"at every 4 KB of a wide bus", "wide", 0x80, 8192, nil, "80:31 1000:32 2000:1 "},
		{"where a short AxLEN ends", "bare", 1<<64 - 1280, 1280, nil, "fffffffffffffb00:4 ffffffffffffff00:1 "},
		{"into nothing", "axi", 0, 0, nil, ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			fixture.Passes(t, func(b *bench) {
				got := map[bool]string{}
				axi.NewMonitor(b.Sim, bind(b, "m_"+c.bus), func(t axi.Transaction) { got[t.Write] += fmt.Sprintf("%x:%d ", t.Addr, t.Beats) })
				m, _ := connect(b, c.bus, axi.MemoryOptions{})
				m.Read(c.addr, c.n, c.options...)
				b.Equal("reads", got[false], c.want)
				if c.bus != "bare" {
					m.Write(c.addr, b.Bytes(c.n), c.options...)
					b.Equal("writes", got[true], c.want)
				}
			})
		})
	}
}

func TestRegistersGiveEachAccessTheOptions(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		got := ""
		axi.NewMonitor(b.Sim, bind(b, "m_axi"), func(t axi.Transaction) { got += fmt.Sprint(t.ID) })
		m, ram := connect(b, "axi", axi.MemoryOptions{})
		ram.SetResponse(0x100, 4, axi.SLVERR)
		r := m.Registers(axi.ID(3))
		r.Write32(0, 0x04030201)
		r.Write(4, []byte{5})
		_, readErr := r.TryRead(0x100, 4)
		b.Equal("errors", errors.Is(readErr, axi.SLVERR) && errors.Is(r.TryWrite(0x100, []byte{1}), axi.SLVERR), true)
		b.Equal("data", fmt.Sprintf("%x %x", r.Read32(0), r.Read(3, 2)), "4030201 0405")
		b.Wait(b.Signal("clk_i").Rising())
		b.Equal("IDs", got, "333333")
	})
}

func TestManagerRefusesAnImpossibleAccess(t *testing.T) {
	write := func(addr uint64, n int, options ...axi.Option) func(*axi.Manager) {
		return func(m *axi.Manager) { m.Write(addr, make([]byte, n), options...) }
	}
	for _, c := range []struct {
		bus  string
		call func(*axi.Manager)
		want string
	}{
		{"lite", write(0xfffe, 3), "the write of 3 bytes at 0xfffe on s_lite cannot be made: s_lite_awaddr has only 16 bits"},
		{"bare", func(m *axi.Manager) { m.Read(1<<64-1, 2) }, "s_bare_araddr has only 64 bits"},
		{"bare", write(0, 256), "the port has no write channels"},
		{"axi", func(m *axi.Manager) { m.Read(0, -1) }, "a read of -1 bytes"},
		{"axi", write(0, 4, axi.Size(3)), "the size of a beat is 3"},
		{"axi", write(0, 8, axi.Size(8)), "the size of a beat is 8"},
		{"axi", write(0, 4, axi.MaxBeats(0)), "at least one beat"},
		{"axi", write(0, 9, axi.Wrap()), "must be whole beats"},
		{"axi", write(0, 12, axi.Wrap()), "2, 4, 8 or 16 beats"},
		{"axi", write(1, 8, axi.Wrap()), "starts at a multiple"},
		{"axi", write(0, 4, axi.Strobes(nil)), "it has 0 strobes"},
		{"axi", func(m *axi.Manager) { m.Read(0, 1, axi.Strobes([]bool{true})) }, "a read has none"},
		{"axi", write(0, 4, axi.ID(16)), "16 does not fit in s_axi_awid"},
		{"axi", write(0, 4, axi.With(axi.Attributes{Cache: 4})), "not modifiable"},
		{"lite", write(0, 4, axi.ID(1)), "s_lite has no signal awid"},
		{"lite", write(0, 4, axi.Size(2)), "s_lite has no signal awsize"},
		{"lite", write(0, 4, axi.With(axi.Attributes{QoS: 1})), "s_lite has no signal awqos"},
		{"wide", write(0, 4, axi.Fixed()), "s_wide has no signal awburst"},
		{"axi", func(m *axi.Manager) { m.SetPace(nil, 5) }, "5 is not an AXI channel"},
	} {
		t.Run(c.want, func(t *testing.T) {
			fixture.Fails(t, func(b *bench) { c.call(axi.NewManager(b.Sim, bind(b, "s_"+c.bus))) }, c.want)
		})
	}
}

func TestErrorResponsesReachTheCaller(t *testing.T) {
	for _, bus := range []string{"axi", "lite"} {
		t.Run(bus, func(t *testing.T) {
			fixture.Passes(t, func(b *bench) {
				m, ram := connect(b, bus, axi.MemoryOptions{})
				ram.SetResponse(0x10, 12, axi.SLVERR)
				ram.SetResponse(0x14, 4, axi.DECERR)
				ram.SetResponse(0x18, 4, axi.OKAY)
				b.Equal("SLVERR, the first error", errors.Is(m.TryWrite(0xc, counting(16)), axi.SLVERR), true)
				b.Equal("contents", ram.Read(0xc, 16), []byte{1, 2, 3, 4, 0, 0, 0, 0, 0, 0, 0, 0, 13, 14, 15, 16})
				data, err := m.TryRead(0x14, 8)
				b.Equal("DECERR without data", errors.Is(err, axi.DECERR) && data == nil, true)
				b.Equal("the word below", m.Read32(0xc), uint32(0x04030201))
				m.Write32(0x18, 0xa1b2c3d4)
				b.Equal("the word above", ram.Read(0x18, 4), []byte{0xd4, 0xc3, 0xb2, 0xa1})
			})
		})
	}
}

func TestAnErrorCannotBeOverlooked(t *testing.T) {
	for want, call := range map[string]func(*bench, *axi.Manager){
		"the write of 4 bytes at 0x8 on s_axi failed: SLVERR for the burst at 0x8": func(_ *bench, m *axi.Manager) { m.Write32(8, 1) },
		"the read of 16 bytes at 0x0 on s_axi failed: SLVERR for the beat at 0x8":  func(_ *bench, m *axi.Manager) { m.Read(0, 16) },
		"has been cancelled, and cannot be told": func(b *bench, m *axi.Manager) {
			b.Start("caller", func() { m.Write32(8, 1) }).Cancel()
			b.Domain.Cycles(10)
		},
		"the read of 400 bytes at 0x100 on s_axi failed: cut short by a reset": func(b *bench, m *axi.Manager) {
			b.Start("caller", func() { m.Read(0x100, 400) })
			b.Domain.Cycles(10)
			b.Domain.ApplyReset(2)
		},
		"the test ends before the write of 4 bytes at 0x0 on s_axi has finished": func(b *bench, m *axi.Manager) {
			b.Start("caller", func() { m.Write32(0, 1) })
		},
	} {
		t.Run(want, func(t *testing.T) {
			fixture.Fails(t, func(b *bench) {
				m, ram := connect(b, "axi", axi.MemoryOptions{})
				ram.SetResponse(8, 4, axi.SLVERR)
				call(b, m)
			}, want)
		})
	}
}

func TestACallDoesNotOutliveItsManager(t *testing.T) {
	for _, lifetime := range []int{1, 5} { // It ends before the call, or during it.
		fixture.Fails(t, func(b *bench) {
			var m *axi.Manager
			b.Start("owner", func() {
				m = axi.NewManager(b.Sim, bind(b, "s_axi"))
				b.Domain.Cycles(lifetime)
			})
			b.Domain.Cycles(2)
			m.Read32(0)
		}, "its manager has ended with the task that made it")
	}
}

func TestACancelledCallStillFinishesOnTheBus(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		m, _ := connect(b, "axi", axi.MemoryOptions{})
		data := counting(40)
		caller := b.Start("caller", func() { m.Write(0, data) })
		b.Domain.Cycles(4)
		caller.Cancel()
		clear(data)
		m.Write32(0x100, 0)
		b.Equal("data", m.Read(0, 40), counting(40))
	})
}

func TestResetAtEveryCycleOfATransfer(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		b.Signal("slice_i").Set(1)
		m, ram := connect(b, "axi", axi.MemoryOptions{Latency: 3, Order: axi.Reordered})
		for cycle := range 24 {
			b.Domain.Cycles(1)
			disturb(b.Rand("pace"), m.SetPace)
			write := tb.Start(b.Sim, "write", func() error { return m.TryWrite(0x100, b.Bytes(96), axi.MaxBeats(5)) })
			read := tb.Start(b.Sim, "read", func() error { _, err := m.TryRead(0x200, 96, axi.MaxBeats(5)); return err })
			b.Domain.Cycles(cycle)
			reset := b.Start("reset", func() { b.Domain.ApplyReset(1 + cycle%3) })
			b.Equal("both are cut short", errors.Is(write.Join(), axi.ErrReset) && errors.Is(read.Join(), axi.ErrReset), true)

			data := b.Bytes(12)
			m.Write(0x300, data) // Made during the reset.
			reset.Join()
			b.Equal("contents", ram.Read(0x300, 12), data)
			b.Equal("data", m.Read(0x300, 12), data)
		}
	})
}

func TestManagerSendsDataBeforeItsAddress(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		m := axi.NewManager(b.Sim, bind(b, "s_lite"))
		m.SetPace(never, axi.AW)
		caller := b.Start("caller", func() { m.Write(0x20, counting(8)) })
		b.Equal("W", b.Receive("m_lite_w", "data", "strb"), pins{"data": 0x04030201, "strb": 0xf})
		b.Equal("W", b.Receive("m_lite_w", "data", "strb"), pins{"data": 0x08070605, "strb": 0xf})
		b.Equal("AWVALID", b.Signal("m_lite_awvalid").Bool(), false)
		m.SetPace(nil)
		for _, addr := range []uint64{0x20, 0x24} {
			b.Equal("AW", b.Receive("m_lite_aw", "addr", "prot"), pins{"addr": addr, "prot": 0})
			b.Send("m_lite_b", nil)
		}
		caller.Join()
	})
}

func TestOnlyTheBytesThatAreReadMustBeKnown(t *testing.T) {
	readAround := func(n int) func(*bench) {
		return func(b *bench) {
			m := axi.NewManager(b.Sim, bind(b, "ram"))
			m.Write(0x12, counting(3))
			b.Equal("data", m.Read(0x12, n)[:3], counting(3))
		}
	}
	fixture.Passes(t, readAround(3))
	fixture.FailsOn(t, vpi.Icarus, readAround(4), "ram_rdata breaks an AXI4 rule on channel R: a byte lane in use must not be X or Z\nlane 5")
}
