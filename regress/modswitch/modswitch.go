// Package modswitch is the suite of the switch from modulus q to 2N.
package modswitch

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

var _ = Describe("modswitch", func() {
	for _, c := range []bench.Config{bench.Toy(), bench.Named("paper", 2, spec.Merge), bench.Named("large", 2, spec.Merge)} {
		Describe(c.Set, spec.Params(c.Set), spec.Tier(c.Tier), unit(c).Specs)
	}
	Describe("native", spec.Tier(spec.Merge), unit(bench.Toy().Native(false)).Specs)
	for _, n := range []int{4, 2048, 16384} {
		bench.Prove("equals its reference", "modswitch", bench.Parameters{"N": n, "Native": 1}, claims.ModSwitch)
	}
	degrees := []int{4, 8, 16, 32, 128, 256, 512, 2048, 4096, 8192} // all the others
	bench.Space{Values: map[string][]int{"N": degrees}}.Describe(0, func(c bench.Config) { unit(c).Brief() })
	for n := 4; n <= 16384; n *= 2 {
		bench.Prove("equals its reference", "modswitch", bench.Parameters{"N": n}, claims.ModSwitch)
	}
})

func unit(c bench.Config) bench.Unit[refmodel.Element] {
	gen := gens.ModSwitchInput(c.Ring())
	if c.Modulus() == refmodel.Native {
		gen = gens.Word(refmodel.Native)
	}
	return bench.Unit[refmodel.Element]{
		Design: c.Design("modswitch", "N", "Native"),
		Model: func(x refmodel.Element) bench.Case {
			switched := bench.Must(c.ModSwitch(slices.Repeat(refmodel.LWE{x}, c.LWEDim()+1)))
			return bench.Case{In: bench.Words(x), Want: []uint64{uint64(switched[0])}}
		},
		Corners: func() []refmodel.Element { return cornerInputs(c) },
		Gen:     gen,
	}
}

// cornerInputs returns the edge values, and both sides of the points where the result steps.
// Then come the inputs at which 2N·x + (q + 1)/2 is one bit from a multiple of q.
func cornerInputs(c bench.Config) []refmodel.Element {
	inputs := append(gens.EdgesOf(c.Modulus()), corners.Steps(c.Modulus(), c.Degree(), c.Lanes)...)
	inverse := refmodel.Reduce(uint64(2 * c.Degree())).Pow(refmodel.Q - 2)
	for _, remainder := range corners.AroundBound(refmodel.Q) {
		inputs = append(inputs, refmodel.Reduce(remainder).Sub(refmodel.Reduce(refmodel.Q/2+1)).Mul(inverse))
	}
	return inputs
}
