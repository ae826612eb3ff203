package harness

import (
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/tb"
)

// A mutant hangs if a simulation outlasts both bounds. The second lets a quick
// simulation reach the spec's own verdict, however slow the mutant has made it.
const (
	hangFactor = 4 // times the unmutated design's simulated time
	hangGrace  = 1500 * time.Millisecond
	// mutantStallLimit bounds a mutant that stops simulated time.
	mutantStallLimit = 10 * time.Second
)

// forMutation adapts a simulation to a mutation run, if this is one: it reports
// its length, it fails if it hangs, and its failure is not shrunk.
func (e *Execution) forMutation(config *tb.Config, body func(*tb.Sim)) func(*tb.Sim) {
	job := wire.Assigned()
	if job == nil || job.Mutation == nil {
		return body
	}
	usual := job.Mutation.Longest
	if len(e.Design.Overlay) > 0 {
		e.Final = func(*tb.Failure) bool { return true }
		config.StallLimit = mutantStallLimit
	}
	return func(s *tb.Sim) {
		if usual > 0 {
			s.Start("hang watch", func() { failHang(s, tb.Time(usual)) })
		}
		body(s)
		s.Metric(wire.LongestMetric, max(float64(s.Now()), e.Result.Metrics[wire.LongestMetric]))
	}
}

func failHang(s *tb.Sim, usual tb.Time) {
	start := time.Now()
	for n := 0; n < hangFactor || time.Since(start) < hangGrace; n++ {
		s.Wait(tb.After(usual))
	}
	s.Failf("the mutant hangs: the unmutated design takes %v", usual)
}
