package ci

import (
	"fmt"
	"math"
	"strings"
	"testing"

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
	for b, want := range map[budget]string{
		{"fifo", "latency", new(9.0), ""}:       "passed",
		{"fifo", "latency", new(2.0), "^small"}: "passed",
		{"fifo", "latency", new(8.5), ""}:       "failed [fifo latency: 9 is over the budget of 8.5, in large]",
		{"fifo", "latency", new(9.0), "huge"}:   "no spec recorded",
		{"fifo", "interval", new(9.0), ""}:      "no spec recorded",
		{"spi", "latency", new(9.0), ""}:        "NaN is over",
		{"uart", "latency", new(9.0), ""}:       "skipped",
		{"i2c", "latency", new(9.0), ""}:        "no such unit",
	} {
		c := checkBudgets([]budget{b}, specs, []string{"fifo", "spi"}, []string{"fifo", "spi", "uart"})
		if got := fmt.Sprint(c.State, " ", c.Findings); !strings.Contains(got, want) {
			t.Errorf("%v: got %s, want %s", b, got, want)
		}
	}
}
