package e2e

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

// Both changes to the decomposition leave every result decrypting rightly. Only one does harm.
func TestNoiseTellsTruncationFromAnotherRounding(t *testing.T) {
	tiers.Nightly(t, "each change takes a build of a large unit")
	for _, unit := range []string{"keyswitch", "pbs"} {
		regress := toroid + " regress --rtl rtl --sim verilator --unit " + unit + " --focus "
		const byNoise = "'toy T=2 adds the predicted noise'"
		changed := func(t *testing.T, old, replacement string) string {
			dir := copyOfRTL(t)
			edit(t, filepath.Join(dir, "rtl", "pbs", "decompose.sv"), old, replacement)
			return dir
		}

		t.Run(unit+"/truncation", func(t *testing.T) {
			dir := changed(t, "Half = 64'd1 << (63 - Kept);", "Half = 64'd0;")
			sh(t, dir, regress+byNoise, 1, "0 passed, 1 failed", `the noise of the .* is too large`, `all \d+ outputs decrypt right`)
			failed := report(t, dir, "out").Specs[0]
			t.Log(failed.Message)
			if unit == "pbs" && !strings.Contains(failed.Message, "unit decompose") {
				t.Error("it does not name the faulty unit")
			}
			n := failed.Noise[0]
			if n.Passed || n.Sigma < 1.6*n.PredictedSigma || n.Sigma > 2.4*n.PredictedSigma {
				t.Errorf("want a failure with twice the predicted σ, got %+v", n)
			}
			if !strings.Contains(read(t, dir, "out", "index.html"), `<figure class="plot rejected">`) {
				t.Error("the report has no plot of the failure")
			}
		})

		t.Run(unit+"/another tie-break", func(t *testing.T) {
			dir := changed(t, "residue == HalfBase ? next_residue >= HalfBase : residue[BaseLog-1]",
				"(residue == HalfBase && i == Levels - 1) ? next_residue >= HalfBase : residue[BaseLog-1]")
			sh(t, dir, regress+byNoise, 0, "1 passed, 0 failed")
			sh(t, dir, regress+"'toy T=2 .*(known answer|batches back to back)'", 1, `want 0x\w+\n  got  0x\w+`)
		})
	}
}
