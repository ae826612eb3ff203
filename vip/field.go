package vip

import (
	"github.com/toroid-hdl/toroid/internal/tfhe/classes"
	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	engine "github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

// Reduction is the suite of x mod q, for any x of 128 bits. The input is x as one signal, or as its low half and
// then its high half.
type Reduction struct {
	Wiring
	Results Form
}

// Specs declares the suite.
func (r Reduction) Specs() {
	s := suite{Wiring: r.Wiring, kind: "Reduction", form: r.Results, element: "result"}
	if !s.accepts(require(r.In.Width == 0 || r.In.Width == 64, "In has a Width of %d: leave it out, as the input is two halves of 64 bits", r.In.Width)) {
		return
	}
	declare(s, gens.ReductionInput(), corners.Reduction, func(w *engine.Watcher) func(gens.Uint128) item {
		input, results := classes.ReductionInput(w), w.Point("result", classes.Elements()...)
		return func(x gens.Uint128) item {
			want := refmodel.Reduce128(x.Hi, x.Lo)
			it := s.equal([]uint64{x.Lo, x.Hi}, want)
			it.cover = func() { input(x.Hi, x.Lo); results.Sample(want.Uint64()) }
			return it
		}
	})
}

// Multiplication is the suite of a·b mod q. The input is a and then b.
type Multiplication struct {
	Wiring
	Results Form
	// AnyOperands is set if the operands may be any 64 bits, and need not be below q.
	AnyOperands bool
}

// Specs declares the suite.
func (m Multiplication) Specs() {
	s := suite{Wiring: m.Wiring, kind: "Multiplication", form: m.Results, element: "result"}
	if !s.accepts() {
		return
	}
	declare(s, gens.Operands(), corners.Pairs, func(w *engine.Watcher) func(gens.Pair) item {
		operands, results := classes.Operands(w, classes.Factors()), w.Point("result", classes.Elements()...)
		return func(p gens.Pair) item {
			a, b, want := p.X.Uint64(), p.Y.Uint64(), p.X.Mul(p.Y)
			it := s.equal([]uint64{a, b}, want)
			it.cover = func() { operands.Sample(a, b); results.Sample(want.Uint64()) }
			return it
		}
	})
	if !m.AnyOperands {
		return
	}
	h := harness(s, "operands", func(w *engine.Watcher) func([2]uint64) item {
		unreduced := classes.Unreduced(w)
		return func(x [2]uint64) item {
			it := s.equal(x[:], refmodel.Reduce(x[0]).Mul(refmodel.Reduce(x[1])))
			it.cover = func() { unreduced(x[0], x[1]) }
			return it
		}
	})
	spec.It("takes operands that are not reduced", m.Design, func(sim *tb.Sim) { h.Start(sim).Check(corners.UnreducedPairs()...) })
}
