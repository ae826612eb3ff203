package ci

import (
	"context"
	"fmt"
	"path"
	"slices"
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/mutation"
	"github.com/toroid-hdl/toroid/internal/run/report"
)

func listsEquivalents(c change) bool { return path.Base(c.path) == "equivalent-mutants.toml" }

// checkMutants plants a sample of faults on the changed lines, or with no base on any. The specs must catch each.
func (g *gate) checkMutants(ctx context.Context, inv *inventory) check {
	c := newCheck("mutants")
	options := mutation.Options{
		Runner: g.runner, Sample: g.policy.Mutants.SampleOfAll, AllowNone: true, Passed: g.run.Specs,
		Budget: time.Duration(g.policy.Mutants.Seconds) * time.Second, ProveFor: mutation.DefaultProveFor,
	}
	options.Runner.Progress = g.Log
	if g.base != "" {
		options.Sample = g.policy.Mutants.Sample
		options.Lines = func(name string, line int) bool {
			return slices.ContainsFunc(inv.realPaths[name], func(file string) bool { return within(g.changedLines[file], line) })
		}
	}
	switch {
	case options.Sample == 0:
		return skipped(c.Name, "off in the policy")
	case g.base != "" && len(g.changedLines) == 0 && !slices.ContainsFunc(g.changes, listsEquivalents):
		return skipped(c.Name, "no line of RTL changed")
	}

	record := mutation.Run(ctx, options)
	for _, m := range record.Mutants {
		file := g.display(inv.realPath(m.File))
		g.mutants = append(g.mutants, report.Mutant{File: file, Line: m.Line, Unit: m.Unit, Change: m.Change(), Outcome: m.Label(), Reason: m.Grounds()})
		if m.Outcome == mutation.Survived {
			c.fail(file, m.Line, "no spec catches %s\nprover: %v\nreplay: %s", m.Change(), m.Prover, m.Replay)
		}
	}
	for _, entry := range record.Stale {
		c.fail("", 0, "%s", entry)
	}
	for _, s := range record.Baseline {
		c.fail("", 0, "with no mutant, %s failed: %s", s.Title(), s.Text())
	}
	for _, message := range record.Errors {
		c.breakOff("%s", message)
	}
	if record.Verdict != results.RunPassed && c.State == results.Passed {
		c.breakOff("the mutation run's verdict is %q", record.Verdict)
	}
	c.Summary = fmt.Sprintf("%d killed, %d survived, %d equivalent, %d did not build", record.Killed, record.Survived, record.Equivalent, record.Unbuilt)
	if record.Equivalent > 0 {
		c.Summary += fmt.Sprintf("; of the equivalent ones, %d proved and %d argued", record.Proved, record.Equivalent-record.Proved)
	}
	return c
}
