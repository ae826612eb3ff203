package coverage

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// Summarize writes the figures for a terminal.
func (r *Report) Summarize(w io.Writer) {
	for _, kind := range []Kind{Line, Toggle, Function} {
		fmt.Fprintf(w, "%-20s %v\n", string(kind)+" coverage:", r.Tally(kind))
	}
	met := 0
	for _, q := range r.Requirements {
		if q.Met {
			met++
		}
	}
	if len(r.Requirements) > 0 {
		fmt.Fprintf(w, "%-20s %d of %d met\n", "requirements:", met, len(r.Requirements))
	}
	planned := r.data.PlannedUnits()
	if units := slices.DeleteFunc(r.data.Units(), func(unit string) bool { return slices.Contains(planned, unit) }); len(units) > 0 {
		fmt.Fprintf(w, "%-20s %s\n", "without a plan:", strings.Join(units, ", "))
	}
	if n := len(r.Uncounted()); n > 0 {
		fmt.Fprintf(w, "%-20s toggles on %d of the lines that declare signals; see \"toroid coverage --holes\"\n", "not counted:", n)
	}
	if files := r.leftOut(); len(files) > 0 {
		fmt.Fprintf(w, "%-20s %s\n", "left out by plans:", strings.Join(files, ", "))
	}
}
