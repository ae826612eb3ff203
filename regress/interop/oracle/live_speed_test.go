//go:build interop

package oracle

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/toroid-hdl/toroid/refmodel"
)

// BenchmarkLookup times a bootstrap and a key switch at tfhers on one core, on the reference model and on the NTT path of
// tfhe-rs in turn. It reports the medians, and their ratio.
func BenchmarkLookup(b *testing.B) {
	dir, p := filepath.Join(b.TempDir(), "keys"), refmodel.TFHERS()
	oracle.run(b, "keygen", dir, p.Name(), "first", 1)
	oracle.run(b, "encrypt", dir, filepath.Join(dir, "in.ct"), 2, toyMessages)
	bootstrapKey, switchKey := must(open(dir, "bootstrap.key").BootstrapKey()).NTT(), must(open(dir, "switch.key").SwitchKey())
	evaluator, table := must(refmodel.NewEvaluator(p)), must(p.Table(entries(p)...))
	var ours, theirs []float64
	for b.Loop() {
		for _, input := range must(open(dir, "in.ct").Ciphertexts()) {
			start := time.Now()
			must(evaluator.KeySwitch(must(evaluator.PBS(input, table, bootstrapKey, 0)), switchKey))
			ours = append(ours, time.Since(start).Seconds())
		}
		for field := range strings.FieldsSeq(oracle.run(b, "time", dir, filepath.Join(dir, "in.ct"))) {
			theirs = append(theirs, must(strconv.ParseFloat(field, 64))/1e9)
		}
	}
	median := func(times []float64) float64 { return slices.Sorted(slices.Values(times))[len(times)/2] }
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(1e3*median(ours), "model-ms")
	b.ReportMetric(1e3*median(theirs), "tfhe-rs-ms")
	b.ReportMetric(median(ours)/median(theirs), "ratio")
}
