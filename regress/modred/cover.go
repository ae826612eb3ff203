package modred

import (
	_ "embed"
	"math"

	"github.com/toroid-hdl/toroid/internal/tfhe/classes"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("modred", plan, cover) }

func cover(w *bench.Watcher) {
	w.Pipeline(1, 1)
	w.CoversWords("in_data_i")
	sums := w.Cases("folded sum", "below -1", "-1", "0", "in the field", "q-1", "q", "between q and 2^64", "from 2^64")
	ends := classes.ReductionInput(w.Watcher)
	data := w.Signal("in_data_i")
	var x []uint64
	w.OnElements(func() {
		const q, ones = refmodel.Q, math.MaxUint64
		x = data.Words(x)
		upper, sum := bench.Fold(x[1], x[0])
		fits := upper == 0
		sums(upper < 0 && sum < ones, upper < 0 && sum == ones, fits && sum == 0, fits && sum < q, fits && sum == q-1,
			fits && sum == q, fits && sum > q, upper > 0)
		ends(x[1], x[0])
	})
}
