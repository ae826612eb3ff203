package runner

import (
	"context"
	"errors"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
)

// A Stop is the cause of a context that ends a run because more results would not change its verdict.
// The specs that it cuts short are not run, where any other cause loses them. It holds [results.Run.Stopped].
type Stop string

func (s Stop) Error() string { return "stopped " + string(s) }

// StopOf returns the Stop that has ended ctx, or "".
func StopOf(ctx context.Context) Stop {
	stop, _ := errors.AsType[Stop](context.Cause(ctx))
	return stop
}

func (r *run) stopped() bool { return r.life != nil && StopOf(r.life) != "" }

// admit reports whether a result still counts, and stops the run at its limit of failures.
// No result counts after a stop, since the signal may be what failed its build or its simulator.
func (r *run) admit(e entry, s results.Spec) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.stopped() {
		r.leaveOut(e, s)
		return false
	}
	if s.State == results.Failed {
		if r.failures++; r.failures == r.MaxFailures && r.stop != nil {
			r.stop(Stop(results.AfterFailures(r.failures)))
		}
	}
	return true
}

// leaveOut notes a spec that a stop has kept from running, or from ending. It needs the lock held.
func (r *run) leaveOut(e entry, s results.Spec) {
	r.record.NotRun = append(r.record.NotRun, results.Spec{
		Name: s.Name, Unit: s.Unit, Sim: s.Sim, Params: s.Params, Lanes: s.Lanes, Tier: s.Tier, Package: e.pkg, Seed: r.ownSeed(e),
	})
}

// noteStop completes the record of a stopped run with the listed specs that have no result.
func (r *run) noteStop() {
	for _, p := range r.plans {
		for _, s := range p.Specs {
			r.leaveOut(p.entry, s.Spec) // the record drops those that have one
		}
	}
	r.record.Stopped = string(StopOf(r.life))
}
