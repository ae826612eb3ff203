package fieldtoword

import (
	_ "embed"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/tfhe/classes"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("field_to_word", plan, cover) }

func cover(w *bench.Watcher) {
	w.Pipeline(1, 1)
	data, elements := w.Signal("in_data_i"), w.Point("input", classes.Elements()...)
	low := w.Point("low half",
		coverage.Range("below 2^31", 0, 1<<31-1), coverage.Value("2^31", 1<<31), coverage.Value("2^31+1", 1<<31+1), coverage.Range("above", 1<<31+2, 1<<32-1))
	w.OnBeat("in", func() {
		elements.Sample(data.Uint())
		low.Sample(data.Uint() % (1 << 32))
	})
}
