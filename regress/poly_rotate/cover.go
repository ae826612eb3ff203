package polyrotate

import (
	_ "embed"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("poly_rotate", plan, cover) }

func cover(w *bench.Watcher) {
	w.Pipeline(w.PolyBeats(), w.PolyBeats())
	w.Polynomials()
	sample, amount := w.Rotations(), w.Signal("in_amount_i")
	w.OnItem("in", w.PolyBeats(), func() { sample(amount.Uint()) })
}
