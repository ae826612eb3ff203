// Package modshift is the suite of the multiplication by a power of two.
package modshift

import (
	"math"

	"github.com/leanovate/gopter/gen"
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/claims"
)

const maxShift = 96

type input struct{ X, Shift uint64 }

var _ = Describe("modshift", func() {
	bench.Unit[input]{
		Design: bench.Design("modshift", nil),
		In:     bench.Port{Data: []string{"in_data_i", "in_shift_i"}},
		Model: func(in input) bench.Case {
			want := refmodel.Reduce(in.X).Mul(refmodel.Reduce(2).Pow(in.Shift))
			return bench.Case{In: []uint64{in.X, in.Shift}, Want: bench.Words(want)}
		},
		Corners: corners,
		Gen:     bench.Struct[input](gen.UInt64(), gen.UInt64Range(0, maxShift)),
	}.Specs()
	bench.Prove("equals its reference", "modshift", nil, claims.ModShift)
})

// corners returns each edge value, and some words that are not reduced, at every shift.
func corners() (inputs []input) {
	for _, x := range append(bench.Words(gens.Edges()...), 0x9e3779b97f4a7c15, refmodel.Q, math.MaxUint64) {
		for shift := range uint64(maxShift + 1) {
			inputs = append(inputs, input{x, shift})
		}
	}
	return inputs
}
