package e2e

import (
	"encoding/json"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

// plantedBugs are faults that the fuzzer must find. Those with a rarity are hit
// by fewer than one in 2^20 uniform inputs, for the reason given.
var plantedBugs = []struct {
	unit, name, file, old, replacement string
	needs                              string // the timing without which it does not show: "Stream" for a pause, or "Reset"
	rarity                             string
	quick                              bool
}{
	{unit: "modadd", name: "a sum of q stays", quick: true, rarity: "needs a + b = q: one b in 2^64",
		file: "arith/modadd.sv", old: "|sum_q[31:0]", replacement: "|sum_q[31:1]"},
	{unit: "modadd", name: "the next operand clears the carry", rarity: "needs a = 0 in the next cycle: one in 2^64",
		file: "arith/modadd.sv", old: "carry_q ||", replacement: "(carry_q && !(in_valid_i && in_a_i == '0)) ||"},
	{unit: "modsub", name: "equal operands borrow", rarity: "needs a = b: one b in 2^64",
		file: "arith/modsub.sv", old: "& difference[63])", replacement: "& difference[63]) | (in_a_i == in_b_i)"},
	{unit: "modred", name: "a sum of q stays", rarity: "needs a multiple of q: one in 2^64",
		file: "arith/modred.sv", old: "|sum_q[31:0]", replacement: "|sum_q[31:1]"},
	{unit: "karatsuba", name: "a sign comes from the wrong bit",
		file: "arith/karatsuba.sv", old: "a_difference_q[32] ==", replacement: "a_difference_q[31] =="},
	{unit: "modmul", name: "a negative sum stays", rarity: "needs bits 32 to 95 of the product to be 0: under one in 2^55",
		file: "arith/modred.sv", old: "{64{negative_q}}", replacement: "{64{1'b0}}"},
	{unit: "modswitch", name: "a remainder of q rounds down", rarity: "needs x = (q - 1)/4N: one in 2^64",
		file: "pbs/modswitch.sv", old: "remainder_q >= ", replacement: "remainder_q > "},
	{unit: "decompose", name: "the sign turns one early", rarity: "needs x = (q - 1)/2: one in 2^64",
		file: "pbs/decompose.sv", old: "in_data_i > (", replacement: "in_data_i >= ("},
	{unit: "butterfly", name: "valid is cleared at power-up alone", needs: "Reset",
		file: "common/valid_delay.sv", old: "always_ff @(posedge clk_i) stages_q <= rst_ni ? Cycles'({stages_q, valid_i}) : '0;",
		replacement: "initial stages_q = '0;\n  always @(posedge clk_i) stages_q <= Cycles'({stages_q, valid_i && rst_ni});"},
	{unit: "poly_rotate", name: "minus 0 is q", rarity: "needs a coefficient of 0: one polynomial in 2^58",
		file: "arith/modneg.sv", old: "negate_i && (Native != 0 || data_i != '0) ?", replacement: "negate_i ?"},
	{unit: "sample_extract", name: "the lane moves on in a stall", needs: "Stream",
		file: "pbs/sample_extract.sv", old: "      source_lane_q <= read_lane_q;\n", replacement: "    end\n    source_lane_q <= read_lane_q;\n    if (advance) begin\n"},
	{unit: "ntt", name: "a gap counts as a beat", needs: "Stream",
		file: "ntt/commutator.sv", old: "(second_half_q && in_valid_i)", replacement: "second_half_q"},
	{unit: "pbs", name: "done does not wait", needs: "Stream",
		file: "pbs/pbs_writer.sv", old: "(written || (done_valid_o && !done_ready_i))", replacement: "written"},
	{unit: "keyswitch", name: "a body of 0 stays queued", rarity: "needs a body of 0: one in 2^64",
		file: "keyswitch/keyswitch_accumulator.sv", old: "with_body = body_queued &&", replacement: "with_body = body_queued && body != '0 &&"},
	{unit: "processor", name: "a write overtakes a read",
		file: "core/instruction_window.sv", old: "on_written_q || on_reads_q ||", replacement: "on_written_q ||"},
}

func TestFuzzingFindsPlantedBugs(t *testing.T) {
	for _, bug := range plantedBugs {
		t.Run(bug.unit+" "+bug.name, func(t *testing.T) {
			if !bug.quick {
				tiers.Nightly(t, "each bug takes builds of its own")
			}
			dir := copyOfRTL(t)
			edit(t, filepath.Join(dir, "rtl", bug.file), bug.old, bug.replacement)
			printed := sh(t, dir, toroid+" fuzz "+bug.unit+" --for 60s --seed 1 --jobs 1 --rtl rtl", 1)
			specs := report(t, dir, "out").Specs
			failed := specs[slices.IndexFunc(specs, func(s results.Spec) bool { return s.State == results.Failed })]
			text := read(t, dir, savedPath(t, printed))
			t.Logf("found in trial %d, after %.2f s; %s\n%s", failed.Trials, failed.Metrics["search_seconds"], bug.rarity, text)

			var saved struct{ Value []json.RawMessage }
			if err := json.Unmarshal([]byte(text), &saved); err != nil || len(saved.Value) == 0 || len(saved.Value) > 2 {
				t.Errorf("the case has %d transactions, want 1 or 2 (%v)", len(saved.Value), err)
			}
			for _, timing := range []string{"Stream", "Reset"} {
				if n := strings.Count(text, `"`+timing+`"`); n > 1 || (n == 1) != (timing == bug.needs) {
					t.Errorf("the case has %d of %q", n, timing)
				}
			}
			if !strings.Contains(read(t, dir, failed.Waves), "$enddefinitions") {
				t.Errorf("%s holds no waves", failed.Waves)
			}
			headline, _, _ := strings.Cut(failed.Message, "\n")
			sh(t, t.TempDir(), replays(t, printed)[0], 1, "0 passed, 1 failed", regexp.QuoteMeta(headline))
		})
	}
}

// savedPath returns the case that an output names.
func savedPath(t *testing.T, output string) string {
	t.Helper()
	m := regexp.MustCompile(`(?m)^ +saved: +(.*)$`).FindStringSubmatch(output)
	if m == nil {
		t.Fatalf("no saved case in:\n%s", output)
	}
	return m[1]
}
