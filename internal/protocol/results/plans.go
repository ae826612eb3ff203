package results

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/settings"
)

// Plans has [Run.Conclude] judge the test plans, and holds what came of that.
type Plans struct {
	Units    []string // that the run chose; none for all
	Narrowed bool     // it had --sim or --focus

	judged  []string
	waiting string // why none was
}

// judgePlans adds a failed result for each test plan that the run does not meet.
func (r *Run) judgePlans() {
	p := r.Plans
	if p == nil || r.Coverage == nil {
		return
	}
	units := slices.DeleteFunc(r.Coverage.PlannedUnits(), func(unit string) bool { return len(p.Units) > 0 && !slices.Contains(p.Units, unit) })
	switch {
	case len(units) == 0:
	case r.Shard != nil:
		p.waiting = `test plans are judged when "toroid report" merges the shards`
	case r.Tier == settings.Smoke.String() || p.Narrowed || r.verdict() != RunPassed:
		p.waiting = "test plans are judged when a run of the merge or nightly tier passes, without --sim or --focus"
	default:
		p.judged = units
		problems := map[string][]string{}
		for _, problem := range r.Coverage.Report(units...).Problems {
			problems[problem.Unit] = append(problems[problem.Unit], problem.Plan+": "+problem.Message)
		}
		for _, unit := range units {
			if lines := problems[unit]; lines != nil {
				r.Specs = append(r.Specs, Spec{Name: "the test plan of " + unit, Unit: unit, State: Failed, Cause: Check, Message: strings.Join(lines, "\n")})
			}
		}
	}
}

// JudgedPlans returns the units whose test plans a concluded run has judged.
func (r *Run) JudgedPlans() []string {
	if r.Plans == nil {
		return nil
	}
	return r.Plans.judged
}

// PrintCoverage sums up the coverage of a concluded run that was to judge its test plans.
func (r *Run) PrintCoverage(w io.Writer) {
	if r.Plans == nil || r.Coverage == nil {
		return
	}
	if r.Plans.waiting != "" {
		fmt.Fprintln(w, r.Plans.waiting)
	}
	r.Coverage.Report(r.Plans.judged...).Summarize(w)
}
