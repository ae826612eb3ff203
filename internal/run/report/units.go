package report

import (
	"cmp"
	"maps"
	"slices"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
)

// maxPerUnit bounds the page of a run over thousands of seeds. results.json has every spec.
const maxPerUnit = 1000

type unitRow struct {
	Name     string
	Cells    []unitCell // one for each simulator
	Cycles   uint64
	Checks   int
	Seconds  float64
	Specs    []results.Spec // failed, skipped and then passed, each with the slowest first
	Unlisted int
}

type unitCell struct{ Passed, Failed, Skipped int }

// tabulate lists each unit's specs, and counts them by simulator.
func tabulate(specs []results.Spec) (simulators []string, rows []unitRow) {
	for _, s := range specs {
		if !slices.Contains(simulators, s.Sim) {
			simulators = append(simulators, s.Sim)
		}
	}
	slices.Sort(simulators)
	slices.Reverse(simulators)
	units := map[string]unitRow{}
	for _, s := range specs {
		row, seen := units[s.Unit]
		if !seen {
			row = unitRow{Name: s.Unit, Cells: make([]unitCell, len(simulators))}
		}
		switch cell := &row.Cells[slices.Index(simulators, s.Sim)]; s.State {
		case results.Passed:
			cell.Passed++
		case results.Skipped:
			cell.Skipped++
		default:
			cell.Failed++
		}
		row.Cycles, row.Checks, row.Seconds = row.Cycles+s.Cycles, row.Checks+s.Checks, row.Seconds+s.Seconds
		row.Specs = append(row.Specs, s)
		units[s.Unit] = row
	}
	for _, name := range slices.Sorted(maps.Keys(units)) {
		row := units[name]
		row.Specs, row.Unlisted = shortlist(row.Specs)
		rows = append(rows, row)
	}
	return simulators, rows
}

// shortlist sorts a unit's specs so that the page leaves out the quickest that passed, and says how many those are.
func shortlist(specs []results.Spec) (listed []results.Spec, unlisted int) {
	rank := func(s results.Spec) int {
		return slices.Index([]results.State{results.Failed, results.Skipped, results.Passed}, s.State)
	}
	slices.SortStableFunc(specs, func(a, b results.Spec) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(b.Seconds, a.Seconds))
	})
	n := min(len(specs), maxPerUnit)
	return specs[:n], len(specs) - n
}
