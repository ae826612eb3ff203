package timer_test

import (
	"context"
	"fmt"

	"github.com/toroid-hdl/toroid/examples/timer"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/vpi"
)

// Program the timer over AXI4-Lite, and time its first interrupt.
func Example() {
	_, err := tb.Run(context.Background(), timer.TimerDesign(), tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
		dut := timer.BindTimer(s)
		domain := tb.Domain{Clock: dut.ClkI, Reset: tb.ActiveLow(dut.RstNi)}
		s.StartClock(dut.ClkI, 10*tb.NS)
		bus := axi.NewManager(s, axi.BindLite(s, domain, "s_axil"))
		domain.ApplyReset(2)

		bus.Write32(0x4, 99) // LIMIT
		bus.Write32(0x0, 1)  // CONTROL
		started := s.Now()
		s.Wait(dut.IrqO.Rising())
		fmt.Println(s.Now()-started, "after the write's response")
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output: 990 ns after the write's response
}
