package e2e

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

func TestTheUnitHarnessCatchesPlantedFaultsInAUsersModule(t *testing.T) {
	t.Parallel()
	suite := read(t, "testdata/harness/mac_test.go")
	if lines := strings.Count(suite, "\n"); lines > 20 {
		t.Errorf("the suite takes %d lines, and may take 20", lines)
	}
	dir := userModule(t, map[string]string{"mac_test.go": suite, "mac.sv": read(t, "testdata/harness/mac.sv")})
	simulator := " --sim icarus"
	if tiers.More(t, "the same on every simulator") {
		simulator = ""
	}
	regress := toroid + " regress . --seed 1" + simulator
	sh(t, dir, regress+" --coverage=functional", 0, `functional coverage: 100.0% \(12 of 12`)
	if printed := sh(t, dir, "go list -deps -test .", 0); strings.Contains(printed, "refmodel") {
		t.Error("the harness links TFHE code")
	}
	for _, fault := range []struct{ old, planted, failing string }{
		{"product + 32'd1", "product + 32'(!product[31])", "FAIL +computes the corner cases"},
		{"if (take) full <= {full[1:0], go};", "full <= {take ? full[1] : full[2], full[0], go && take};", "FAIL +tolerates stalls"},
		{"if (clear) full <= 0;", "if (clear) full <= {1'b0, full[0] === 1'b1, 1'b0};", "FAIL +recovers from a reset"},
	} {
		edit(t, filepath.Join(dir, "mac.sv"), fault.old, fault.planted)
		sh(t, dir, regress, 1, fault.failing, `counterexample \(trial \d+, shrunk`)
		edit(t, filepath.Join(dir, "mac.sv"), fault.planted, fault.old)
	}
}
