package blindrotate

import (
	_ "embed"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("blind_rotate", plan, cover) }

func cover(w *bench.Watcher) {
	w.Pipeline(w.GLWEBeats(), w.GLWEBeats())
	w.Stream("key")
	w.Stream("mask", "back to back", "resumes") // A word stays on offer for a whole ciphertext.
	w.Polynomials()
	w.Shape()
	sample, mask := w.Rotations(), w.Signal("mask_data_i")
	w.OnBeat("mask", func() { sample(mask.Uint()) })

	sizes, class := w.BatchSizes()
	batches := w.Cross("batches", w.Point("order", coverage.Enum("rotate last", "rotate first")...), sizes)
	order, last, size := w.Signal("RotateFirst").Uint(), w.Signal("out_last_o"), 0
	w.OnReset(func() { size = 0 })
	w.OnItem("out", w.GLWEBeats(), func() {
		if size++; last.Bool() {
			batches.Sample(order, class(size))
			size = 0
		}
	})
}
