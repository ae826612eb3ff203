package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

// copyOfRTL returns a folder that holds a copy of the RTL, in rtl.
func copyOfRTL(t *testing.T) string {
	dir := folder(t, nil)
	if err := os.CopyFS(filepath.Join(dir, "rtl"), os.DirFS("../../../rtl")); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestPlantedBugsFailTheirUnitAndReplay(t *testing.T) {
	for name, bug := range map[string]struct{ unit, sim, file, old, replacement string }{
		"no final subtraction": {"modred", "verilator", "arith/modred.sv",
			"{64{too_large_q}}", "{64{1'b0}}"},
		"one wrong twiddle": {"ntt", "icarus", "ntt/twiddle_rom.sv",
			"<= entries[addr_i];", "<= entries[addr_i] ^ 64'(AddrBits == 3 && addr_i == 5);"},
		"one wrong twist": {"intt", "icarus", "ntt/ntt_twist_rom.sv",
			"<= entries[beat_i];", "<= entries[beat_i] ^ 64'(beat_i == 5);"},
		"negation of 0 gives q": {"poly_rotate", "icarus", "arith/modneg.sv",
			"negate_i && (Native != 0 || data_i != '0) ?", "negate_i ?"},
	} {
		t.Run(name, func(t *testing.T) {
			if bug.unit != "poly_rotate" {
				tiers.Nightly(t, "each bug takes three runs")
			}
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

// These faults lose or ignore a few bits. The specs that catch them are directed, so the seed does not matter.
func TestLostBitsFailTheMergeTierOfTheirUnit(t *testing.T) {
	const corners = "computes the corner cases"
	for name, bug := range map[string]struct{ unit, focus, file, old, replacement string }{
		"a lane number of 2 bits": {"keyswitch", "shape .* N=16 .* T=8 ", "keyswitch/keyswitch_digits.sv",
			"lane == LaneBits'(j)", "2'(lane) == 2'(j)"},
		"keys compared without bit 40": {"keyswitch", "differs in any one bit", "keyswitch/keyswitch_batcher.sv",
			"cmd_key_addr_i != key_addr_o", "(64'(cmd_key_addr_i ^ key_addr_o) & ~(64'd1 << 40)) != '0"},
		"no carry into bit 32 of an address": {"keyswitch", "across each power of two", "keyswitch/keyswitch_writer.sv",
			"base + AddrWidth'(word)", "AddrWidth'({32'(64'(base) >> 32), 32'(base) + 32'(word)})"},
		"a reduction that ignores bit 31": {"modred", "modred " + corners, "arith/modred.sv",
			"|sum_q[31:0]", "|sum_q[30:0]"},
		"a sum that ignores bit 17": {"modadd", "modadd " + corners, "arith/modadd.sv",
			"|sum_q[31:0]", "|(sum_q[31:0] & ~(32'd1 << 17))"},
		"a borrow that ignores bit 45": {"modsub", "modsub " + corners, "arith/modsub.sv",
			"& difference[63])", "& (63'(in_a_i | 64'd1 << 45) < 63'(in_b_i | 64'd1 << 45)))"},
		"a sign that ignores bit 9": {"decompose", "decompose 10x2 " + corners, "pbs/decompose.sv",
			"in_data_i > (", "(in_data_i & ~(64'd1 << 9)) > ("},
		"a remainder that ignores bit 21": {"modswitch", "modswitch toy " + corners, "pbs/modswitch.sv",
			"remainder_q >= ", "(remainder_q & ~(65'd1 << 21)) >= "},
		"a test for 0 that ignores bit 50": {"poly_rotate", "toy T=2 " + corners, "arith/modneg.sv",
			"data_i != '0", "(data_i & ~(64'd1 << 50)) != '0"},
	} {
		t.Run(name, func(t *testing.T) {
			if bug.unit != "modadd" {
				tiers.Nightly(t, "each fault takes a run of the merge tier")
			}
			dir := copyOfRTL(t)
			edit(t, filepath.Join(dir, "rtl", bug.file), bug.old, bug.replacement)
			sh(t, dir, fmt.Sprintf("%s regress --rtl rtl --tier merge --sim icarus --unit %s --focus %s", toroid, bug.unit, shell.Quote(bug.focus)), 1,
				`FAILED: 0 passed, [1-9] failed`)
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
