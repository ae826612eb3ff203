package results

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/toroid-hdl/toroid/internal/sys/printable"
	"github.com/toroid-hdl/toroid/internal/sys/thousands"
)

// The terminal gets part of what the reports hold: one bug can fail hundreds of specs.
const (
	shownPerUnit  = 3
	shownLogLines = 10
	shownWaivers  = 20
)

// Summarize prints a concluded run for a person: its failures, a table and the verdict.
func (r *Run) Summarize(w io.Writer) {
	r.PrintSpecs(w)
	r.PrintVerdict(w)
}

// PrintSpecs prints the part of the summary that holds whatever becomes of the reports.
func (r *Run) PrintSpecs(w io.Writer) {
	w = printable.Writer(w)
	r.printChecks(w)
	r.printFaults(w)
	r.printTable(w)
	r.printProofs(w)
	r.printUnchecked(w)
	r.printWaivers(w)
	if note := r.StopNote(); note != "" {
		fmt.Fprintf(w, "\n%s\n", note)
	}
}

// PrintErrors prints the faults of the run as a whole.
func (r *Run) PrintErrors(w io.Writer) {
	for _, message := range r.Errors {
		fmt.Fprintf(printable.Writer(w), "\nerror: %s\n", message)
	}
}

// PrintVerdict prints the errors and the verdict. It belongs after the writing of the reports.
func (r *Run) PrintVerdict(w io.Writer) {
	r.PrintErrors(w)
	fmt.Fprintf(printable.Writer(w), "\n%s: %s in %.1f s (%s)\n", strings.ToUpper(string(r.Verdict)), r.Counts(), r.Seconds, r.Scope())
}

// Counts says how many specs ended in each way.
func (r *Run) Counts() string {
	text := fmt.Sprintf("%d passed, %d failed, %d skipped", r.Passed, r.Failed, r.Skipped)
	if len(r.NotRun) > 0 {
		text += fmt.Sprintf(", %d not run", len(r.NotRun))
	}
	return text
}

// Scope gives the run's tier, its seeds, and which shard it is.
func (r *Run) Scope() string {
	text := fmt.Sprintf("seed %d", r.Seed)
	if r.Seeds > 1 {
		text = fmt.Sprintf("seeds %d to %d", r.Seed, r.Seed+uint64(r.Seeds-1))
	}
	if r.Tier != "" {
		text = "tier " + r.Tier + ", " + text
	}
	if r.Shard != nil {
		text += ", shard " + r.Shard.String()
	}
	return text
}

func (r *Run) printChecks(w io.Writer) {
	failed := map[string]int{}
	for _, s := range r.Specs {
		if s.State != Failed || s.Cause != Check {
			continue
		}
		if failed[s.Unit]++; failed[s.Unit] <= shownPerUnit {
			fmt.Fprintf(w, "\nFAILED %s\n%s\n", s.Title(), s.Text())
			printLog(w, s.Log)
		}
	}
	for _, unit := range slices.Sorted(maps.Keys(failed)) {
		if more := failed[unit] - shownPerUnit; more > 0 {
			fmt.Fprintf(w, "\n%s: %d more failed, see %s\n", cmp.Or(unit, "other specs"), more, JSONFile)
		}
	}
}

// printUnchecked warns of passes that may mean nothing. They are no failures,
// since a spec may rely on the design's own assertions, or on Failf.
func (r *Run) printUnchecked(w io.Writer) {
	unchecked := slices.DeleteFunc(slices.Clone(r.Specs), func(s Spec) bool { return !s.CheckedNothing() })
	if len(unchecked) > 0 {
		fmt.Fprintf(w, "\nwarning: %d of the specs passed without one Expect, scoreboard item or Sim.Checked, such as: %s\n",
			len(unchecked), unchecked[0].Title())
	}
}

func (r *Run) printWaivers(w io.Writer) {
	waivers := r.Waivers()
	if len(waivers) > 0 {
		fmt.Fprintln(w)
	}
	for _, waiver := range waivers[:min(len(waivers), shownWaivers)] {
		fmt.Fprintln(w, "waived", waiver)
	}
	if more := len(waivers) - shownWaivers; more > 0 {
		fmt.Fprintf(w, "%d more waivers are in %s\n", more, JSONFile)
	}
}

func printLog(w io.Writer, log string) {
	if log == "" {
		return
	}
	lines := strings.Split(log, "\n")
	if more := len(lines) - shownLogLines; more > 0 {
		lines = append([]string{fmt.Sprintf("(%d earlier lines are in %s)", more, JSONFile)}, lines[more:]...)
	}
	fmt.Fprintf(w, "  log:    %s\n", strings.Join(lines, "\n          "))
}

// printFaults prints each distinct fault once, however many specs it stopped.
func (r *Run) printFaults(w io.Writer) {
	var order []string
	stopped := map[string][]Spec{}
	for _, s := range r.Specs {
		if s.State != Failed || s.Cause == Check {
			continue
		}
		key := s.Message
		if _, output, ok := strings.Cut(key, "\n"); ok && s.Cause == Build {
			key = output // the headline names the design, and many designs share a source file
		}
		if stopped[key] == nil {
			order = append(order, key)
		}
		stopped[key] = append(stopped[key], s)
	}
	for _, key := range order {
		specs, others := stopped[key], ""
		if len(specs) > 1 {
			others = fmt.Sprintf(" and %d more", len(specs)-1)
		}
		fmt.Fprintf(w, "\nERROR %s%s\n%s\n", specs[0].Title(), others, specs[0].Text())
	}
}

func (r *Run) printTable(w io.Writer) {
	if len(r.Specs) == 0 {
		return
	}
	type row struct{ unit, sim string }
	rows := map[row]*tally{}
	for _, s := range r.Specs {
		key := row{cmp.Or(s.Unit, "-"), cmp.Or(s.Sim, "-")}
		if rows[key] == nil {
			rows[key] = &tally{}
		}
		rows[key].add(s)
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	const layout = "%s\t%s\t%6v\t%6v\t%7v\t%13s\t%11s\t%7s\n"
	fmt.Fprintf(table, "\n"+layout, "unit", "simulator", "passed", "failed", "skipped", "cycles", "checks", "seconds")
	for _, key := range slices.SortedFunc(maps.Keys(rows), func(a, b row) int {
		return cmp.Or(cmp.Compare(a.unit, b.unit), cmp.Compare(b.sim, a.sim))
	}) {
		t := rows[key]
		fmt.Fprintf(table, layout, key.unit, key.sim, t.passed, t.failed, t.skipped,
			thousands.Format(t.cycles), thousands.Format(t.checks), fmt.Sprintf("%.1f", t.seconds))
	}
	_ = table.Flush()
}
