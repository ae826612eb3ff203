package processor

import (
	"fmt"

	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/tfhe/timing"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
)

// lookups adds levels of lookups, as a compiler would. Each is a sum of some of the last level's results, a key
// switch, and a bootstrap with one output or two.
func (d *draft) lookups(levels, width, terms int) {
	results := []uint32{d.apart(d.wide)}
	for range levels {
		earlier := results[max(len(results)-width, 0):]
		for range 1 + d.rng.IntN(width) {
			sum := earlier[d.rng.IntN(len(earlier))]
			for range d.rng.IntN(terms) {
				in := d.fresh(wideMulAdd)
				in.X, in.Y, sum = earlier[d.rng.IntN(len(earlier))], sum, in.Out
				d.add(in)
			}
			switched, lookup := d.fresh(ks), d.several(d.rng.IntN(2), 0)
			switched.X, lookup.X, results = sum, switched.Out, append(results, lookup.Out)
			d.add(switched, lookup)
		}
	}
}

// A spread is the arguments of [draft.lookups], and the share by which the estimate for them may be off.
type spread struct {
	levels, width, terms int
	off                  float64
}

// estimateSpec holds package timing to the hardware.
func estimateSpec(c bench.Config, latency int, spreads []spread, decorators ...any) {
	specsOf(c, decorators...)(fmt.Sprint("takes the estimated cycles at a latency of ", latency), func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{Latency: latency})
		m := timing.Machine{Params: c.Params, Lanes: c.Lanes, Latency: latency}
		bench.Measured(s, "batch", m.Batch(), r.batch)
		for _, shape := range spreads {
			d := r.draft()
			d.lookups(shape.levels, shape.width, shape.terms)
			cycles := float64(r.run(d.image()).Cycles)
			Expect(m.Cycles(r.instructions())).To(BeNumerically("~", cycles, shape.off*cycles), "the estimate for %+v", shape)
		}
	})
}

// toyEstimateSpecs goes from a chain to a wide program. At this size the data port limits a wide one, and a few cycles
// decide which batch an instruction joins.
func toyEstimateSpecs(c bench.Config) {
	for _, latency := range []int{1, 100} {
		estimateSpec(c, latency, []spread{{1, 1, 1, 0.01}, {8, 1, 3, 0.02}, {10, 4, 2, 0.05}, {6, 60, 2, 0.2}}, verilatorOnly)
	}
	estimateSpec(c, 600, []spread{{1, 1, 1, 0.01}, {8, 1, 3, 0.02}}, verilatorOnly)
}
