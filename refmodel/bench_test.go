package refmodel_test

import (
	"testing"

	"github.com/toroid-hdl/toroid/internal/tfhe/knownanswers"
	"github.com/toroid-hdl/toroid/refmodel"
)

// benchmarkSets times, at each set, the function that prepare returns.
func benchmarkSets(b *testing.B, prepare func(refmodel.Params, *refmodel.Evaluator) func()) {
	for _, p := range []refmodel.Params{refmodel.Toy(), refmodel.Paper(), refmodel.Std128(), refmodel.TFHERS()} {
		b.Run(p.Name(), func(b *testing.B) {
			run := prepare(p, must(refmodel.NewEvaluator(p)))
			b.ReportAllocs()
			for b.Loop() {
				run()
			}
		})
	}
}

func BenchmarkNTT(b *testing.B) {
	benchmarkSets(b, func(p refmodel.Params, _ *refmodel.Evaluator) func() {
		f := knownanswers.Poly(p)
		return func() { must(p.Ring().NTT(f)) }
	})
}

// BenchmarkKeys makes all three keys and transforms the bootstrapping key.
func BenchmarkKeys(b *testing.B) {
	benchmarkSets(b, func(p refmodel.Params, _ *refmodel.Evaluator) func() {
		return func() { newKeys(p, nil).bootstrap.NTT() }
	})
}

func BenchmarkPBS(b *testing.B) {
	benchmarkSets(b, func(p refmodel.Params, eval *refmodel.Evaluator) func() {
		c, table, key := knownanswers.LWE(p), knownanswers.GLWE(p), knownanswers.BootstrapKey(p).NTT()
		return func() { must(eval.PBS(c, table, key, 0)) }
	})
}

func BenchmarkKeySwitch(b *testing.B) {
	benchmarkSets(b, func(p refmodel.Params, eval *refmodel.Evaluator) func() {
		c, key := knownanswers.ExtractedLWE(p), knownanswers.SwitchKey(p)
		return func() { must(eval.KeySwitch(c, key)) }
	})
}
