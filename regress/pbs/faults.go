package pbs

import (
	"slices"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/memory"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// faultSpecs says that neither a slow memory nor a reset changes a result.
func faultSpecs(c bench.Config) {
	spec.It("tolerates stalls on every port", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.stall()
		r.starve()
		r.commands.SetPace(stream.Bursts(s.Rand("commands"), r.batch, 50))
		r.submit(r.randomKey(), r.randomJobs(4*r.batch)...)
		r.board.Drain()
	}, verilatorOnly)

	spec.It("loses nothing while its writes are blocked", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.write.RequestPace = func() bool { return s.Cycle() > uint64(5*r.batchCycles()) }
		r.submit(r.randomKey(), r.randomJobs(5*r.batch)...)
		r.board.Drain()
	}, verilatorOnly)

	spec.It("recovers from a reset while loading, rotating or writing", design(c), func(s *tb.Sim) {
		r := start(s, c)
		k := r.randomKey()
		for _, port := range slices.Repeat([]*memory.Port{r.reads, r.keys, r.write}, 3) {
			r.submit(k, r.randomJobs(3*r.batch)...)
			for busy := port.Words + 1 + r.rng.IntN(2*c.Degree()); port.Words < busy; {
				r.domain.Cycles(1)
			}
			r.reset()
			r.submit(k, r.randomJobs(r.batch+1)...)
			r.board.Drain()
		}
	}, verilatorOnly)

	spec.It("recovers from a reset, and runs a partial batch from a stalling memory", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.stall()
		r.submit(r.randomKey(), r.randomJobs(1)...)
		r.domain.Cycles(1 + r.rng.IntN(r.batchCycles()/4))
		r.reset()
		r.submit(r.randomKey(), r.randomJobs(3)...)
		r.board.Drain()
	})

	propertySpecs(c)
}
