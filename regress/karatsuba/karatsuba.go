// Package karatsuba is the suite of the 64-bit integer multiplier.
package karatsuba

import (
	"math/bits"

	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/claims"
	"github.com/toroid-hdl/toroid/tb/spec"
)

// The two halves of a Uint128 serve as the operands, which need not be below q.
var _ = Describe("karatsuba", func() {
	bench.Unit[gens.Uint128]{
		Design: bench.Design("karatsuba", nil),
		In:     bench.Port{Data: []string{"in_a_i", "in_b_i"}},
		Model: func(x gens.Uint128) bench.Case {
			hi, lo := bits.Mul64(x.Hi, x.Lo)
			return bench.Case{In: []uint64{x.Hi, x.Lo}, Want: []uint64{lo, hi}}
		},
		Corners: corners,
		Gen:     gens.ReductionInput(),
	}.Specs()
	bench.Prove("equals its reference", "karatsuba", nil, claims.Karatsuba)
	bench.Prove("karatsuba32 equals its reference", "karatsuba32", nil, claims.Karatsuba32, spec.Unit("karatsuba"))
})

// corners gives the halves' differences every sign and extreme, and the 16-bit sums every carry.
func corners() (inputs []gens.Uint128) {
	operands := []uint64{1, 1 << 32, 1 << 63, 0x8000_8000_8000_8000}
	for limbs := range uint64(16) {
		operands = append(operands, 0xffff*(limbs&1|limbs&2<<15|limbs&4<<30|limbs&8<<45))
	}
	for _, a := range operands {
		for _, b := range operands {
			inputs = append(inputs, gens.Uint128{Hi: a, Lo: b})
		}
	}
	return inputs
}
