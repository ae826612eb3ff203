package e2e

import (
	"go/format"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

const accelerator = "../../../examples/accelerator"

func TestTheVerificationIPCatchesPlantedFaultsInAUsersMultiplier(t *testing.T) {
	t.Parallel()
	suite := read(t, "testdata/vip/mul_test.go")
	if formatted, err := format.Source([]byte(suite)); err != nil || string(formatted) != suite || strings.Count(suite, "\n") > 10 {
		t.Errorf("the whole file must be as gofmt leaves it, and may take 10 lines (%v)", err)
	}
	if !strings.Contains(read(t, "../../../docs/vip.md"), suite) {
		t.Error("the guide does not show this suite")
	}
	dir := userModule(t, map[string]string{"mul_test.go": suite, "gl_mul.sv": read(t, accelerator, "gl_mul.sv"), "gl_fold.sv": read(t, accelerator, "gl_fold.sv")})
	regress := toroid + " regress . --seed 1"
	thorough := tiers.More(t, "the property, every simulator, coverage, and a bad option")
	if thorough {
		sh(t, dir, regress+" --coverage=functional", 0, `functional coverage: 100.0% \(42 of 42`)
		if printed := sh(t, dir, "go list -deps -test .", 0); strings.Contains(printed, "toroid/rtl") || strings.Contains(printed, "toroid/regress") {
			t.Error("the suite links Toroid's own hardware")
		}
	} else {
		regress += " --sim icarus --focus 'corner|stalls|reset'"
	}
	for _, fault := range []struct {
		old, planted string
		says         []string
	}{
		{
			"128'(by_low) +", "128'({by_low[95:64] ^ 32'(&by_low[95:65]), by_low[63:0]}) +", // in one random product of 2^31
			[]string{"FAIL +computes the corner cases", "result 0 is wrong"},
		}, {
			"if (s_tready) busy <= {busy[0], s_tvalid};", "busy <= {s_tready ? busy[0] : busy[1], s_tvalid && s_tready};",
			[]string{"ok +computes the corner cases", "FAIL +tolerates stalls"},
		}, {
			"if (!aresetn) busy <= 2'b00;\n  end", "end\n  initial busy = 2'b00;", // as on an FPGA, so that power-up hides it
			[]string{"ok +tolerates stalls", "FAIL +recovers from a reset"},
		},
	} {
		edit(t, filepath.Join(dir, "gl_mul.sv"), fault.old, fault.planted)
		sh(t, dir, regress, 1, fault.says...)
		edit(t, filepath.Join(dir, "gl_mul.sv"), fault.planted, fault.old)
	}
	if thorough {
		edit(t, filepath.Join(dir, "mul_test.go"), "vip.Congruent", "7")
		sh(t, dir, regress, 2, `vip.Multiplication of "gl_mul": its Results are 7`)
	}
}

func TestTheExampleAcceleratorIsCleanAndReachesEveryClassOfValues(t *testing.T) {
	tiers.Nightly(t, "it links the example's suite and runs it once more")
	out := shell.Quote(t.TempDir())
	sh(t, accelerator, `for file in *.sv; do verilator --lint-only -Wall --top-module "${file%.sv}" *.sv || exit; done`, 0)
	sh(t, accelerator, toroid+" regress . --seed 1 --focus 'corner|operands' --coverage=functional --out "+out, 0, `6 passed`)
	holes := sh(t, accelerator, toroid+" coverage --holes "+out, 0, "handshake/reset")
	if strings.Contains(holes, " values/") || strings.Contains(holes, " operands/") {
		t.Errorf("the corner cases leave classes of values out:\n%s", holes)
	}
}
