package regress

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/coverage"
)

func TestEverySuiteHasAPlanThatLoads(t *testing.T) {
	if _, _, err := coverage.Planned(coverage.Toggles, "", ""); err != nil {
		t.Fatal(err)
	}
	data, err := (&coverage.Record{}).Data()
	if err != nil {
		t.Fatal(err)
	}
	suites, _ := filepath.Glob("*/*_test.go")
	for i, path := range suites {
		suites[i] = filepath.Dir(path)
	}
	if got, want := data.PlannedUnits(), slices.Compact(suites); !slices.Equal(got, want) {
		t.Errorf("plans: %q\nsuites: %q", got, want)
	}
}
