// Package modred is the suite of the reduction from 128 bits.
package modred

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

var _ = Describe("modred", func() {
	bench.Unit[gens.Uint128]{
		Design: bench.Design("modred", nil),
		Model: func(x gens.Uint128) bench.Case {
			return bench.Case{In: []uint64{x.Lo, x.Hi}, Want: bench.Words(refmodel.Reduce128(x.Hi, x.Lo))}
		},
		Corners: corners,
		Gen:     gens.ReductionInput(),
	}.Specs()
})

// corners returns every input whose four 32-bit words are extreme. They reach
// both corrections and their bounds: 2^96 needs q added, and q needs it subtracted.
// Then come the sums that are one bit from q.
func corners() (inputs []gens.Uint128) {
	var halves []uint64
	extremes := []uint64{0, 1, 2, 1<<32 - 2, 1<<32 - 1}
	for _, upper := range extremes {
		for _, lower := range extremes {
			halves = append(halves, upper<<32|lower)
		}
	}
	for _, hi := range halves {
		for _, lo := range halves {
			inputs = append(inputs, gens.Uint128{Hi: hi, Lo: lo})
		}
	}
	for _, sum := range bench.AroundBound(refmodel.Q) {
		inputs = append(inputs, gens.Uint128{Lo: sum})
	}
	return inputs
}
