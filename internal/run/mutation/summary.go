package mutation

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/sys/printable"
)

// Summarize prints what needs a person's attention, and the score.
func (r *Record) Summarize(w io.Writer) {
	w = printable.Writer(w)
	units := map[string]*Tally{}
	for _, m := range r.Mutants {
		if units[m.Unit] == nil {
			units[m.Unit] = &Tally{}
		}
		units[m.Unit].add(m)
		switch {
		case m.Outcome == Survived:
			fmt.Fprintf(w, "\nSURVIVED %s:%d (%s), passing %d of %d specs\n", m.File, m.Line, m.Operator, m.Passed, m.Specs)
		case m.Outcome == Undecided && m.Reason != "":
			fmt.Fprintf(w, "\nERROR %s:%d (%s): %s\n", m.File, m.Line, m.Operator, m.Reason)
		default:
			continue
		}
		fmt.Fprintf(w, "  from = %s\n  to   = %s\n", quote(m.From), quote(m.To))
		if m.Occurrence > 0 {
			fmt.Fprintf(w, "  occurrence = %d\n", m.Occurrence)
		}
		if m.Prover != nil {
			fmt.Fprintf(w, "  prover: %s\n", strings.ReplaceAll(m.Prover.String(), "\n", "\n          "))
			printInput(w, m.Prover.Input)
		}
		fmt.Fprintf(w, "  replay: %s\n", m.Replay)
	}
	for _, s := range r.Baseline {
		fmt.Fprintf(w, "\nFAILED without any mutant: %s\n%s\n", s.Title(), s.Text())
	}
	for _, stale := range r.Stale {
		fmt.Fprintf(w, "\nSTALE %s\n", stale)
	}
	if r.Undecided < len(r.Mutants) {
		table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "\nunit\tkilled\tsurvived\tequivalent\tunbuilt")
		for _, unit := range slices.Sorted(maps.Keys(units)) {
			t := units[unit]
			fmt.Fprintf(table, "%s\t%d\t%d\t%d\t%d\n", unit, t.Killed, t.Survived, t.Equivalent, t.Unbuilt)
		}
		_ = table.Flush()
		fmt.Fprintf(w, "\nkilled %s", score(r.Killed, r.Killed+r.Survived+r.Equivalent))
		if r.Equivalent > 0 {
			fmt.Fprintf(w, "; without the equivalent ones, %s", score(r.Killed, r.Killed+r.Survived))
		}
		fmt.Fprintf(w, "; %d did not build", r.Unbuilt)
		if r.Undecided > 0 {
			fmt.Fprintf(w, "; %d undecided", r.Undecided)
		}
		fmt.Fprintf(w, " (%.0f s)\n", r.Seconds)
		if r.Equivalent > 0 {
			fmt.Fprintf(w, "of the equivalent ones, %d proved and %d argued\n", r.Proved, r.Equivalent-r.Proved)
		}
	}
	for _, message := range r.Errors {
		fmt.Fprintf(w, "\nERROR %s\n", message)
	}
}

// printInput prints the end of a run. The record has all of it.
func printInput(w io.Writer, input *results.Input) {
	const shown = 8
	if input == nil {
		return
	}
	for cycle := max(len(input.Cycles)-shown, 0); cycle < len(input.Cycles); cycle++ {
		var values []string
		for _, port := range slices.Sorted(maps.Keys(input.Cycles[cycle])) {
			values = append(values, port+" = "+input.Cycles[cycle][port])
		}
		fmt.Fprintf(w, "          cycle %d: %s\n", cycle, strings.Join(values, ", "))
	}
}

// score rounds down, so that 100% means all.
func score(killed, of int) string {
	if of == 0 {
		return "0 of 0"
	}
	return fmt.Sprintf("%d of %d (%.1f%%)", killed, of, float64(1000*killed/of)/10)
}

// quote writes a line of code as a TOML string, to paste into the list of equivalents.
func quote(line string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace(line) + `"`
}
