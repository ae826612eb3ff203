package ci

import (
	"context"
	"slices"
	"sync"

	"github.com/toroid-hdl/toroid/internal/protocol/budgets"
	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/runner"
)

// failures counts what makes a pass impossible, and stops the work at a limit. It is safe for concurrent use.
type failures struct {
	limit int // less than 1 for none
	stop  context.CancelCauseFunc

	mu   sync.Mutex
	seen map[string]bool
}

// note counts a failure, once for each name.
func (f *failures) note(name string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.seen[name] = true; len(f.seen) == f.limit {
		f.stop(runner.Stop(results.AfterFailures(f.limit)))
	}
}

// noteResult counts a result on which the check of the specs or of the budgets is bound to fail.
func (g *gate) noteResult(s results.Spec) {
	if s.State != results.Passed || g.policy.Specs.MustCheck && s.CheckedNothing() || len(g.brokenBudgets(s)) > 0 {
		g.failures.note(s.Package + " " + s.Title())
	}
}

// brokenBudgets returns those that one of the specs does not keep.
func (g *gate) brokenBudgets(specs ...results.Spec) []budgets.Budget {
	return slices.DeleteFunc(slices.Clone(g.policy.Budgets), func(b budgets.Budget) bool {
		s, found := b.Worst(specs)
		return !found || b.Check(s.Metrics[b.Metric]) == nil
	})
}

// noteCheck counts a failed check, and returns it.
func (g *gate) noteCheck(c check) check {
	if c.failed() {
		g.failures.note(c.Name)
	}
	return c
}

// notRun is a check that a stop has kept from running, or from ending.
func notRun(name string, stop runner.Stop) check {
	return skipped(name, "not run: the gate "+stop.Error())
}
