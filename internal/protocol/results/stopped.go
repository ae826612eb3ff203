package results

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// AfterFailures is the [Run.Stopped] of a run that has reached its limit of n failures.
func AfterFailures(n int) string {
	if n == 1 {
		return "at the first failure"
	}
	return fmt.Sprintf("after %d failures", n)
}

// settleNotRun lists each spec once, unless it has a result after all.
func (r *Run) settleNotRun() {
	if len(r.NotRun) == 0 {
		return
	}
	seen := map[[2]string]bool{}
	for _, s := range r.Specs {
		seen[[2]string{s.Package, s.Title()}] = true
	}
	var left []Spec
	for _, s := range r.NotRun {
		if key := [2]string{s.Package, s.Title()}; !seen[key] {
			s.State = NotRun
			seen[key], left = true, append(left, s)
		}
	}
	r.NotRun = r.sorted(left)
}

// StopNote says, on one line, why the run stopped and how many specs of each unit it left out. It is empty for a run that did not stop.
func (r *Run) StopNote() string {
	if r.Stopped == "" {
		return ""
	}
	counts := map[string]int{}
	for _, s := range r.NotRun {
		counts[cmp.Or(s.Unit, "no unit")]++
	}
	var units []string
	for _, unit := range slices.Sorted(maps.Keys(counts)) {
		units = append(units, fmt.Sprintf("%s %d", unit, counts[unit]))
	}
	note := "stopped " + r.Stopped
	if len(units) > 0 {
		note += fmt.Sprintf(", with %d not run (%s)", len(r.NotRun), strings.Join(units, ", "))
	}
	return note + "; --max-failures 0 runs everything"
}
