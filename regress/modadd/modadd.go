// Package modadd is the suite of the modular adder.
package modadd

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/claims"
)

var _ = Describe("modadd", func() {
	unit := bench.Binary("modadd", refmodel.Element.Add)
	unit.Corners = cornerInputs
	unit.Specs()
	bench.Prove("equals its reference", "modadd", nil, claims.ModAdd)
	bench.NativeBinary("modadd", refmodel.Modulus.Add, claims.ModAdd)
})

// cornerInputs returns the pairs of edge values, and pairs whose sums are one bit from q, or from 2^64.
func cornerInputs() []gens.Pair {
	pairs := corners.Pairs()
	for _, sum := range corners.AroundBound(refmodel.Q) {
		pairs = append(pairs, gens.Pair{X: refmodel.Reduce(sum / 2), Y: refmodel.Reduce(sum - sum/2)})
	}
	for bit := range 63 {
		pairs = append(pairs, gens.Pair{X: refmodel.Reduce(1 << 63), Y: refmodel.Reduce(1<<63 + 1<<bit)})
	}
	return pairs
}
