package blindrotate

import (
	"fmt"

	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/figures"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/vpi"
)

// The metrics for the least batch at bench.Small, with each transform.
const (
	leastBatch      = "least_batch"
	leastPaperBatch = "least_batch_paper_ntt"
)

// Runs of several batches, at a size where Icarus can watch them for X values.
var _ = Describe("blind_rotate", spec.On(vpi.Icarus), func() {
	// The least batch just fills the loop. The default one is the least that suits the paper's transform too.
	tight := bench.Small()
	if least, current := figures.Exact("blind_rotate", leastBatch); current {
		tight = tight.Setting("Batch", least)
	}
	smallSpecs(tight, leastBatch)
	smallSpecs(bench.Small().PaperNTT(), leastPaperBatch)

	for _, batch := range []int{1, 2, 11} {
		c := bench.Small().Setting("Batch", batch)
		spec.It(fmt.Sprintf("is right with a batch of %d, which leaves the loop part empty", batch), design(c), func(s *tb.Sim) {
			r := start(s, c)
			for range 3 {
				r.send(r.jobs(batch))
			}
			s.SetTimeLimit(tb.Time(5*r.latency) * bench.Period)
			r.out.Drain()
			bench.Measured(s, "interval", int(r.out.Starts[2*batch]-r.out.Starts[batch]), r.latency)
		}, spec.Tier(spec.Merge))
	}
})

func smallSpecs(c bench.Config, leastMetric string) {
	// allow gives a spec the time of some batches, which is more than their latency if they overfill the loop.
	allow := func(s *tb.Sim, r *rig, batches int) {
		s.SetTimeLimit(tb.Time(batches*max(r.latency, r.batch*c.LWEDim()*c.Beats())) * bench.Period)
	}
	c.Describe(func() {
		spec.It("starts a batch as the one before it leaves", design(c), func(s *tb.Sim) {
			r := start(s, c)
			r.send(r.jobs(r.batch))
			r.send(r.jobs(r.batch))
			allow(s, r, 3)
			r.out.Drain()
			bench.Measured(s, "interval", int(r.out.Starts[r.batch]-r.out.Starts[0]), r.batch*c.LWEDim()*c.Beats())
			figures.Keep(s, leastMetric, bench.Stated(s, "MinBatch"))
		})

		spec.It("takes two elements of the key ahead of its input, and no more", design(c), func(s *tb.Sim) {
			r := start(s, c)
			r.acc.SetPace(func() bool { return false })
			r.send(r.jobs(1))
			r.domain.Cycles(4 * c.Beats())
			bench.Measured(s, "key_beats_ahead", c.LWEDim()*c.Beats()-r.key.Pending(), 2*c.Beats())
			r.acc.SetPace(nil)
			allow(s, r, 2)
			r.out.Drain()
		})

		spec.It("holds a whole batch behind the last beat of another", design(c), func(s *tb.Sim) {
			r, left := start(s, c), c.Beats()
			stream.NewMonitor(s, stream.Bind(s, r.domain, "out"), func() int { return 1 }, func(beats int) { left -= beats })
			r.out.SetPace(func() bool { return s.Cycle()%2 == 0 && left > 1 || s.Cycle() > uint64(2*r.latency) })
			r.send(r.jobs(1))
			r.send(r.jobs(r.batch))
			allow(s, r, 5)
			r.out.Drain()
		})

		spec.It("fills up behind a blocked output while every stream stalls", design(c), func(s *tb.Sim) {
			r := start(s, c)
			for i, set := range []func(stream.Pace){r.acc.SetPace, r.mask.SetPace, r.key.SetPace} {
				set(stream.Bursts(s.Rand(fmt.Sprint("stalls ", i)), c.Beats(), c.Beats()))
			}
			r.out.SetPace(func() bool { return s.Cycle() > uint64(2*r.latency) && r.rng.IntN(4) > 0 })
			r.send(r.jobs(2))
			r.send(r.jobs(r.batch))
			allow(s, r, 6)
			r.out.Drain()
		})
	})
}
