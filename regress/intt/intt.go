// Package intt is the suite of the inverse transform, which leaves out the factor 1/N.
package intt

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb/spec"
)

func unit(c bench.Config) bench.Unit[refmodel.Poly] {
	return bench.Unit[refmodel.Poly]{
		Design:  c.Design("intt", "N", "T"),
		Out:     bench.Port{Order: c.Strided()},
		Element: "coefficient",
		Model: func(slots refmodel.Poly) bench.Case {
			want := bench.Must(c.Ring().InverseNTTUnscaled(refmodel.NTTPoly(slots)))
			return bench.Case{In: slots.Words(), Want: want.Words()}
		},
		Corners: func() []refmodel.Poly { return corners.Polys(c.Degree()) },
		Gen:     gens.Poly(c.Ring()),
	}
}

var _ = Describe("intt", func() {
	bench.TransformShapes(unit)

	for _, c := range bench.Transforms(spec.Merge) {
		c.Describe(unit(c).Specs)
	}
})
