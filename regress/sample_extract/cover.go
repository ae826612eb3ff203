package sampleextract

import (
	_ "embed"
	"math"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("sample_extract", plan, cover) }

func cover(w *bench.Watcher) {
	w.Moduli()
	w.Pipeline(w.GLWEBeats(), bench.Stated(w.Sim, "K")*bench.Stated(w.Sim, "N")+1) // Further samples can only hide work from it.
	w.Polynomials()
	w.Parameter("K", coverage.Value("1", 1), coverage.Range("2 or more", 2, math.MaxUint64))
	sample, index := w.Indices(), w.Signal("in_index_i")
	w.OnItem("in", w.GLWEBeats(), func() { sample(index.Uint()) })
}
