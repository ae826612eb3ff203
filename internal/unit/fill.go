package unit

import "github.com/toroid-hdl/toroid/tb"

// maxCapacity is the most cycles for which Fill feeds a unit, unless its patience is greater.
const maxCapacity = 1 << 17

// Fill blocks a unit's output, and has send queue one item after another until the unit has taken none for
// quiet cycles. It returns how many the unit began to take. The output stays blocked.
func Fill(s *tb.Sim, in *Source, out *Collector, quiet int, send func()) (taken int) {
	in.SetPace(nil)
	out.SetPace(func() bool { return false })
	before, sent, limit := len(in.Starts), 0, max(maxCapacity, out.Patience)
	for cycle, latest := 0, 0; cycle-latest < quiet; cycle++ {
		for ; sent < taken+2; sent++ {
			send()
		}
		in.port.Stream.Domain.Cycles(1)
		if n := len(in.Starts) - before; n > taken {
			taken, latest = n, cycle
		}
		if latest > limit {
			s.Failf("with its output blocked, the design has taken %d items in %d cycles, and still takes more\n"+
				"it loses them, or else holds so many: then raise Patience above that", taken, latest)
		}
	}
	return taken
}
