package ci

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/runner"
)

// judge makes the checks that follow the selection, until it reaches the limit of failures.
func (g *gate) judge(ctx context.Context, inv *inventory, units, toLint []string) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	g.failures = &failures{limit: cmp.Or(g.MaxFailures, 1), stop: stop, seen: map[string]bool{}}
	if g.Accept {
		g.failures.limit = 0
	}
	var cutShort atomic.Bool
	defer func() {
		if g.run.Stopped = ""; cutShort.Load() || len(g.run.NotRun) > 0 {
			g.run.Stopped = string(runner.StopOf(ctx))
		}
	}()
	// unlessStopped makes a check whose outcome a stop would spoil.
	unlessStopped := func(name string, perform func() check) check {
		var c check
		if runner.StopOf(ctx) == "" {
			c = perform()
		}
		if stop := runner.StopOf(ctx); stop != "" {
			cutShort.Store(true)
			return notRun(name, stop)
		}
		return c
	}

	// Lint waits for the first result, which is the likeliest to be a failure.
	lint := make(chan check, 1)
	startLint := sync.OnceFunc(func() {
		go func() {
			c := unlessStopped("lint", func() check { return g.checkLint(ctx, inv, toLint) })
			if c.acceptable || c.broken { // an error in the RTL is left to the specs, whose builds make it exit status 2
				g.noteCheck(c)
			}
			lint <- c
		}()
	})
	units = g.runSpecs(ctx, inv, units, func(s results.Spec) {
		g.noteResult(s)
		startLint()
	})
	startLint()
	g.add(g.noteCheck(<-lint))

	specs := g.checkSpecs(inv.uses, units)
	g.add(specs)
	switch unkept := g.brokenBudgets(g.run.Specs...); {
	case specs.failed() || len(g.run.Errors) > 0:
		for _, name := range []string{"budgets", "synthesis", "coverage", "mutants"} {
			g.add(skipped(name, "the specs must pass first"))
		}
		return
	case len(g.run.NotRun) == 0:
		budgets := checkBudgets(g.policy.Budgets, g.run.Specs, units, inv.units)
		if g.add(budgets); len(unkept) == 0 { // those have been counted
			g.noteCheck(budgets)
		}
	case len(unkept) > 0:
		g.add(checkBudgets(unkept, g.run.Specs, units, inv.units))
	default:
		g.add(notRun("budgets", runner.StopOf(ctx)))
	}
	coverage := g.noteCheck(unlessStopped("coverage", func() check { return g.checkCoverage(inv, units) })) // it is the quicker
	g.add(g.noteCheck(unlessStopped("synthesis", func() check { return g.checkSynthesis(ctx, inv, units) })))
	g.add(coverage)
	if slices.ContainsFunc(g.checks, check.failed) {
		g.add(skipped("mutants", "the other checks must pass first"))
	} else {
		g.add(g.checkMutants(ctx, inv))
	}
}
