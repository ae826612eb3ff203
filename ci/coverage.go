package ci

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/sim/traits"
	"github.com/toroid-hdl/toroid/vpi"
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

var coverageKinds = []coverage.Kind{coverage.Line, coverage.Toggle, coverage.Function}

// threshold is the least percentage of a kind.
func (p *policy) threshold(kind coverage.Kind) float64 {
	return map[coverage.Kind]float64{coverage.Line: p.Coverage.Line, coverage.Toggle: p.Coverage.Toggle, coverage.Function: p.Coverage.Functional}[kind]
}

func isHole(item coverage.Item) bool { return item.Covered+item.Waived < item.Total }

// isInGroup tells the bins of Go's groups from the items that stand in a file, as cover statements do.
func isInGroup(item coverage.Item) bool { return item.Kind == coverage.Function && item.Line == 0 }

// onChangedLine reports whether an item is a branch that must run whatever the threshold and the baseline say.
func (g *gate) onChangedLine(inv *inventory, item coverage.Item) bool {
	return item.Kind == coverage.Line && g.policy.Coverage.Line > 0 &&
		slices.ContainsFunc(inv.realPaths[item.Path], func(path string) bool { return within(g.changedLines[path], item.Line) })
}

// applyBaseline returns the report's items, with the holes that the baseline knows counted as waived.
func (g *gate) applyBaseline(inv *inventory, report *coverage.Report) (items []coverage.Item, used baseline) {
	items, used = slices.Clone(report.Items), baseline{}
	sources := map[string][]coverage.SourceLine{}
	for i, item := range items {
		least := g.policy.threshold(item.Kind)
		if !isHole(item) || least == 0 || g.onChangedLine(inv, item) || g.Accept && report.Tally(item.Kind).Percent() >= least {
			continue
		}
		f := newFlaw(string(item.Kind), "", item.Name, "")
		if !isInGroup(item) {
			if sources[item.Path] == nil {
				sources[item.Path] = report.Source(item.Path)
			}
			text := ""
			if lines := sources[item.Path]; 1 <= item.Line && item.Line <= len(lines) {
				text = lines[item.Line-1].Text
			}
			f = newFlaw(string(item.Kind), g.storedName(item.Path, ""), item.Name, text)
		}
		items[i].Waived += g.excuse(used, f, item.Total-item.Covered-item.Waived)
	}
	return items, used
}

// neededForCoverage returns the skipped units without which the thresholds cannot be judged as a run of everything would.
func (g *gate) neededForCoverage(inv *inventory, ran []string) (units []string, why string) {
	if g.run.Coverage == nil || len(ran) == 0 {
		return nil, ""
	}
	skippedOf := func(units []string) []string {
		return slices.DeleteFunc(slices.Clone(units), func(unit string) bool { return slices.Contains(ran, unit) })
	}
	items, _ := g.applyBaseline(inv, g.run.Coverage.Report())
	for _, kind := range coverageKinds {
		switch least := g.policy.threshold(kind); {
		case 0 < least && least < 100 && !g.policy.Coverage.Partial:
			return skippedOf(inv.units), fmt.Sprintf("coverage.%s is a share of all units' points, unless coverage.partial is set", kind)
		case least > 0 && kind != coverage.Line && !slices.ContainsFunc(items, func(item coverage.Item) bool { return item.Kind == kind }):
			return skippedOf(inv.units), fmt.Sprintf("no unit so far has %s coverage, and one must", kind)
		}
	}
	for _, item := range items {
		if isHole(item) && g.policy.threshold(item.Kind) == 100 {
			if others := skippedOf(inv.usersOf(item.Path)); len(others) > 0 {
				units, why = insert(units, others...), "a shared file has a hole, such as "+g.display(inv.realPath(item.Path))
			}
		}
	}
	return units, why
}

// checkCoverage judges the units' test plans, the thresholds and the changed lines.
func (g *gate) checkCoverage(inv *inventory, units []string) check {
	c := newCheck("coverage")
	if len(units) == 0 {
		return skipped(c.Name, "no unit ran")
	}
	if g.run.Coverage == nil {
		return broken(c.Name, errors.New("the specs measured no coverage: build the suites and toroid from one release"))
	}
	g.plans = units
	report := g.run.Coverage.Report(units...)
	for _, unit := range units {
		if g.policy.Coverage.Plans && !slices.Contains(g.run.Coverage.PlannedUnits(), unit) {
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
	items, used := g.applyBaseline(inv, report)
	var figures []string
	for _, kind := range coverageKinds {
		judged := func(item coverage.Item) bool {
			return item.Kind == kind && (isInGroup(item) || slices.Contains(whole, item.Path))
		}
		least, measured, excused := g.policy.threshold(kind), tallyOf(report.Items, judged), tallyOf(items, judged)
		figures = append(figures, fmt.Sprintf("%s %v", kind, measured))
		// Some units may have nothing of a kind to measure, but not all of them.
		unmeasured := measured.Total == 0 && len(units) == len(inv.units)
		if kind == coverage.Line { // continuous assignments have no branches, so it is enough that a simulator counted
			unmeasured = !slices.ContainsFunc(inv.uses, func(use wire.Use) bool {
				return slices.ContainsFunc(use.Simulators, func(s vpi.Simulator) bool { return traits.Of(s).CountsCode })
			})
		}
		short := excused.Percent() < least
		if short || least > 0 && unmeasured {
			c.fail("", 0, "%s coverage is %v, and must be at least %v%%", kind, excused, least)
		}
		c.acceptable = c.acceptable || short
		for i, item := range items {
			if judged(item) && isHole(item) && (short || g.onChangedLine(inv, item)) {
				g.reportHole(&c, inv, report.Items[i])
			}
		}
	}
	for _, line := range report.Uncounted() {
		c.Notes = append(c.Notes, traits.Titles(func(t traits.Traits) bool { return t.CountsCode })+" counts no toggles of "+g.display(line))
	}
	c.Summary = strings.Join(figures, "; ")
	g.noteBaseline(&c, used, string(coverage.Line), string(coverage.Toggle), string(coverage.Function))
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
	if isInGroup(hole) {
		c.fail("", 0, "%v", hole)
		return
	}
	c.fail(g.display(inv.realPath(hole.Path)), hole.Line, "%s", strings.TrimPrefix(hole.String(), fmt.Sprintf("%s:%d: ", hole.Path, hole.Line)))
}
