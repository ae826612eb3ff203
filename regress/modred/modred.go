// Package modred is the suite of the reduction from 128 bits.
package modred

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/claims"
)

var _ = Describe("modred", func() {
	bench.Unit[gens.Uint128]{
		Design: bench.Design("modred", nil),
		Model: func(x gens.Uint128) bench.Case {
			return bench.Case{In: []uint64{x.Lo, x.Hi}, Want: bench.Words(refmodel.Reduce128(x.Hi, x.Lo))}
		},
		Corners: corners.Reduction,
		Gen:     gens.ReductionInput(),
	}.Specs()
	bench.Prove("equals its reference", "modred", nil, claims.ModRed)
})
