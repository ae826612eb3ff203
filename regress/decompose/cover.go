package decompose

import (
	_ "embed"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("decompose", plan, cover) }

func cover(w *bench.Watcher) {
	w.Pipeline(1, 1)
	w.Parameter("Levels", coverage.Value("1", 1), coverage.Value("2", 2), coverage.Range("3 or more", 3, 63))
	w.Parameter("BaseLog", coverage.Value("1", 1), coverage.Range("more", 2, 63))
	baseLog, levels := bench.Stated(w.Sim, "BaseLog"), bench.Stated(w.Sim, "Levels")
	in, out := w.Signal("in_data_i"), w.Signal("out_data_o")

	const q = refmodel.Q
	elements := w.Point("input", append(bench.Elements(), coverage.Value("greatest positive", q/2), coverage.Value("least negative", q/2+1))...)
	rounding := w.Cross("rounding", w.Point("sign", coverage.Enum("positive", "negative")...),
		w.Point("dropped bits", coverage.Enum("just under half", "half")...))
	tie := uint64(1) << (63 - baseLog*levels)
	w.OnBeat("in", func() {
		x := in.Uint()
		elements.Sample(x)
		rounding.Sample(x/(q/2+1), min(x, q-x)%(2*tie)-(tie-1))
	})

	digit := w.Cases("digit", "least", "-1", "0", "1", "greatest")
	half := int64(1) << (baseLog - 1)
	var digits []uint64
	w.OnBeat("out", func() {
		digits = out.Words(digits)
		for _, word := range digits {
			d := refmodel.Reduce(word).Int64()
			digit(d == -half, d == -1, d == 0, d == 1, d == half)
		}
	})
}
