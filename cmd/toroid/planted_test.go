package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/results"
	"github.com/toroid-hdl/toroid/internal/shell"
)

// copyOfRTL returns a folder that holds a copy of the RTL, in rtl.
func copyOfRTL(t *testing.T) string {
	dir := folder(t, nil)
	if err := os.CopyFS(filepath.Join(dir, "rtl"), os.DirFS("../../rtl")); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestPlantedBugsFailTheirUnitAndReplay(t *testing.T) {
	for name, bug := range map[string]struct{ unit, sim, file, old, replacement string }{
		"no final subtraction": {"modred", "verilator", "arith/modred.sv",
			"too_large = !negative && (sum_upper_q[32] || sum >= field_pkg::Q);", "too_large = 1'b0;"},
		"one wrong twiddle": {"ntt", "icarus", "ntt/twiddle_rom.sv",
			"entry = 64'(power);", "entry = 64'(power) ^ 64'(AddrBits == 3 && i == 5);"},
		"one wrong twist": {"intt", "icarus", "ntt/ntt_twist_rom.sv",
			"entry = 64'(power);", "entry = 64'(power) ^ 64'(beat == 5);"},
		"negation of 0 gives q": {"poly_rotate", "icarus", "arith/modneg.sv",
			"negate_i && data_i != '0 ?", "negate_i ?"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := copyOfRTL(t)
			regress := fmt.Sprintf("%s regress --rtl rtl --unit %s --sim %s --focus 'corner cases'", toroid, bug.unit, bug.sim)
			sh(t, dir, regress, 0)

			edit(t, filepath.Join(dir, "rtl", bug.file), bug.old, bug.replacement)
			shape := fmt.Sprintf(`(?m)^%s \(%s.*\): .*, at [\d,]+ ns \(cycle [\d,]+\)\n  want 0x\w+\n  got  0x\w+\n`, bug.unit, bug.sim)
			printed := sh(t, dir, regress, 1, shape)
			specs := report(t, dir, "out").Specs
			first := specs[slices.IndexFunc(specs, func(s results.Spec) bool { return s.State == results.Failed })]
			sh(t, t.TempDir(), replays(t, printed)[0], 1, "0 passed, 1 failed", regexp.QuoteMeta(first.Message))
		})
	}
}

func TestASyntaxErrorIsStatus2WithFileAndLineOnce(t *testing.T) {
	dir := copyOfRTL(t)
	path := filepath.Join(dir, "rtl", "arith", "modadd.sv")
	before, _, _ := strings.Cut(read(t, path), "endmodule")
	edit(t, path, "endmodule", "assign = ; endmodule")
	place := fmt.Sprintf("%s:%d:", path, strings.Count(before, "\n")+1)
	for _, sim := range []string{"verilator", "icarus"} {
		out := sh(t, dir, toroid+" regress --unit modadd --sim "+sim+" --rtl "+shell.Quote(filepath.Join(dir, "rtl")), 2,
			regexp.QuoteMeta(place), `ERROR .* and \d+ more`)
		if n := strings.Count(out, "cannot build"); n != 1 {
			t.Errorf("%s: the error appears %d times:\n%s", sim, n, out)
		}
	}
}
