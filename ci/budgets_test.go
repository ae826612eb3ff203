package ci

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/budgets"
	"github.com/toroid-hdl/toroid/internal/protocol/results"
)

func TestABudgetBoundsEverySpecThatItNames(t *testing.T) {
	measured := func(unit, name string, latency float64) results.Spec {
		return results.Spec{Unit: unit, Name: name, Metrics: map[string]float64{"latency": latency}}
	}
	specs := []results.Spec{
		measured("fifo", "small", 2), measured("fifo", "large", 9), measured("fifo", "smaller", 1),
		measured("spi", "a", 1), measured("spi", "b", math.NaN()), measured("spi", "c", 2),
	}
	for b, want := range map[budgets.Budget]string{
		{Unit: "fifo", Metric: "latency", Max: new(9.0)}:                 "passed",
		{Unit: "fifo", Metric: "latency", Max: new(2.0), Spec: "^small"}: "passed",
		{Unit: "fifo", Metric: "latency", Max: new(8.5)}:                 "failed [fifo latency: 9 is over the budget of 8.5, in large]",
		{Unit: "fifo", Metric: "latency", Max: new(9.0), Spec: "huge"}:   "no spec recorded",
		{Unit: "fifo", Metric: "interval", Max: new(9.0)}:                "no spec recorded",
		{Unit: "spi", Metric: "latency", Max: new(9.0)}:                  "NaN is over",
		{Unit: "uart", Metric: "latency", Max: new(9.0)}:                 "skipped",
		{Unit: "i2c", Metric: "latency", Max: new(9.0)}:                  "no such unit",

		{Unit: "fifo", Metric: "latency", Exact: new(9.0), Spec: "large"}:  "passed",
		{Unit: "fifo", Metric: "latency", Exact: new(2.0), Spec: "^small"}: "1 is not the exact figure of 2, in smaller",
		{Unit: "spi", Metric: "latency", Exact: new(1.0)}:                  "NaN is not",
	} {
		c := checkBudgets([]budgets.Budget{b}, specs, []string{"fifo", "spi"}, []string{"fifo", "spi", "uart"})
		if got := fmt.Sprint(c.State, " ", c.Findings); !strings.Contains(got, want) {
			t.Errorf("%v: got %s, want %s", b, got, want)
		}
	}
}
