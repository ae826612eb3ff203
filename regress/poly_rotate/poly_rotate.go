// Package polyrotate is the suite of the negacyclic rotation.
package polyrotate

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb/spec"
)

type input struct {
	Poly   refmodel.Poly
	Amount int
}

var _ = Describe("poly_rotate", func() {
	for _, c := range append(bench.Shapes(), bench.Named("paper", 32, spec.Merge)) {
		c.Describe(func() {
			bench.Unit[input]{
				Design:  c.Design("poly_rotate", "N", "T"),
				In:      bench.Port{Order: c.Strided(), Side: "in_amount_i"},
				Out:     bench.Port{Order: c.Strided()},
				Element: "coefficient",
				Model: func(in input) bench.Case {
					return bench.Case{In: in.Poly.Words(), InSide: uint64(in.Amount), Want: in.Poly.Rotate(in.Amount).Words()}
				},
				Corners: func() []input { return corners(c) },
				Gen:     bench.Struct[input](gens.Poly(c.Ring()), gens.Rotation(c.Ring())),
			}.Specs()
		})
	}
})

// corners turns the corner polynomials, whose zeros must stay 0 when negated,
// by the corner amounts. Then it turns the dense one by every amount, up to 128.
func corners(c bench.Config) (inputs []input) {
	polys := bench.CornerPolys(c.Degree())
	for _, f := range polys {
		for _, amount := range bench.CornerRotations(c) {
			inputs = append(inputs, input{f, amount})
		}
	}
	for amount := range min(2*c.Degree(), 128) {
		inputs = append(inputs, input{polys[0], amount})
	}
	return inputs
}
