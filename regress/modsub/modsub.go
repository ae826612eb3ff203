// Package modsub is the suite of the modular subtractor.
package modsub

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/claims"
)

var _ = Describe("modsub", func() {
	unit := bench.Binary("modsub", refmodel.Element.Sub)
	unit.Corners = cornerInputs
	unit.Specs()
	bench.Prove("equals its reference", "modsub", nil, claims.ModSub)
	bench.NativeBinary("modsub", refmodel.Modulus.Sub, claims.ModSub)
})

// cornerInputs returns the pairs of edge values, and for each bit, pairs in either order that it alone decides:
// the bits below it are equal, or all point the other way.
func cornerInputs() []gens.Pair {
	pairs := corners.Pairs()
	for bit := range 64 {
		const pattern = 0x5555_5555_5555_5555
		for _, p := range [][2]uint64{{0, 1 << bit}, {pattern, pattern ^ 1<<bit}, {1<<bit - 1, 1 << bit}} {
			a, b := refmodel.Reduce(p[0]), refmodel.Reduce(p[1])
			pairs = append(pairs, gens.Pair{X: a, Y: b}, gens.Pair{X: b, Y: a})
		}
	}
	return pairs
}
