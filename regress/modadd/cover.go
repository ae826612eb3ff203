package modadd

import (
	_ "embed"

	"github.com/toroid-hdl/toroid/internal/tfhe/classes"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("modadd", plan, cover) }

func cover(w *bench.Watcher) {
	w.Pipeline(1, 1)
	w.CoversWords("in_a_i", "in_b_i")
	sums := w.Cases("sum", "below q-1", "q-1", "q", "between q and 2^64", "2^64", "above 2^64")
	w.Operands(classes.Elements(), func(a, b uint64) {
		const q = refmodel.Q
		sum, carried := a+b, a+b < a
		if carried {
			sums(false, false, false, false, sum == 0, sum > 0)
		} else {
			sums(sum < q-1, sum == q-1, sum == q, sum > q, false, false)
		}
	})
}
