package axi_test

import (
	"context"
	"fmt"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/vpi"
)

// Use the registers of a peripheral. Its LIMIT is at 0x4, and its COUNT, at 0x8, is read-only.
func Example() {
	design := tb.Design{Top: "timer", Dir: "../../examples/timer", Sources: []string{"timer.sv"}}

	_, err := tb.Run(context.Background(), design, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
		domain := tb.Domain{Clock: s.Signal("clk_i"), Reset: tb.ActiveLow(s.Signal("rst_ni"))}
		s.StartClock(domain.Clock, 10*tb.NS)
		bus := axi.NewManager(s, axi.BindLite(s, domain, "s_axil"))
		domain.ApplyReset(2)

		bus.Write32(0x4, 0x11223344)
		bus.Write(0x5, []byte{0xff}) // one byte, by its strobe
		fmt.Printf("%#x\n", bus.Read32(0x4))
		fmt.Println(bus.TryWrite(0x8, []byte{1, 0, 0, 0}))
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// 0x1122ff44
	// the write of 4 bytes at 0x8 on s_axil failed: SLVERR for the burst at 0x8
}
