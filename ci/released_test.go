package ci

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/toroid-hdl/toroid/internal/protocol/budgets"
)

func TestReleasedPolicyKeepsEveryKey(t *testing.T) {
	got, err := loadPolicy("../testdata/releases/358ad5e/project/ci/every-key.toml")
	if err != nil {
		t.Fatal(err)
	}
	want := &policy{Format: got.Format, Seed: 7, Budgets: []budgets.Budget{{Unit: "counter", Metric: "steps", Max: new(259.0), Spec: "Wraps"}}}
	want.Suites.Packages, want.Changes.Ignore, want.Lint.Flags = []string{"./..."}, []string{"**/*.md"}, []string{"-Wall"}
	want.Coverage.Line, want.Coverage.Toggle, want.Coverage.Functional, want.Coverage.Plans = 100, 50, 75, true
	want.Mutants.Sample, want.Mutants.SampleOfAll, want.Mutants.Seconds = 2, 1, 60
	want.Synthesis.RTL, want.Synthesis.Include, want.Synthesis.Defines = "rtl", []string{"rtl"}, []string{"STEP=1"}
	want.Synthesis.Budgets = []synthesisBudget{{Unit: "counter", DSPs: new(0), Module: "counter", Set: []string{"Width=4"}}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
