// Package intt is the suite of the inverse transform, which leaves out the factor 1/N.
package intt

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb/spec"
)

var _ = Describe("intt", func() {
	for _, c := range append(bench.Shapes(), bench.Named("paper", 2, spec.Merge), bench.Named("large", 8, spec.Nightly)) {
		c.Describe(func() {
			bench.Unit[refmodel.Poly]{
				Design:  c.Design("intt", "N", "T"),
				Out:     bench.Port{Order: c.Strided()},
				Element: "coefficient",
				Model: func(slots refmodel.Poly) bench.Case {
					want := bench.Must(c.Ring().InverseNTTUnscaled(refmodel.NTTPoly(slots)))
					return bench.Case{In: slots.Words(), Want: want.Words()}
				},
				Corners: func() []refmodel.Poly { return bench.CornerPolys(c.Degree()) },
				Gen:     gens.Poly(c.Ring()),
			}.Specs()
		})
	}
})
