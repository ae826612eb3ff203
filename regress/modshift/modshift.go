// Package modshift is the suite of the multiplication by a power of two.
package modshift

import (
	"fmt"
	"math"

	"github.com/leanovate/gopter/gen"
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/claims"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

const maxShift = 127

type input struct{ X, Shift uint64 }

var _ = Describe("modshift", func() {
	specs(nil, 0, 1, 7)
	bench.Prove("equals its reference", "modshift", nil, claims.ModShift)
	bench.Limit(bench.Design("modshift", nil), "Bits_must_be_from_0_to_7", bench.Each("Bits", 0, 7), bench.Each("Bits", -1, 8))

	// The transforms have each of these numbers of bits, and the inverse one steps down.
	for bits := range 6 {
		sign := 1 - bits%2*2
		offset, step := -3-sign*90, sign*96>>bits
		parameters := bench.Parameters{"Offset": offset, "Step": step, "Bits": bits}
		Describe(fmt.Sprintf("Bits=%d", bits), spec.Tier(spec.Merge), spec.On(vpi.Icarus), func() { specs(parameters, offset, step, bits) })
		bench.Prove("equals its reference", "modshift", parameters, claims.ModShift)
	}
})

func specs(parameters bench.Parameters, offset, step, bits int) {
	const order = 192 // of 2
	bench.Unit[input]{
		Design: bench.Design("modshift", parameters),
		In:     bench.Port{Data: []string{"in_data_i", "in_shift_i"}},
		Model: func(in input) bench.Case {
			exponent := (offset+step*int(in.Shift%(1<<bits)))%order + order
			want := refmodel.Reduce(in.X).Mul(refmodel.Reduce(2).Pow(uint64(exponent)))
			return bench.Case{In: []uint64{in.X, in.Shift}, Want: bench.Words(want)}
		},
		Corners: func() []input { return corners(1 << bits) },
		Gen:     bench.Struct[input](gen.UInt64(), gen.UInt64Range(0, maxShift)),
	}.Specs()
}

// corners returns each edge value, and some words that are not reduced, at every shift.
func corners(shifts uint64) (inputs []input) {
	for _, x := range append(bench.Words(gens.Edges()...), 0x9e3779b97f4a7c15, refmodel.Q, math.MaxUint64) {
		for shift := range shifts {
			inputs = append(inputs, input{x, shift})
		}
	}
	return inputs
}
