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
})

func specs(baseLog, levels int, tier spec.Level) {
	gadget := bench.Must(refmodel.NewGadget(baseLog, levels))
	Describe(gadget.String(), spec.Tier(tier), func() {
		bench.Unit[refmodel.Element]{
			Design:  bench.Design("decompose", bench.Parameters{"BaseLog": baseLog, "Levels": levels}),
			Element: "digit",
			Model: func(x refmodel.Element) bench.Case {
				c := bench.Case{In: bench.Words(x)}
				for _, digit := range gadget.Decompose(x) {
					c.Want = append(c.Want, refmodel.ReduceInt(digit).Uint64())
				}
				return c
			},
			Corners: func() []refmodel.Element { return corners(gadget) },
			Gen:     gens.DecomposeInput(gadget),
		}.Specs()
	})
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
