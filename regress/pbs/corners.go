package pbs

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

// These specs reach, with any seed, what the others reach only by chance.
var _ = Describe("pbs", func() {
	c := bench.Toy()
	c.Describe(func() {
		spec.It("extracts at the corner indices", design(c), func(s *tb.Sim) {
			r, beats := start(s, c), c.Degree()/c.Lanes
			k := r.randomKey()
			for _, index := range []int{0, 1, beats - 1, beats, c.Degree() - 1} {
				j := r.randomJobs(1)[0]
				j.Index = index
				r.submit(k, j)
			}
			r.board.Drain()
		}, verilatorOnly)

		spec.It("recovers from a reset while finished commands wait to be reported", design(c), func(s *tb.Sim) {
			r := start(s, c)
			k := r.randomKey()
			finishUnreported := func() {
				r.done.SetPace(func() bool { return false })
				r.submit(k, r.randomJobs(2)...)
				for r.written < 2*r.outputWords() {
					r.domain.Cycles(1)
				}
				r.domain.Cycles(10)
			}
			finishUnreported()
			r.reset()
			finishUnreported()
			r.done.SetPace(nil)
			r.board.Drain()
		}, verilatorOnly)
	})
})
