// Package decompose is the suite of the signed gadget decomposition.
package decompose

import (
	"slices"

	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/claims"
	"github.com/toroid-hdl/toroid/tb/spec"
)

var _ = Describe("decompose", func() {
	specs(10, 2, spec.Smoke)
	specs(2, 8, spec.Smoke) // Two digits of exactly B/2 in a row need a third level.
	for _, g := range [][2]int{{23, 1}, {6, 5}, {21, 3}, {1, 4}} {
		specs(g[0], g[1], spec.Merge)
	}
	Describe("native", func() {
		Describe("23x1", unit(refmodel.TFHERS().Gadget()).Specs)
		Describe("4x4, with native digits", spec.Tier(spec.Merge), digitsModulo(refmodel.Native, refmodel.TFHERS().SwitchGadget()).Specs)
	})
	bench.Space{
		Values: map[string][]int{"BaseLog": {1, 3, 31, 63}, "Levels": {1, 2, 21}, "Native": {0, 1}},
		More:   map[string][]int{"BaseLog": {2, 4, 7, 9, 15, 16, 32}, "Levels": {3, 4, 7, 9, 31, 63}},
		Valid:  bench.Legal,
	}.Describe(6, func(c bench.Config) { unit(c.Gadget()).Brief() })
	for _, gadget := range namedGadgets() {
		bench.Prove("equals its reference", "decompose", parameters(gadget), claims.Decompose)
	}
	bench.Prove("equals its reference", "decompose", digitsModulo(refmodel.Native, refmodel.TFHERS().SwitchGadget()).Design.Parameters, claims.Decompose)
})

// namedGadgets returns those of the named sets' bootstraps and key switches, each once.
func namedGadgets() (gadgets []refmodel.Gadget) {
	for _, p := range []refmodel.Params{refmodel.Toy(), refmodel.Paper(), refmodel.Large(), refmodel.Std128(), refmodel.TFHERS()} {
		for _, gadget := range []refmodel.Gadget{p.Gadget(), p.SwitchGadget()} {
			if !slices.Contains(gadgets, gadget) {
				gadgets = append(gadgets, gadget)
			}
		}
	}
	return gadgets
}

func parameters(gadget refmodel.Gadget) bench.Parameters {
	chosen := bench.Parameters{"BaseLog": gadget.BaseLog(), "Levels": gadget.Levels()}
	if gadget.Modulus() == refmodel.Native {
		chosen["Native"] = 1
	}
	return chosen
}

func specs(baseLog, levels int, tier spec.Level) {
	gadget := bench.Must(refmodel.NewGadget(baseLog, levels))
	Describe(gadget.String(), spec.Tier(tier), unit(gadget).Specs)
}

func unit(gadget refmodel.Gadget) bench.Unit[refmodel.Element] {
	return digitsModulo(refmodel.Prime, gadget)
}

func digitsModulo(m refmodel.Modulus, gadget refmodel.Gadget) bench.Unit[refmodel.Element] {
	chosen := parameters(gadget)
	if m == refmodel.Native {
		chosen["NativeDigits"] = 1
	}
	return bench.Unit[refmodel.Element]{
		Design:  bench.Design("decompose", chosen),
		Element: "digit",
		Model: func(x refmodel.Element) bench.Case {
			c := bench.Case{In: bench.Words(x)}
			for _, digit := range gadget.Decompose(x) {
				c.Want = append(c.Want, m.ReduceInt(digit).Uint64())
			}
			return c
		},
		Corners: func() []refmodel.Element { return corners.Decomposition(gadget) },
		Gen:     gens.DecomposeInput(gadget),
	}
}
