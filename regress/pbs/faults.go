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
		r.Stall()
		r.starve()
		r.Commands.SetPace(stream.Bursts(s.Rand("commands"), r.Batch, 50))
		r.submit(r.randomKey(), r.randomJobs(4*r.Batch)...)
		r.Board.Drain()
	}, verilatorOnly)

	spec.It("loses nothing while its writes are blocked", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.Writes.RequestPace = func() bool { return s.Cycle() > uint64(5*r.batchCycles()) }
		r.submit(r.randomKey(), r.randomJobs(5*r.Batch)...)
		r.Board.Drain()
	}, verilatorOnly)

	spec.It("recovers from a reset while loading, rotating or writing", design(c), func(s *tb.Sim) {
		r := start(s, c)
		k := r.randomKey()
		for _, port := range slices.Repeat([]*memory.Port{r.Reads, r.Keys, r.Writes}, 3) {
			r.submit(k, r.randomJobs(3*r.Batch)...)
			for busy := port.Words + 1 + r.Rand.IntN(2*c.Degree()); port.Words < busy; {
				r.Domain.Cycles(1)
			}
			r.Reset()
			r.submit(k, r.randomJobs(r.Batch+1)...)
			r.Board.Drain()
		}
	}, verilatorOnly)

	spec.It("recovers from a reset, and runs a partial batch from a stalling memory", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.Stall()
		r.submit(r.randomKey(), r.randomJobs(1)...)
		r.Domain.Cycles(1 + r.Rand.IntN(r.batchCycles()/4))
		r.Reset()
		r.submit(r.randomKey(), r.randomJobs(3)...)
		r.Board.Drain()
	}, c.Slow()...)

	propertySpecs(c)
}
