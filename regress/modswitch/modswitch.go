// Package modswitch is the suite of the switch from modulus q to 2N.
package modswitch

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb/spec"
)

var _ = Describe("modswitch", func() {
	for _, c := range []bench.Config{bench.Toy(), bench.Named("paper", 2, spec.Merge), bench.Named("large", 2, spec.Merge)} {
		Describe(c.Set, spec.Params(c.Set), spec.Tier(c.Tier), func() {
			bench.Unit[refmodel.Element]{
				Design: c.Design("modswitch", "N"),
				Model: func(x refmodel.Element) bench.Case {
					return bench.Case{In: bench.Words(x), Want: []uint64{uint64(c.Ring().ModSwitch(x))}}
				},
				Corners: func() []refmodel.Element { return corners(c) },
				Gen:     gens.ModSwitchInput(c.Ring()),
			}.Specs()
		})
	}
})

// corners returns the edge values, and both sides of the points (r + 1/2)·q/2N where the result steps.
func corners(c bench.Config) []refmodel.Element {
	inputs := gens.Edges()
	for _, r := range bench.CornerRotations(c) {
		step := uint64(2*r+1) * (refmodel.Q / uint64(4*c.Degree()))
		inputs = append(inputs, refmodel.Reduce(step-1), refmodel.Reduce(step), refmodel.Reduce(step+1))
	}
	return inputs
}
