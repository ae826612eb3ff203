package ci

import (
	"fmt"
	"slices"

	"github.com/toroid-hdl/toroid/internal/protocol/budgets"
	"github.com/toroid-hdl/toroid/internal/protocol/results"
)

// checkBudgets judges the budgets of the units that ran. One for a unit that does not exist always fails.
func checkBudgets(list []budgets.Budget, specs []results.Spec, ran, all []string) check {
	c, judged := newCheck("budgets"), 0
	for _, b := range list {
		if slices.Contains(all, b.Unit) && !slices.Contains(ran, b.Unit) {
			continue
		}
		judged++
		s, found := b.Worst(specs)
		switch value := s.Metrics[b.Metric]; {
		case !slices.Contains(all, b.Unit):
			c.fail("", 0, "%v: there is no such unit", b)
		case !found:
			c.fail("", 0, "%v: no spec recorded this metric", b)
		case b.Check(value) == nil:
			c.Notes = append(c.Notes, fmt.Sprintf("%v: %s, with a budget of %s", b, budgets.Format(value), budgets.Format(b.Figure())))
		default:
			c.fail("", 0, "%v, in %s", b.Check(value), s.Title())
		}
	}
	if judged == 0 {
		return skipped(c.Name, "the policy has none for these units")
	}
	c.Summary = fmt.Sprintf("%d of %d met", judged-len(c.Findings), judged)
	return c
}
