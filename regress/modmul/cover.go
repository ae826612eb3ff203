package modmul

import (
	_ "embed"
	"math/bits"

	"github.com/toroid-hdl/toroid/internal/tfhe/classes"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("modmul", plan, cover) }

func cover(w *bench.Watcher) {
	w.Pipeline(1, 1)
	w.CoversWords("in_a_i", "in_b_i")
	const q = refmodel.Q
	correction := w.Cases("correction", "adds q", "none", "takes q off a word", "takes q off a carry")
	unreduced := classes.Unreduced(w.Watcher)
	w.Operands(classes.Factors(), func(a, b uint64) {
		upper, sum := bench.Fold(bits.Mul64(a, b))
		correction(upper < 0, upper == 0 && sum < q, upper == 0 && sum >= q, upper > 0)
		unreduced(a, b)
	})
}
