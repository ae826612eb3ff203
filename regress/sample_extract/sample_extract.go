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
	// These are 0 without the parameter Several.
	Further, Stride int
}

var _ = Describe("sample_extract", func() {
	for _, c := range append(bench.Shapes(), bench.Named("paper", 32, spec.Merge)) {
		c.Describe(unit(c, cornerInputs).Specs)
	}
	for _, c := range bench.Natives() {
		c = c.Setting("Several", 1)
		c.Describe(unit(c, severalSamples).Specs)
	}
	bench.Space{
		Values: map[string][]int{"N": {4, 16, 64}, "T": bench.EveryT, "K": {1, 3}, "Depth": {1, 5}, "Native": {0, 1}, "Several": {0, 1}},
		More:   map[string][]int{"N": {8, 32, 128, 256, 2048}, "K": {2, 4}, "Depth": {2, 3, 4}},
		Valid:  bench.Legal,
	}.Describe(6, func(c bench.Config) { unit(c, eachBit).Brief() })
	bench.Shape{"N": 16384}.Describe(func(c bench.Config) { unit(c, eachBit).First(1).Brief() }) // the widest counters
})

func unit(c bench.Config, inputs func(bench.Config) []input) bench.Unit[input] {
	n, further, stride := c.Degree(), gen.Const(0), gen.Const(0)
	indices := n
	if c.Extra["Several"] == 1 {
		indices, further, stride = 2*n, gen.IntRange(0, 7), gen.IntRange(0, n-1)
	}
	return bench.Unit[input]{
		Design: c.Design("sample_extract", "N", "T", "K", "Native"),
		In:     bench.Port{Order: c.Strided(), Side: "in_index_i"},
		Out:    bench.Port{Side: map[bool]string{false: "out_last_o", true: "out_final_o"}[c.Extra["Several"] == 1]},
		Stalls: true,
		Model: func(in input) bench.Case {
			want := bench.Samples(c.Params, in.GLWE, in.Index, in.Further, in.Stride)
			return bench.Case{In: in.GLWE.Words(), Side: bench.Choice(c.Params, in.Index, in.Further, in.Stride), Want: want}
		},
		Corners: func() []input { return inputs(c) },
		Gen:     bench.Struct[input](gens.GLWE(c.Params), gen.IntRange(0, indices-1), further, stride),
	}
}

// eachBit extracts from a random ciphertext at each index that is all ones but for one bit.
func eachBit(c bench.Config) (inputs []input) {
	rng := rand.New(rand.NewPCG(1, 2))
	for bit := 1; bit < c.Degree(); bit *= 2 {
		in := input{GLWE: bench.RandomGLWE(c.Params, rng), Index: c.Degree() - 1 - bit}
		if c.Extra["Several"] == 1 {
			in.Further, in.Stride = 1+len(inputs)%2, bit
		}
		inputs = append(inputs, in)
	}
	return inputs
}

// corners extracts from the corner ciphertexts at the ends, and on both sides of a change of lane.
func cornerInputs(c bench.Config) (inputs []input) {
	beats := c.Degree() / c.Lanes
	for _, ciphertext := range corners.GLWEs(c.Params) {
		for _, index := range []int{0, 1, beats - 1, beats, c.Degree() - 1} {
			inputs = append(inputs, input{GLWE: ciphertext, Index: index})
		}
	}
	return inputs
}

// severalSamples adds each count of samples, with strides that stand still, change lane, and pass N and 2N.
func severalSamples(c bench.Config) []input {
	n, inputs := c.Degree(), cornerInputs(c)
	for further := range 8 {
		stride := []int{0, 1, n / c.Lanes, n - 1}[(further+1)%4]
		inputs = append(inputs, input{corners.GLWEs(c.Params)[further%2], []int{n - 1, 0, 2*n - 1}[further%3], further, stride})
	}
	return append(inputs, inputs[len(inputs)-1]) // The interval is that of the last two.
}
