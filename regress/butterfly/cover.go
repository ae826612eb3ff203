package butterfly

import (
	_ "embed"
	"math"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/tfhe/classes"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("butterfly", plan, cover) }

func cover(w *bench.Watcher) {
	w.Pipeline(1, 1)
	const q = refmodel.Q
	inverse := w.Signal("Inverse").Uint()
	kind := w.Point("kind", coverage.Enum("Cooley-Tukey", "Gentleman-Sande")...)
	twiddles := w.Cross("twiddles", kind, w.Point("twiddle",
		coverage.Value("1", 1), coverage.Range("other", 2, q-2), coverage.Value("-1", q-1), coverage.Range("not reduced", q, math.MaxUint64).Illegal()))
	twiddle := w.Signal("in_twiddle_i")
	w.Operands(classes.Elements(), func(_, _ uint64) { twiddles.Sample(inverse, twiddle.Uint()) })

	results := []coverage.Bin{coverage.Value("0", 0), coverage.Range("other", 1, q-1)}
	outputs := w.Cross("outputs", kind, w.Point("first output", results...), w.Point("second output", results...))
	a, b := w.Signal("out_a_o"), w.Signal("out_b_o")
	w.OnBeat("out", func() { outputs.Sample(inverse, a.Uint(), b.Uint()) })
}
