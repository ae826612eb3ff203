package modshift

import (
	_ "embed"
	"math"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("modshift", plan, cover) }

func cover(w *bench.Watcher) {
	w.Pipeline(1, 1)
	const q = refmodel.Q
	shifted := w.Cross("shifted",
		w.Point("x", coverage.Value("0", 0), coverage.Range("other", 1, q-2), coverage.Value("q-1", q-1),
			coverage.Range("not reduced", q, math.MaxUint64)),
		w.Point("shift", coverage.Value("0", 0), coverage.Range("below a word", 1, 31), coverage.Range("one word", 32, 63),
			coverage.Range("two words", 64, 95), coverage.Value("96", 96), coverage.Range("negating", 97, maxShift)))
	data, shift := w.Signal("in_data_i"), w.Signal("in_shift_i")
	w.OnBeat("in", func() { shifted.Sample(data.Uint(), shift.Uint()) })
}
