// Package decompose is the suite of the signed gadget decomposition.
package decompose

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb/spec"
)

var _ = Describe("decompose", func() {
	specs(10, 2, spec.Smoke)
	specs(2, 8, spec.Smoke) // Two digits of exactly B/2 in a row need a third level.
	for _, g := range [][2]int{{23, 1}, {6, 5}, {21, 3}, {1, 4}} {
		specs(g[0], g[1], spec.Merge)
	}
	bench.Space{
		Values: map[string][]int{"BaseLog": {1, 3, 31, 63}, "Levels": {1, 2, 21}},
		More:   map[string][]int{"BaseLog": {2, 4, 7, 9, 15, 16, 32}, "Levels": {3, 4, 7, 9, 31, 63}},
		Valid:  bench.Legal,
	}.Describe(6, func(c bench.Config) { unit(c.Gadget()).Brief() })
})

func specs(baseLog, levels int, tier spec.Level) {
	gadget := bench.Must(refmodel.NewGadget(baseLog, levels))
	Describe(gadget.String(), spec.Tier(tier), unit(gadget).Specs)
}

func unit(gadget refmodel.Gadget) bench.Unit[refmodel.Element] {
	return bench.Unit[refmodel.Element]{
		Design:  bench.Design("decompose", bench.Parameters{"BaseLog": gadget.BaseLog(), "Levels": gadget.Levels()}),
		Element: "digit",
		Model: func(x refmodel.Element) bench.Case {
			c := bench.Case{In: bench.Words(x)}
			for _, digit := range gadget.Decompose(x) {
				c.Want = append(c.Want, refmodel.ReduceInt(digit).Uint64())
			}
			return c
		},
		Corners: func() []refmodel.Element { return append(corners(gadget), bounds(gadget)...) },
		Gen:     gens.DecomposeInput(gadget),
	}
}

// bounds returns what is one bit from the least negative input, and at each level, a digit of B/2 with one bit
// flipped in it or in the digit above it.
func bounds(gadget refmodel.Gadget) (inputs []refmodel.Element) {
	for _, x := range bench.AroundBound(refmodel.Q/2 + 1) {
		inputs = append(inputs, refmodel.Reduce(x))
	}
	baseLog := gadget.BaseLog()
	halves := uint64(1)<<(baseLog-1) | 1<<(2*baseLog-1)
	for _, weight := range gadget.Weights() {
		for bit := range 2 * baseLog {
			for _, digits := range []uint64{halves, halves - 1<<baseLog} {
				inputs = append(inputs, refmodel.Reduce((digits^1<<bit)*weight.Uint64()%(1<<63)))
			}
		}
	}
	return inputs
}

// corners returns the edge values and, in both signs, each side of every tie:
// half a weight, with the digit above it 0, B/2 − 1, B/2 or B − 1.
func corners(gadget refmodel.Gadget) []refmodel.Element {
	inputs := gens.Edges()
	half := uint64(1) << (gadget.BaseLog() - 1)
	for _, weight := range gadget.Weights() {
		for _, above := range []uint64{0, half - 1, half, 2*half - 1} {
			tie := above*weight.Uint64() + weight.Uint64()/2
			for _, x := range []uint64{tie - 1, tie, tie + gadget.Weights()[0].Uint64(), tie - gadget.Weights()[0].Uint64()} {
				inputs = append(inputs, refmodel.Reduce(x), refmodel.Reduce(x).Neg())
			}
		}
	}
	return inputs
}
