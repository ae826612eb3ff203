package ci

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/savedcase"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/run/runner"
)

// goTestSeparators stand in a Go test's name where Ginkgo has spaces.
var goTestSeparators = strings.NewReplacer("_", " ", "/", " ")

// runSpecs runs the units, and then any others that their coverage needs. It returns all that ran.
// The specs and tests that have no unit always run. heard gets each result as it comes, and may get a failure twice.
func (g *gate) runSpecs(ctx context.Context, inv *inventory, units []string, heard func(results.Spec)) []string {
	options := g.runner
	options.Finished, options.Failing = heard, heard
	options.Progress, options.Settings.Coverage = g.Log, g.policy.coverageLevel()
	if len(units) < len(inv.units) {
		options.Filter.Units = append(slices.Clone(units), "")
	}
	g.run = runner.Run(ctx, options)
	defer func() { g.listNotRun(inv.uses, units) }()
	if len(units) == 0 {
		g.run.Errors = slices.DeleteFunc(g.run.Errors, func(message string) bool { return message == results.NothingRan })
		g.run.Conclude()
	}
	if g.run.Verdict != results.RunPassed {
		return units
	}
	more, why := g.neededForCoverage(inv, units)
	if len(more) == 0 {
		return units
	}
	note := fmt.Sprintf("also running %s: %s", strings.Join(more, ", "), why)
	g.checks[0].Notes = append(g.checks[0].Notes, note)
	g.explain(note)
	options.Filter.Units = more
	rest := runner.Run(ctx, options)
	g.run.Specs, g.run.Errors = append(g.run.Specs, rest.Specs...), rest.Errors
	g.run.Stopped, g.run.NotRun, units = rest.Stopped, rest.NotRun, insert(units, more...)
	if rest.Coverage != nil {
		if err := g.run.Coverage.Merge(rest.Coverage); err != nil {
			g.run.Errors = append(g.run.Errors, err.Error())
		}
	}
	g.run.Conclude()
	return units
}

// listNotRun completes a stopped run's list of specs from the survey, which has those of the Go tests that never started.
func (g *gate) listNotRun(uses []wire.Use, units []string) {
	if g.run.Stopped == "" {
		return
	}
	g.run.NotRun = append(g.run.NotRun, expected(uses, units)...)
	if g.run.Conclude(); len(g.run.NotRun) == 0 { // it had reached its end
		g.run.Stopped = ""
		g.run.Conclude()
	}
}

// expected returns the units' surveyed specs, on each of their simulators.
func expected(uses []wire.Use, units []string) (specs []results.Spec) {
	for _, use := range uses {
		for _, sim := range use.Simulators {
			if s := use.Spec; slices.Contains(units, s.Unit) {
				s.Sim = string(sim)
				specs = append(specs, s)
			}
		}
	}
	return specs
}

// checkSpecs passes only if every surveyed spec of the units passed on each of its simulators, and nothing else failed or was skipped.
func (g *gate) checkSpecs(uses []wire.Use, units []string) check {
	c, run := newCheck("specs"), g.run
	if len(units)+len(run.Specs)+len(run.NotRun)+len(run.Errors) == 0 {
		return skipped(c.Name, "no unit is affected")
	}
	reported, saved := map[[3]string]bool{}, 0
	for _, s := range run.Specs {
		reported[[3]string{s.Package, s.Name, s.Sim}] = true
		if strings.Contains(goTestSeparators.Replace(s.Name), savedcase.Marker) {
			saved++
		}
		if g.policy.Specs.MustCheck && s.CheckedNothing() {
			c.fail("", 0, "%s passed without one Expect, scoreboard item or Sim.Checked: add one, or give the spec Unchecked(reason)", s.Title())
		}
		if s.State == results.Skipped {
			c.breakOff("%s was skipped (%s), and a skipped spec cannot pass", s.Title(), s.Message)
		}
	}
	for _, s := range expected(uses, units) {
		if !reported[[3]string{s.Package, s.Name, s.Sim}] && len(run.Errors)+len(run.NotRun) == 0 {
			c.breakOff("%s gave no result", s.Title())
		}
	}
	switch {
	case len(run.NotRun) > 0 && run.Failed+len(run.Errors) == 0 && !c.failed(): // another check has stopped them
		c.State = results.Skipped
	case run.Verdict != results.RunPassed:
		c.State = results.Failed
	}
	c.Summary = fmt.Sprintf("%s, with %s of saved cases", run.Counts(), count(saved, "run"))
	return c
}
