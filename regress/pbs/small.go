package pbs

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/vpi"
)

// Runs of several batches, at a size where Icarus can watch them for X values.
var _ = Describe("pbs", spec.On(vpi.Icarus), func() {
	c := bench.Small()
	c.Describe(func() {
		spec.It("overlaps loading, rotating and writing", design(c), func(s *tb.Sim) {
			r := start(s, c)
			r.Flush.SetBool(false)
			r.submit(r.randomKey(), r.randomJobs(3*r.Batch)...)
			r.drainWithin(5)
			checkSpeed(r)
			bench.Measured(s, "batch_interval", int(r.Times[2*r.Batch]-r.Times[r.Batch]), r.batchCycles())
		})

		spec.It("backs up to its commands under stalls, and recovers", design(c), func(s *tb.Sim) {
			r := start(s, c)
			for _, pace := range []*stream.Pace{&r.Reads.RequestPace, &r.Keys.RequestPace, &r.Keys.ResponsePace, &r.Writes.ResponsePace} {
				*pace = stream.Random(r.Rand, 0.1)
			}
			r.Writes.RequestPace = func() bool { return s.Cycle() > uint64(4*r.batchCycles()) && r.Rand.IntN(8) > 0 }
			r.Done.SetPace(stream.Bursts(r.Rand, 2, 12))
			for _, size := range []int{2*r.Batch + 1, r.Batch, 1, 1} {
				r.submit(r.randomKey(), r.randomJobs(size)...)
			}
			r.drainWithin(11)
		})
	})
})

// drainWithin waits for every output, for as long as some batches take to rotate.
func (r *rig) drainWithin(batches int) {
	r.Sim.SetTimeLimit(r.Sim.Now() + tb.Time(batches*r.batchCycles())*bench.Period)
	r.Board.Drain()
}
