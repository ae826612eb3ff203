package ci

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/coverage"
)

// coverageLevel is the least that the thresholds need. Test plans always need functional coverage.
func (p *policy) coverageLevel() coverage.Level {
	switch {
	case p.Coverage.Toggle > 0:
		return coverage.Toggles
	case p.Coverage.Line > 0:
		return coverage.Lines
	}
	return coverage.Functional
}

// checkCoverage judges the units' test plans, the thresholds and the changed lines.
func (g *gate) checkCoverage(inv *inventory, units []string, changed map[string][]span) check {
	c, least := newCheck("coverage"), g.policy.Coverage
	if g.run.Coverage == nil {
		return broken(c.Name, errors.New("the specs measured no coverage: build the suites and toroid from one release"))
	}
	g.plans = units
	report := g.run.Coverage.Report(units...)
	for _, unit := range units {
		if least.Plans && !slices.Contains(g.run.Coverage.PlannedUnits(), unit) {
			c.fail("", 0, "%s has no test plan", unit)
		}
	}
	for _, problem := range report.Problems {
		c.fail("", 0, "%v", problem)
	}

	// A file's figures are whole only if every unit that uses it ran.
	whole := slices.DeleteFunc(report.Paths(), func(path string) bool {
		return slices.ContainsFunc(inv.usersOf(path), func(unit string) bool { return !slices.Contains(units, unit) })
	})
	var figures []string
	for _, goal := range []struct {
		kind    coverage.Kind
		percent float64
	}{{coverage.Line, least.Line}, {coverage.Toggle, least.Toggle}, {coverage.Function, least.Functional}} {
		judged := func(item coverage.Item) bool {
			return item.Kind == goal.kind && (item.Kind == coverage.Function || slices.Contains(whole, item.Path))
		}
		tally := tallyOf(report.Items, judged)
		figures = append(figures, fmt.Sprintf("%s %v", goal.kind, tally))
		// Some units may have nothing of a kind to measure, but not all of them.
		short := goal.percent > 0 && (tally.Percent() < goal.percent || tally.Total == 0 && len(units) == len(inv.units))
		if short {
			c.fail("", 0, "%s coverage is %v, and must be at least %v%%", goal.kind, tally, goal.percent)
		}
		for _, hole := range report.Holes() {
			isNew := hole.Kind == coverage.Line && g.base != "" && goal.percent > 0 && slices.ContainsFunc(inv.realPaths[hole.Path],
				func(path string) bool { return within(changed[path], hole.Line) })
			if judged(hole) && (short || isNew) {
				g.reportHole(&c, inv, hole)
			}
		}
	}
	for _, line := range report.Uncounted() {
		c.Notes = append(c.Notes, "Verilator counts no toggles of "+g.display(line))
	}
	c.Summary = strings.Join(figures, "; ")
	return c
}

func tallyOf(items []coverage.Item, counts func(coverage.Item) bool) (t coverage.Tally) {
	for _, item := range items {
		if counts(item) {
			t.Total, t.Covered, t.Waived = t.Total+item.Total, t.Covered+item.Covered, t.Waived+item.Waived
		}
	}
	return t
}

func (g *gate) reportHole(c *check, inv *inventory, hole coverage.Item) {
	if hole.Kind == coverage.Function {
		c.fail("", 0, "%v", hole)
		return
	}
	c.fail(g.display(inv.realPath(hole.Path)), hole.Line, "%s", strings.TrimPrefix(hole.String(), fmt.Sprintf("%s:%d: ", hole.Path, hole.Line)))
}
