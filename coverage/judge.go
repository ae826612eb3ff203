package coverage

import (
	"fmt"
	"maps"
	"slices"
)

// Requirement is one of a test plan's. It is met if all its specs passed, and all
// its bins are covered or waived.
type Requirement struct {
	Unit, Name, Text string
	Met              bool
}

// Problem is a reason why a test plan fails.
type Problem struct {
	// Plan is the name given to [AddPlan].
	Unit, Plan, Message string
}

func (p Problem) String() string { return fmt.Sprintf("%s: %s: %s", p.Unit, p.Plan, p.Message) }

func (r *Report) judge(units []string) {
	plans := map[string]*plan{}
	measured := map[Kind]bool{Function: true}
	for _, item := range r.Items {
		measured[item.Kind] = true
	}
	for _, unit := range r.data.PlannedUnits() {
		p, err := parsePlan(r.data.stored.Plans[unit].Text)
		if err != nil {
			r.problem(unit, "%v", err)
			continue
		}
		plans[unit] = p
		for _, w := range p.Waivers {
			if err := w.apply(r); err != nil && measured[w.kind()] && slices.Contains(units, unit) && r.ran(unit) {
				r.problem(unit, "the waiver of %v is stale: %v", w, err)
			}
		}
	}
	r.count()
	for _, unit := range slices.Sorted(maps.Keys(plans)) {
		if slices.Contains(units, unit) {
			r.judgePlan(plans[unit])
		}
	}
}

func (r *Report) ran(unit string) bool { return len(r.data.stored.Specs[unit]) > 0 }

func (r *Report) problem(unit, format string, args ...any) {
	r.Problems = append(r.Problems, Problem{unit, r.data.stored.Plans[unit].Name, fmt.Sprintf(format, args...)})
}

// judgePlan checks the requirements, and the goals of the groups that they name.
func (r *Report) judgePlan(p *plan) {
	if !r.ran(p.Unit) {
		r.problem(p.Unit, "no spec of this unit ran")
		for _, q := range p.Requirements {
			r.Requirements = append(r.Requirements, Requirement{p.Unit, q.Name, q.Text, false})
		}
		return
	}
	for _, pattern := range slices.Concat(p.Code.Specs, p.Code.Except) {
		for _, fault := range r.specFaults(p.Unit, pattern) {
			r.problem(p.Unit, "[code]: %s", fault)
		}
	}
	groups := map[string]bool{}
	for _, q := range p.Requirements {
		var faults []string
		for _, pattern := range q.Specs {
			faults = append(faults, r.specFaults(p.Unit, pattern)...)
		}
		waiting := false
		for _, pattern := range q.Proofs {
			if ran := slices.Collect(maps.Keys(r.data.stored.Specs[p.Unit])); r.data.stored.AllProofs || slices.ContainsFunc(ran, glob(pattern)) {
				faults = append(faults, r.specFaults(p.Unit, pattern)...)
			} else {
				waiting = true
			}
		}
		for _, pattern := range q.Bins {
			faults = append(faults, r.binFaults(pattern, groups)...)
		}
		const shown = 5
		if len(faults) > shown+1 {
			faults = append(faults[:shown], fmt.Sprintf("and %d more", len(faults)-shown))
		}
		for _, fault := range faults {
			r.problem(p.Unit, "requirement %q: %s", q.Name, fault)
		}
		if !waiting || len(faults) > 0 {
			r.Requirements = append(r.Requirements, Requirement{p.Unit, q.Name, q.Text, len(faults) == 0})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(groups)) {
		if t, goal := r.Tally(Function, name), r.data.stored.Groups[name].Goal; t.Percent() < goal {
			r.problem(p.Unit, "the group %q has %v, and its goal is %v%%", name, t, goal)
		}
	}
}

func (r *Report) specFaults(unit, pattern string) (faults []string) {
	specs, matches, found := r.data.stored.Specs[unit], glob(pattern), false
	for _, name := range slices.Sorted(maps.Keys(specs)) {
		if !matches(name) {
			continue
		}
		if found = true; !specs[name] {
			faults = append(faults, fmt.Sprintf("the spec %q did not pass", name))
		}
	}
	if !found {
		return []string{fmt.Sprintf("no spec that ran is called %q", pattern)}
	}
	return faults
}

func (r *Report) binFaults(pattern string, groups map[string]bool) (faults []string) {
	matches, found := glob(pattern), false
	for _, item := range r.Items {
		if item.Kind != Function || !matches(item.Name) {
			continue
		}
		if found = true; item.Line == 0 { // Or else it is a cover statement, which is in no group.
			groups[item.Path] = true
		}
		if item.isHole() {
			faults = append(faults, item.String())
		}
	}
	if !found {
		return []string{fmt.Sprintf("no bin is called %q", pattern)}
	}
	return faults
}
