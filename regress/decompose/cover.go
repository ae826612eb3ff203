package decompose

import (
	_ "embed"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/tfhe/classes"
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
	gadget := bench.Must(refmodel.NewGadget(bench.Stated(w.Sim, "BaseLog"), bench.Stated(w.Sim, "Levels")))
	digit, input := classes.Digits(w.Watcher, gadget), map[refmodel.Modulus]func(uint64){
		refmodel.Prime: classes.Decomposed(w.Watcher, gadget), refmodel.Native: classes.Decomposed(w.Watcher, gadget.For(refmodel.Native)),
	}[w.Modulus()]
	m := refmodel.Modulus(bench.Stated(w.Sim, "NativeDigits"))
	in, out := w.Signal("in_data_i"), w.Signal("out_data_o")
	w.OnBeat("in", func() { input(in.Uint()) })
	var digits []uint64
	w.OnBeat("out", func() {
		digits = out.Words(digits)
		for _, word := range digits {
			digit(m.Int64(m.Reduce(word)))
		}
	})
}
