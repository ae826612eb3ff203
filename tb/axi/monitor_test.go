package axi_test

import (
	"testing"

	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/axi/internal/fixture"
	"github.com/toroid-hdl/toroid/vpi"
)

func TestMonitorWatchesABusInsideTheDesign(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		var got []string
		axi.NewMonitor(b.Sim, bind(b, "u_ram."), func(t axi.Transaction) { got = append(got, t.String()) })
		m := axi.NewManager(b.Sim, bind(b, "ram"))
		m.Write(6, counting(2))
		m.Read(6, 2)
		b.Equal("transactions", got, []string{
			"INCR write of 1 x 8 bytes at 0x6, ID 0, OKAY: 0102", "INCR read of 1 x 8 bytes at 0x6, ID 0, OKAY: 0102",
		})
	})
}

func TestMonitorMarksUnknownBytes(t *testing.T) {
	_, err := fixture.Run(t, vpi.Icarus, func(b *bench) {
		var last axi.Transaction
		axi.NewMonitor(b.Sim, bind(b, "ram"), func(t axi.Transaction) { last = t })
		m := axi.NewManager(b.Sim, bind(b, "ram"))
		m.Write(5, counting(1))
		m.Read(5, 1)
		b.Equal("read", last.String(), "INCR read of 1 x 8 bytes at 0x5, ID 0, OKAY: 01----")
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestMonitorReportsBytesAndResponses(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		var got []string
		monitor := axi.NewMonitor(b.Sim, axi.Bind(b.Sim, b.Domain, "m_axi"), func(t axi.Transaction) { got = append(got, t.String()) })
		m, ram := connect(b, "axi", axi.MemoryOptions{})
		m.Write(0x101, counting(5), axi.ID(3), axi.Strobes([]bool{true, false, true, true, true}))
		ram.SetResponse(0x104, 1, axi.DECERR)
		_, err := m.TryRead(0x102, 10)
		b.Equal("error", err.Error(), "the read of 10 bytes at 0x102 on s_axi failed: DECERR for the beat at 0x104")
		b.Equal("count", monitor.Count(), 2)
		b.Equal("transactions", got, []string{
			"INCR write of 2 x 4 bytes at 0x101, ID 3, OKAY: 01--030405----",
			"INCR read of 3 x 4 bytes at 0x102, ID 0, DECERR: 0003--------00000000",
		})
	})
}
