// Package sampleextract is the suite of the sample extraction.
package sampleextract

import (
	"math/rand/v2"

	"github.com/leanovate/gopter/gen"
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb/spec"
)

type input struct {
	GLWE  refmodel.GLWE
	Index int
}

var _ = Describe("sample_extract", func() {
	for _, c := range append(bench.Shapes(), bench.Named("paper", 32, spec.Merge)) {
		c.Describe(unit(c, cornerInputs).Specs)
	}
	bench.Space{
		Values: map[string][]int{"N": {4, 16, 64}, "T": bench.EveryT, "K": {1, 3}, "Depth": {1, 5}},
		More:   map[string][]int{"N": {8, 32, 128, 256, 2048}, "K": {2, 4}, "Depth": {2, 3, 4}},
		Valid:  bench.Legal,
	}.Describe(6, func(c bench.Config) { unit(c, eachBit).Brief() })
	bench.Shape{"N": 16384}.Describe(func(c bench.Config) { unit(c, eachBit).First(1).Brief() }) // the widest counters
})

func unit(c bench.Config, inputs func(bench.Config) []input) bench.Unit[input] {
	return bench.Unit[input]{
		Design: c.Design("sample_extract", "N", "T", "K"),
		In:     bench.Port{Order: c.Strided(), Side: "in_index_i"},
		Out:    bench.Port{Side: "out_last_o"},
		Stalls: true,
		Model: func(in input) bench.Case {
			want := bench.Must(in.GLWE.Extract(in.Index))
			return bench.Case{In: in.GLWE.Words(), Side: uint64(in.Index), Want: want.Words()}
		},
		Corners: func() []input { return inputs(c) },
		Gen:     bench.Struct[input](gens.GLWE(c.Params), gen.IntRange(0, c.Degree()-1)),
	}
}

// eachBit extracts from a random ciphertext at each index that is all ones but for one bit.
func eachBit(c bench.Config) (inputs []input) {
	rng := rand.New(rand.NewPCG(1, 2))
	for bit := 1; bit < c.Degree(); bit *= 2 {
		inputs = append(inputs, input{bench.RandomGLWE(c.Params, rng), c.Degree() - 1 - bit})
	}
	return inputs
}

// corners extracts from the corner ciphertexts at the ends, and on both sides of a change of lane.
func cornerInputs(c bench.Config) (inputs []input) {
	beats := c.Degree() / c.Lanes
	for _, ciphertext := range corners.GLWEs(c.Params) {
		for _, index := range []int{0, 1, beats - 1, beats, c.Degree() - 1} {
			inputs = append(inputs, input{ciphertext, index})
		}
	}
	return inputs
}
