// Package budgets holds the bounds on the figures that specs record, and reads and rewrites a file of them.
package budgets

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
)

// A Budget bounds a metric that a unit's specs record. It has either Max or Exact.
type Budget struct {
	Unit   string   `toml:"unit"`
	Metric string   `toml:"metric"`
	Spec   string   `toml:"spec"` // a regular expression for their names
	Max    *float64 `toml:"max"`
	Exact  *float64 `toml:"exact"`
}

// String names the budget, whatever its figure.
func (b Budget) String() string {
	if b.Spec == "" {
		return b.Unit + " " + b.Metric
	}
	return fmt.Sprintf("%s %s (specs %q)", b.Unit, b.Metric, b.Spec)
}

// Validate checks a list of budgets. The methods of a Budget need one that is valid.
func Validate(list []Budget) error {
	for i, b := range list {
		if b.Unit == "" || b.Metric == "" || (b.Max == nil) == (b.Exact == nil) || !finite(b.Figure()) {
			return fmt.Errorf("budget %d needs a unit, a metric and a finite max or exact, but not both", i+1)
		}
		if _, err := regexp.Compile(b.Spec); err != nil {
			return fmt.Errorf("budget %d: spec: %w", i+1, err)
		}
	}
	return nil
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// Figure is the budget's max, or its exact value.
func (b Budget) Figure() float64 {
	if b.Max != nil {
		return *b.Max
	}
	return *b.Exact
}

// Covers reports whether the budget applies to a spec's metric.
func (b Budget) Covers(unit, spec, metric string) bool {
	return unit == b.Unit && metric == b.Metric && regexp.MustCompile(b.Spec).MatchString(spec)
}

// Check returns an error if the budget does not allow a value.
func (b Budget) Check(value float64) error {
	switch {
	case b.Max != nil && value <= *b.Max, b.Exact != nil && value == *b.Exact:
		return nil
	case b.Max != nil:
		return fmt.Errorf("%v: %s is over the budget of %s", b, Format(value), Format(*b.Max))
	}
	return fmt.Errorf("%v: %s is not the exact figure of %s", b, Format(value), Format(*b.Exact))
}

// Worst returns, of the specs that the budget covers, the one with the highest value or, for an
// exact figure, the furthest from it. NaN is the worst of all.
func (b Budget) Worst(specs []results.Spec) (worst results.Spec, found bool) {
	excess := func(s results.Spec) float64 {
		if b.Exact != nil {
			return math.Abs(s.Metrics[b.Metric] - *b.Exact)
		}
		return s.Metrics[b.Metric]
	}
	for _, s := range b.covered(specs) {
		if !found || excess(s) > excess(worst) || math.IsNaN(excess(s)) {
			worst, found = s, true
		}
	}
	return worst, found
}

func (b Budget) covered(specs []results.Spec) (covered []results.Spec) {
	for _, s := range specs {
		if _, recorded := s.Metrics[b.Metric]; recorded && b.Covers(s.Unit, s.Name, b.Metric) {
			covered = append(covered, s)
		}
	}
	return covered
}

var errUnmeasured = errors.New("not measured")

// measure returns the figure that just allows the specs' values. A max that is a whole number stays one.
func (b Budget) measure(specs []results.Spec) (float64, error) {
	worst, found := b.Worst(specs)
	value := worst.Metrics[b.Metric]
	switch {
	case !found:
		return 0, errUnmeasured
	case !finite(value):
		return 0, fmt.Errorf("%v: %s recorded %v", b, worst.Title(), value)
	case b.Max != nil && *b.Max == math.Trunc(*b.Max):
		return math.Ceil(value), nil
	case b.Max != nil:
		return value, nil
	}
	for _, s := range b.covered(specs) {
		if other := s.Metrics[b.Metric]; other != value {
			return 0, fmt.Errorf("%v has no one exact figure: %s recorded %s, and %s recorded %s", b, worst.Title(), Format(value), s.Title(), Format(other))
		}
	}
	return value, nil
}

// Format writes a figure in full.
func Format(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }
