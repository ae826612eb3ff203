// Package polyrotate is the suite of the negacyclic rotation.
package polyrotate

import (
	"math/bits"

	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/claims"
	"github.com/toroid-hdl/toroid/tb/spec"
)

type input struct {
	Poly   refmodel.Poly
	Amount int
}

var _ = Describe("poly_rotate", func() {
	for _, c := range append(bench.Shapes(), bench.Named("paper", 32, spec.Merge), bench.Natives()[1]) {
		c.Describe(unit(c, cornerInputs).Specs)
	}
	brief := func(c bench.Config) { unit(c, eachBit).Brief() }
	bench.Space{
		Values: map[string][]int{"N": {4, 16, 64}, "T": bench.EveryT},
		More:   map[string][]int{"N": {8, 32, 128, 256, 512, 2048, 4096}},
		Valid:  bench.Legal,
	}.Describe(6, brief)
	bench.Shape{"N": 16384}.Describe(func(c bench.Config) { unit(c, eachBit).First(1).Brief() }) // the widest counters
	bench.MemoryBudget(bench.Toy().Design("poly_rotate", "N", "T"))
	bench.Prove("modneg equals its reference", "modneg", nil, claims.ModNeg, spec.Unit("poly_rotate"))
	bench.Prove("modneg equals its reference", "modneg", bench.Parameters{"Native": 1}, claims.ModNeg, spec.Unit("poly_rotate"))
})

func unit(c bench.Config, inputs func(bench.Config) []input) bench.Unit[input] {
	return bench.Unit[input]{
		Design:  c.Design("poly_rotate", "N", "T", "Native"),
		In:      bench.Port{Order: c.Strided(), Side: "in_amount_i"},
		Out:     bench.Port{Order: c.Strided()},
		Element: "coefficient",
		Model: func(in input) bench.Case {
			return bench.Case{In: in.Poly.Words(), Side: uint64(in.Amount), Want: c.Modulus().Rotate(refmodel.GLWE{in.Poly}, in.Amount).Words()}
		},
		Corners: func() []input { return inputs(c) },
		Gen:     bench.Struct[input](gens.Poly(c.Ring()), gens.Rotation(c.Ring())),
	}
}

// eachBit turns a dense polynomial by an amount of all ones, and by each power of two.
func eachBit(c bench.Config) []input {
	dense := corners.Polys(c.Degree())[0]
	inputs := []input{{dense, 2*c.Degree() - 1}}
	for bit := range bits.Len(uint(c.Degree())) {
		inputs = append(inputs, input{dense, 1 << bit})
	}
	return inputs
}

// corners turns the corner polynomials, whose zeros must stay 0 when negated,
// by the corner amounts. Then it turns the dense one by every amount, up to 128.
// Last it negates words of one bit, each of which must count as not 0.
func cornerInputs(c bench.Config) (inputs []input) {
	polys := corners.PolysOf(c.Modulus(), c.Degree())
	for _, f := range polys {
		for _, amount := range bench.CornerRotations(c) {
			inputs = append(inputs, input{f, amount})
		}
	}
	for amount := range min(2*c.Degree(), 128) {
		inputs = append(inputs, input{polys[0], amount})
	}
	ones := make(refmodel.Poly, c.Degree())
	for i := range ones {
		ones[i] = refmodel.Reduce(1 << (i % 64))
	}
	return append(inputs, input{ones, c.Degree()})
}
