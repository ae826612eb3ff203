package workload

import (
	"context"

	"github.com/toroid-hdl/toroid/tb"
)

// Adder is a registered adder, too small to hide the harness. Each cycle has two
// writes, a read and a comparison. Its one record is the cycles in a pass, and a
// number that is added to an operand but not to the expected sum.
var Adder = &Workload{Name: "adder", Stimulus: adderStimulus, start: startAdder}

func adderStimulus(_ context.Context, spoiled bool) (Records, error) {
	const cycles = 1000
	if spoiled {
		return Records{{cycles, 1}}, nil
	}
	return Records{{cycles, 0}}, nil
}

func startAdder(s *tb.Sim, stimulus Records) func() {
	clk, a, b, sum := s.Signal("clk_i"), s.Signal("a_i"), s.Signal("b_i"), s.Signal("sum_o")
	s.StartClock(clk, period)
	cycles, skew := stimulus[0][0], stimulus[0][1]
	return func() {
		for i := range cycles {
			a.Set(i)
			b.Set(2*i + skew)
			s.Wait(clk.Rising())
			if i > 0 && sum.Uint() != 3*(i-1) {
				s.Failf("wrong output in cycle %d", i)
			}
		}
	}
}
