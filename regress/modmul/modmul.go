// Package modmul is the suite of the modular multiplier.
package modmul

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/claims"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

var _ = Describe("modmul", func() {
	unit := bench.Binary("modmul", refmodel.Element.Mul)
	unit.Specs()

	spec.It("takes operands that are not reduced", unit.Design, func(s *tb.Sim) {
		r := bench.Unit[[2]uint64]{In: unit.In, Model: func(x [2]uint64) bench.Case {
			return bench.Case{In: x[:], Want: bench.Words(refmodel.Reduce(x[0]).Mul(refmodel.Reduce(x[1])))}
		}}.Start(s)
		r.Check(corners.UnreducedPairs()...)
	})
	bench.Prove("equals its reference", "modmul", nil, claims.ModMul)
	bench.NativeBinary("modmul", refmodel.Modulus.Mul, claims.ModMul)
})
