package results

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Waived is a waiver, with the titles of the specs that made it.
type Waived struct {
	Waiver
	Specs []string
}

// String gives the rule, the reason and who waived it, on one line.
func (w Waived) String() string {
	who := w.Specs[0]
	if more := len(w.Specs) - 1; more > 0 {
		who += fmt.Sprintf(" and %d more", more)
	}
	return strings.Join(strings.Fields(fmt.Sprintf("%s: %s (in %s)", w.Rule, w.Reason, who)), " ")
}

// AddWaivers adds those that the spec does not have yet.
func (s *Spec) AddWaivers(waivers []Waiver) {
	for _, w := range waivers {
		if !slices.Contains(s.Waivers, w) {
			s.Waivers = append(s.Waivers, w)
		}
	}
}

// Waivers lists each of the run's waivers once, by rule.
func (r *Run) Waivers() (all []Waived) {
	titles := map[Waiver][]string{}
	for _, s := range r.Specs {
		for _, w := range s.Waivers {
			titles[w] = append(titles[w], s.Title())
		}
	}
	for w, specs := range titles {
		all = append(all, Waived{w, specs})
	}
	slices.SortFunc(all, func(a, b Waived) int { return cmp.Or(cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Reason, b.Reason)) })
	return all
}
