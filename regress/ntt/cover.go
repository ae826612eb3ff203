package ntt

import (
	_ "embed"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("ntt", plan, cover) }

func cover(w *bench.Watcher) {
	w.Pipeline(w.PolyBeats(), w.PolyBeats())
	w.Polynomials()
	w.Transform()
}
