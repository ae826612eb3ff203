package counter_test

import (
	"context"
	"fmt"

	"github.com/toroid-hdl/toroid/examples/counter"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// Drive the counter with no test framework. It wraps around after 255.
func Example() {
	_, err := tb.Run(context.Background(), counter.CounterDesign(), tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
		dut := counter.BindCounter(s)
		s.StartClock(dut.ClkI, 10*tb.NS)
		dut.RstNi.Set(1)
		dut.EnableI.Set(1)
		dut.ValueI.Set(254)
		for cycle := range 3 {
			dut.LoadI.SetBool(cycle == 0)
			s.Wait(dut.ClkI.Rising())
			s.Wait(tb.Settled())
			fmt.Println(dut.CountO.Uint())
		}
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// 254
	// 255
	// 0
}
