package modswitch

import (
	_ "embed"
	"math/bits"

	"github.com/toroid-hdl/toroid/internal/tfhe/classes"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("modswitch", plan, cover) }

func cover(w *bench.Watcher) {
	w.Pipeline(1, 1)
	w.CoversWords("in_data_i")
	const q = refmodel.Q
	data, n := w.Signal("in_data_i"), w.Signal("N").Uint()
	elements := w.Point("input", classes.Elements()...)
	results := w.Cases("result", "0", "1", "N", "2N-1", "wraps to 0")
	steps := w.Cases("step", "first input", "last input")
	w.OnElements(func() {
		elements.Sample(data.Uint())
		hi, lo := bits.Mul64(2*n, data.Uint())
		lo, carry := bits.Add64(lo, (q+1)/2, 0)
		result, rest := bits.Div64(hi+carry, lo, q)
		results(result == 0, result == 1, result == n, result == 2*n-1, result == 2*n)
		steps(rest < 2*n, rest >= q-2*n)
	})
}
