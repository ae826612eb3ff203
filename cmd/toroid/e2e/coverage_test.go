package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
)

func TestAUsersPlanIsJudgedAndRunsMerge(t *testing.T) {
	dir := folder(t, nil)
	out := func(name string) string { return " " + shell.Quote(filepath.Join(dir, name)) }
	regress := toroid + " regress ./testdata/covered --tier merge --coverage --out"
	sh(t, ".", regress+out("whole"), 0, `line coverage: +100.0% \(2 of 2, 1 more waived\)`, `toggle coverage: +60.0% \(3 of 5\)`, "1 of 1 met")
	if lcov := read(t, filepath.Join(dir, "whole", results.LCOVFile)); !strings.Contains(lcov, "SF:testdata/covered/gate.sv\n") {
		t.Errorf("LCOV:\n%s", lcov)
	}
	sh(t, ".", "SUITE_FAULT=hole "+regress+out("hole"), 1, "FAILED the test plan of gate", "gate/open/shuts was not hit")
	if run := report(t, filepath.Join(dir, "hole")); run.Verdict != results.RunFailed {
		t.Errorf("results.json says %s", run.Verdict)
	}
	sh(t, ".", "SUITE_FAULT=stale "+regress+out("stale"), 1, `is stale: .*gate.sv:10: if is covered`)

	merge := toroid + " coverage"
	sh(t, ".", merge+out("hole"), 1, "gate/open/shuts was not hit")
	sh(t, ".", merge+" --no-plans"+out("hole"), 0, `functional coverage: 50.0%`)
	sh(t, ".", merge+out("hole")+out("whole")+" --out"+out("both"), 0, "1 of 1 met")
	sh(t, ".", merge+" --holes"+out("both"), 0, "gate.sv:4: test_i did not both rise and fall")
	sh(t, ".", merge+out("both")+out("both/coverage.json"), 2, "named twice")
	sh(t, ".", merge+out("both/results.json"), 2, "no such file")
	sh(t, ".", merge+out("whole/results.json"), 2, "not a coverage file")
	sh(t, ".", merge+" --unit door"+out("both"), 2, `"door" has no test plan`)

	edited := strings.ReplaceAll(read(t, filepath.Join(dir, "both", results.CoverageFile)), "has no reset", "is sticky")
	sh(t, ".", merge+out("whole")+" "+shell.Quote(folder(t, map[string]string{results.CoverageFile: edited})), 2,
		"two different texts of testdata/covered/gate.sv")

	sh(t, ".", regress+out("whole")+" --coverage=off --sim icarus", 0)
	if _, err := os.Stat(filepath.Join(dir, "whole", results.CoverageFile)); err == nil {
		t.Error("a run without coverage left the last one's standing")
	}
}

func TestCountingTogglesDoesNotHideAMissingReset(t *testing.T) {
	regress := "SUITE_FAULT='no reset' " + toroid + " regress ./testdata/covered --sim verilator --coverage --out " + shell.Quote(t.TempDir())
	// The register starts at 1 with about every other seed.
	sh(t, ".", fmt.Sprintf("for seed in 1 2 3 4 5 6 7 8; do %s --seed $seed || exit; done", regress), 1, "an output is wrong")
}

func TestABuiltInPlanNeedsNoCheckout(t *testing.T) {
	sh(t, folder(t, nil), toroid+" regress --unit modsub --tier merge --coverage=functional", 0, `functional coverage: 100.0%`, `(\d+) of \d+ met`)
	sh(t, folder(t, nil), toroid+" regress --unit modsub --sim icarus --coverage", 0, "test plans are judged when", "line coverage: +not measured")
	sh(t, folder(t, nil), toroid+" regress --coverage line", 2, "after an equals sign")
}
