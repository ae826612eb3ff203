// Package fieldtoword is the suite of the way back from the field to the modulus 2^64.
package fieldtoword

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/claims"
)

var _ = Describe("field_to_word", func() {
	bench.Unit[refmodel.Element]{
		Design: bench.Design("field_to_word", nil),
		Model: func(y refmodel.Element) bench.Case {
			return bench.Case{In: bench.Words(y), Want: bench.Words(refmodel.Native.FromField(y))}
		},
		Corners: cornerInputs,
		Gen:     gens.Element(),
	}.Specs()
	bench.Prove("equals its reference", "field_to_word", nil, claims.FieldToWord)
})

// cornerInputs returns the edge values, and those that are one bit from where the low half rounds up.
func cornerInputs() []refmodel.Element {
	inputs := gens.Edges()
	for _, y := range corners.AroundBound(1<<31 + 1) {
		inputs = append(inputs, refmodel.Reduce(y))
	}
	return inputs
}
