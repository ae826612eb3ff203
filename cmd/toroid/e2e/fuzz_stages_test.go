package e2e

import (
	"path/filepath"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

func TestABootstrapMismatchNamesItsFirstWrongStage(t *testing.T) {
	tiers.Nightly(t, "it simulates whole bootstraps")
	t.Parallel()
	const somewhere = `, coefficient \d of polynomial \d, for output \d`
	focus := map[string]string{"pbs": "overlaps loading", "blind_rotate": "starts a batch as the one before"}
	for _, bug := range []struct {
		unit, file, old, replacement, finding string
		quick                                 bool
	}{
		{"pbs", "pbs/modswitch.sv", "checked_q + ", "checked_q + Width'(1) + ", "iteration 0, unit modswitch, the rotation, for output 0", true},
		{"pbs", "pbs/table_buffer.sv", "<= wrapped;", "<= !wrapped;", "iteration 0, unit table_buffer, coefficient 0 of polynomial 0, for output 0", false},
		{"pbs", "pbs/decompose.sv", "{negative_q[Levels+1]}", "{1'b0}", `iteration 0, unit decompose \(level 0\)` + somewhere, false},
		{"pbs", "ntt/ntt_shift.sv", "3 * FirstAngle;", "3 * FirstAngle + (FirstAngle == 4);", `iteration 0, unit ntt \(level 0\)` + somewhere, false},
		{"pbs", "pbs/sample_extract.sv", "negate_q[1:0], wrapped", "negate_q[1:0], 1'b0", `iteration 3, unit sample_extract, coefficient [1-7], for output \d`, false},
		{"blind_rotate", "pbs/external_product.sv", "key_q[64*Terms*j+:", "key_q[0+:",
			"iteration 0, unit dot_product, coefficient 1 of polynomial 0, for output 0", false},
		{"blind_rotate", "pbs/external_product.sv", ".in_data_i(sums)", ".in_data_i(sums ^ 1)", "iteration 0, unit intt" + somewhere, false},
		{"blind_rotate", "pbs/blind_rotate.sv", "<= mask_data_i;", "<= mask_data_i ^ (step == 3);", "iteration 3, unit poly_rotate" + somewhere, false},
		// The counter is a beat ahead. Lane 1 of beat 5 is coefficient 4 + 1 of the second polynomial.
		{"blind_rotate", "pbs/blind_rotate.sv", "(unused_old_ready), .in_data_i(acc_q)",
			"(unused_old_ready), .in_data_i(acc_q ^ {23'd0, step == 2 && member_q == 1 && unused_beat == 6, 104'd0} << 20)",
			`iteration 2, unit modadd \(the accumulation\), coefficient 5 of polynomial 1, for output 1`, false},
	} {
		t.Run(bug.unit+" "+bug.file, func(t *testing.T) {
			if !bug.quick {
				tiers.Nightly(t, "each bug takes bootstraps on Icarus")
			}
			dir := copyOfRTL(t)
			edit(t, filepath.Join(dir, "rtl", bug.file), bug.old, bug.replacement)
			sh(t, dir, toroid+" regress --rtl rtl --seed 1 --sim icarus --unit "+bug.unit+" --focus '"+focus[bug.unit]+"'", 1,
				`first divergence \(cycle \d+\): `+bug.finding+`\n +want 0x\w+\n +got  0x\w+\n`)
		})
	}
}
