package main

import (
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/tfhe/paper"
	"github.com/toroid-hdl/toroid/refmodel"
)

func TestARowOfFewerStepsIsScaledAndSaysSo(t *testing.T) {
	params, err := refmodel.NamedParams("paper")
	if err != nil {
		t.Fatal(err)
	}
	b := build{Build: paper.Builds[5], params: params, size: size{DSPs: 7, LUTs: 8, FlipFlops: 9, RAMB36: 100, RAMB18: 50}}
	if err := b.take(map[string]float64{"cycles_per_pbs": 6400, "steps": 100, "batch": 9, "batch_latency": 60_000}); err != nil {
		t.Fatal(err)
	}
	text := tables([]build{b})
	for _, want := range []string{
		"| `pbs`, `paper`, T = 32 | scaled: 32,000 (32,001) | 9 (9) | scaled: 290,400 (286,000) |",
		"| 7 (5,472) | 8 (781,000) | 9 (1,391,000) | 4.6 (14.0) |",
		"| 325 | 10,156 (10,156) | 37.0 (93.0) | 1.95 (3.00) |",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("there is no %s in\n%s", want, text)
		}
	}
	for _, missing := range []string{"cycles_per_pbs", "steps", "batch", "batch_latency"} {
		metrics := map[string]float64{"cycles_per_pbs": 6400, "steps": 100, "batch": 9, "batch_latency": 60_000}
		if delete(metrics, missing); b.take(metrics) == nil {
			t.Errorf("a spec without %s gives a row", missing)
		}
	}
}
