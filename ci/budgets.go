package ci

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
)

// budget bounds a metric that a unit's specs record.
type budget struct {
	Unit   string   `toml:"unit"`
	Metric string   `toml:"metric"`
	Max    *float64 `toml:"max"`
	Spec   string   `toml:"spec"` // a regular expression for their names
}

func (b budget) String() string {
	if b.Spec == "" {
		return b.Unit + " " + b.Metric
	}
	return fmt.Sprintf("%s %s (specs %q)", b.Unit, b.Metric, b.Spec)
}

// worst returns the spec with the highest value of the metric. NaN is the highest.
func (b budget) worst(specs []results.Spec) (worst results.Spec, found bool) {
	names := regexp.MustCompile(b.Spec)
	for _, s := range specs {
		value, recorded := s.Metrics[b.Metric]
		if !recorded || s.Unit != b.Unit || !names.MatchString(s.Name) {
			continue
		}
		if !found || value > worst.Metrics[b.Metric] || math.IsNaN(value) {
			worst, found = s, true
		}
	}
	return worst, found
}

// checkBudgets judges the budgets of the units that ran. One for a unit that does not exist always fails.
func checkBudgets(budgets []budget, specs []results.Spec, ran, all []string) check {
	c, judged := newCheck("budgets"), 0
	for _, b := range budgets {
		if slices.Contains(all, b.Unit) && !slices.Contains(ran, b.Unit) {
			continue
		}
		judged++
		s, found := b.worst(specs)
		switch value := s.Metrics[b.Metric]; {
		case !slices.Contains(all, b.Unit):
			c.fail("", 0, "%v: there is no such unit", b)
		case !found:
			c.fail("", 0, "%v: no spec recorded this metric", b)
		case value <= *b.Max:
			c.Notes = append(c.Notes, fmt.Sprintf("%v: %s, with a budget of %s", b, figure(value), figure(*b.Max)))
		default:
			c.fail("", 0, "%v: %s is over the budget of %s, in %s", b, figure(value), figure(*b.Max), s.Title())
		}
	}
	if judged == 0 {
		return skipped(c.Name, "the policy has none for these units")
	}
	c.Summary = fmt.Sprintf("%d of %d met", judged-len(c.Findings), judged)
	return c
}

func figure(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }
