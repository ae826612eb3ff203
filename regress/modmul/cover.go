package modmul

import (
	_ "embed"
	"math"
	"math/bits"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("modmul", plan, cover) }

func cover(w *bench.Watcher) {
	w.Pipeline(1, 1)
	const q = refmodel.Q
	correction := w.Cases("correction", "adds q", "none", "takes q off a word", "takes q off a carry")
	unreduced := w.Cases("not reduced", "a", "b", "both")
	classes := []coverage.Bin{
		coverage.Value("0", 0), coverage.Value("1", 1), coverage.Range("other", 2, q-2), coverage.Value("q-1", q-1),
		coverage.Range("not reduced", q, math.MaxUint64).Ignored(),
	}
	w.Operands(classes, func(a, b uint64) {
		upper, sum := bench.Fold(bits.Mul64(a, b))
		correction(upper < 0, upper == 0 && sum < q, upper == 0 && sum >= q, upper > 0)
		unreduced(a >= q && b < q, a < q && b >= q, a >= q && b >= q)
	})
}
