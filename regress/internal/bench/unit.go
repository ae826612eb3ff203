package bench

import (
	"cmp"

	"github.com/leanovate/gopter"
	"github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/tb/unit"
)

// A Case is one input of a unit and the output that it must give, both in natural order.
type Case = unit.Case

// A Unit is a [unit.Harness] for a module with the usual ports, whose streams are "in" and "out".
type Unit[T any] struct {
	Design   tb.Design
	In, Out  Port
	Element  string
	Stalls   bool // its streams have a ready
	Patience int  // see [unit.Wiring]

	Model   func(T) Case
	Corners func() []T
	Gen     gopter.Gen
	Attach  func(*tb.Sim, tb.Domain) func(T)
}

func (u Unit[T]) harness() unit.Harness[T] {
	h := unit.Harness[T]{Model: u.Model, Gen: u.Gen, Corners: u.Corners, Element: u.Element, Attach: u.Attach, Wiring: unit.Wiring{
		Design: u.Design, Clock: "clk_i", Reset: "rst_ni", ActiveLow: true, Period: Period,
		In:               unit.Port{Valid: "in_valid_i", Data: u.In.data("in", "_i"), Side: u.In.Side, Order: u.In.Order.index(), WholeBeats: true},
		Out:              unit.Port{Valid: "out_valid_o", Data: u.Out.data("out", "_o"), Last: u.Out.Side, Order: u.Out.Order.index(), WholeBeats: true},
		LatencyParameter: "Latency", FullRate: true, Patience: u.Patience, Watch: watch,
	}}
	if u.Stalls {
		h.In.Ready, h.Out.Ready = "in_ready_o", "out_ready_i"
	}
	if order := cmp.Or(u.In.Order, u.Out.Order); order != (Order{}) { // items are polynomials, and slow
		h.Span = 200 + 8*order.degree/order.lanes
	}
	return h
}

// Start powers the unit up.
func (u Unit[T]) Start(s *tb.Sim) *unit.Rig[T] { return u.harness().Start(s) }

// Specs declares the specs that every such unit must pass.
func (u Unit[T]) Specs() { u.harness().Specs() }

// Brief declares one spec, for a shape that gets no more: the corner cases back to back, and then the first
// half of them with stalls.
func (u Unit[T]) Brief() {
	spec.It("has its results and its latency", u.Design, func(s *tb.Sim) {
		r, inputs := u.Start(s), u.Corners()
		r.Check(inputs...)
		latency, _ := r.Timing()
		Measured(s, "latency", latency, Stated(s, "Latency"))
		r.SetPace(stream.Bursts(s.Rand("gaps"), 2, 2), stream.Bursts(s.Rand("backpressure"), 6, 2))
		r.Check(inputs[:min(len(inputs)/2, 100)]...)
	})
}

// First returns u with only so many of its corner cases.
func (u Unit[T]) First(count int) Unit[T] {
	all := u.Corners
	u.Corners = func() []T { return all()[:count] }
	return u
}

// Binary describes a unit whose inputs are the two operands in_a_i and in_b_i.
func Binary(top string, model func(x, y refmodel.Element) refmodel.Element) Unit[gens.Pair] {
	return Unit[gens.Pair]{
		Design:  Design(top, nil),
		In:      Port{Data: []string{"in_a_i", "in_b_i"}},
		Model:   func(p gens.Pair) Case { return Case{In: Words(p.X, p.Y), Want: Words(model(p.X, p.Y))} },
		Corners: corners.Pairs,
		Gen:     gens.Operands(),
	}
}

// NativeBinary declares the specs of such a unit modulo 2^64, and its proof.
func NativeBinary(top string, model func(refmodel.Modulus, refmodel.Element, refmodel.Element) refmodel.Element, claim proof.Claim) {
	const m = refmodel.Native
	u, parameters := Binary(top, func(x, y refmodel.Element) refmodel.Element { return model(m, x, y) }), Parameters{"Native": 1}
	u.Design, u.Gen = Design(top, parameters), Struct[gens.Pair](gens.Word(m), gens.Word(m))
	u.Corners = func() []gens.Pair { return corners.PairsOf(m) }
	ginkgo.Describe("native", spec.Tier(spec.Merge), u.Specs)
	Prove("equals its reference", top, parameters, claim)
}
