// Package ntt is the suite of the forward transform.
package ntt

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/internal/tfhe/knownanswers"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

func unit(c bench.Config) bench.Unit[refmodel.Poly] {
	return bench.Unit[refmodel.Poly]{
		Design:  c.Design("ntt", "N", "T"),
		In:      bench.Port{Order: c.Strided()},
		Element: "coefficient",
		Model: func(f refmodel.Poly) bench.Case {
			return bench.Case{In: f.Words(), Want: bench.Must(c.Ring().NTT(f)).Words()}
		},
		Corners: func() []refmodel.Poly { return corners.Polys(c.Degree()) },
		Gen:     gens.Poly(c.Ring()),
	}
}

var _ = Describe("ntt", func() {
	bench.TransformShapes(unit)
	bench.Shape{"N": 4096}.Describe(func(c bench.Config) { unit(c).First(1).Brief() }) // the least N with a second twist
	bench.MemoryBudget(unit(bench.Toy()).Design)

	for _, c := range bench.Transforms(spec.Smoke) {
		c.Describe(func() {
			unit := unit(c)
			unit.Specs()

			if c.Set == "toy" || c.Set == "paper" {
				spec.It("reproduces the known answer", unit.Design, func(s *tb.Sim) {
					got := unit.Start(s).Check(knownanswers.Poly(c.Params))
					Expect(knownanswers.Check(c.Set, knownanswers.NTT, got)).To(Succeed())
				})
			}

			if c.Set == "paper" {
				spec.It("takes a polynomial every 512 cycles, with at most 700 from first in to first out", unit.Design, func(s *tb.Sim) {
					r := unit.Start(s)
					r.Check(unit.Corners()...)
					latency, interval := r.Timing()
					bench.Measured(s, "interval", interval, 512)
					s.Metric("latency", float64(latency))
					Expect(latency).To(BeNumerically("<=", 700), "cycles from first in to first out")
				})
			}
		})
	}
})
