// Package modred is the suite of the reduction from 128 bits.
package modred

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/claims"
	"github.com/toroid-hdl/toroid/tb/spec"
)

var _ = Describe("modred", func() {
	unit := bench.Unit[gens.Uint128]{
		Design: bench.Design("modred", nil),
		Model: func(x gens.Uint128) bench.Case {
			return bench.Case{In: []uint64{x.Lo, x.Hi}, Want: bench.Words(refmodel.Reduce128(x.Hi, x.Lo))}
		},
		Corners: corners.Reduction,
		Gen:     gens.ReductionInput(),
	}
	unit.Specs()

	native := bench.Parameters{"Native": 1}
	unit.Design = bench.Design("modred", native)
	unit.Model = func(x gens.Uint128) bench.Case { return bench.Case{In: []uint64{x.Lo, x.Hi}, Want: []uint64{x.Lo}} }
	unit.Corners = func() []gens.Uint128 { return append(corners.Reduction(), gens.Uint128{Hi: 1, Lo: 1 << 63}) }
	Describe("native", spec.Tier(spec.Merge), unit.Specs)
	bench.Prove("equals its reference", "modred", native, claims.ModRed)
	bench.Prove("equals its reference", "modred", nil, claims.ModRed)
})
