// Package butterfly is the suite of the two kinds of butterfly.
package butterfly

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/claims"
)

type input struct {
	Pair    gens.Pair
	Twiddle refmodel.Element
}

var _ = Describe("butterfly", func() {
	Describe("Cooley-Tukey", func() {
		specs(0, func(a, b, w refmodel.Element) []uint64 { return bench.Words(a.Add(b.Mul(w)), a.Sub(b.Mul(w))) })
	})
	Describe("Gentleman-Sande", func() {
		specs(1, func(a, b, w refmodel.Element) []uint64 { return bench.Words(a.Add(b), a.Sub(b).Mul(w)) })
	})
	for inverse := range 2 {
		bench.Prove("equals its reference", "butterfly", bench.Parameters{"Inverse": inverse}, claims.Butterfly)
	}
})

func specs(inverse int, model func(a, b, w refmodel.Element) []uint64) {
	bench.Unit[input]{
		Design: bench.Design("butterfly", bench.Parameters{"Inverse": inverse}),
		In:     bench.Port{Data: []string{"in_a_i", "in_b_i", "in_twiddle_i"}},
		Out:    bench.Port{Data: []string{"out_a_o", "out_b_o"}},
		Model: func(in input) bench.Case {
			a, b, w := in.Pair.X, in.Pair.Y, in.Twiddle
			return bench.Case{In: bench.Words(a, b, w), Want: model(a, b, w)}
		},
		Corners: cornerInputs,
		Gen:     bench.Struct[input](gens.Operands(), gens.Element()),
	}.Specs()
}

// corners changes the twiddle factor on every beat, so that one taken a cycle off shows.
func cornerInputs() (inputs []input) {
	for i, pair := range corners.Pairs() {
		twiddles := []refmodel.Element{refmodel.Reduce(1), refmodel.ReduceInt(-1), pair.X, refmodel.Reduce(7).Pow(uint64(i))}
		inputs = append(inputs, input{pair, twiddles[i%len(twiddles)]})
	}
	return inputs
}
