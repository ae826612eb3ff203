package ci

import (
	"path/filepath"
	"slices"
	"testing"
)

func TestOurPolicyHasADSPBudgetForEachLeafUnit(t *testing.T) {
	p, err := loadPolicy("gate.toml")
	plans, _ := filepath.Glob("../regress/*/plan.toml")
	if err != nil || len(plans) == 0 {
		t.Fatalf("%d units, %v", len(plans), err)
	}
	composite := []string{"ntt", "intt", "external_product", "blind_rotate", "pbs", "keyswitch", "processor"}
	for _, plan := range plans {
		unit := filepath.Base(filepath.Dir(plan))
		if !slices.Contains(composite, unit) && !slices.ContainsFunc(p.Synthesis.Budgets, func(b synthesisBudget) bool { return b.Unit == unit }) {
			t.Errorf("%s has none", unit)
		}
	}
}
