package modsub

import (
	_ "embed"

	"github.com/toroid-hdl/toroid/internal/tfhe/classes"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("modsub", plan, cover) }

func cover(w *bench.Watcher) {
	w.Pipeline(1, 1)
	w.CoversWords("in_a_i", "in_b_i")
	differences := w.Cases("difference", "least", "below -1", "-1", "0", "1", "above 1", "greatest")
	w.Operands(classes.Elements(), func(a, b uint64) {
		const top = refmodel.Q - 1
		differences(a == 0 && b == top, a+1 < b, a+1 == b, a == b, a == b+1, a > b+1, a == top && b == 0)
	})
}
