package karatsuba

import (
	"cmp"
	_ "embed"
	"math"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("karatsuba", plan, cover) }

func cover(w *bench.Watcher) {
	w.Pipeline(1, 1)
	order := coverage.Enum("upper is less", "equal", "upper is greater")
	signs := w.Cross("signs", w.Point("halves of a", order...), w.Point("halves of b", order...))
	carried := coverage.Enum("neither", "lower", "upper", "both")
	carries := w.Cross("carries", w.Point("limb sums of a", carried...), w.Point("limb sums of b", carried...))
	classes := []coverage.Bin{
		coverage.Value("0", 0), coverage.Value("1", 1), coverage.Range("other", 2, math.MaxUint64-1), coverage.Value("greatest", math.MaxUint64),
	}
	w.Operands(classes, func(a, b uint64) {
		signs.Sample(compareHalves(a), compareHalves(b))
		carries.Sample(limbCarries(a), limbCarries(b))
	})
}

func compareHalves(x uint64) uint64 { return uint64(1 + cmp.Compare(x>>32, x&math.MaxUint32)) }

// limbCarries has a bit for each half of x, which is set if the sum of its 16-bit limbs needs 17.
func limbCarries(x uint64) uint64 {
	carry := func(half uint64) uint64 { return (half>>16&0xffff + half&0xffff) >> 16 }
	return carry(x>>32)<<1 | carry(x)
}
