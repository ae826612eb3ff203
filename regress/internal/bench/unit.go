package bench

import (
	"cmp"

	"github.com/leanovate/gopter"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/vpi"
)

// A Case is one input of a unit and the output that it must give, both in natural order.
type Case struct {
	In, Want         []uint64
	InSide, WantSide uint64 // see Port.Side
}

// A Unit describes a module that turns each item on its "in" stream into one
// on its "out" stream. T is the model's idea of an input.
type Unit[T any] struct {
	Design  tb.Design
	In, Out Port
	Element string // what a word of an output is called; default "word"
	Stalls  bool   // its output has a ready

	Model   func(T) Case
	Corners func() []T
	Gen     gopter.Gen // of T

	// Attach, if set, starts a model of what else the unit is wired to, and
	// returns a function that hears of each input as it is queued.
	Attach func(*tb.Sim, tb.Domain) func(T)
}

// A Rig is a Unit in a simulation.
type Rig[T any] struct {
	In  *Source
	Out *Collector

	unit   Unit[T]
	domain tb.Domain
	queued func(T)
	beats  int // of an input or an output, whichever has more
}

// Start powers the unit up.
func (u Unit[T]) Start(s *tb.Sim) *Rig[T] {
	u.In.Prefix, u.Out.Prefix = "in", "out"
	r := &Rig[T]{unit: u, domain: PowerUp(s), queued: func(T) {}}
	r.In = u.In.Source(s, r.domain)
	r.Out = u.Out.Collector(s, r.domain, cmp.Or(u.Element, "word"))
	if u.Attach != nil {
		r.queued = u.Attach(s, r.domain)
	}
	return r
}

// send queues inputs, and expects what the model makes of them.
func (r *Rig[T]) send(inputs []T) {
	for _, input := range inputs {
		c := r.unit.Model(input)
		r.queued(input)
		r.Out.Expect(c.Want, c.WantSide)
		r.beats = max(r.In.SendItem(c.In, c.InSide), len(c.Want)/r.Out.BeatWords)
	}
}

// Check runs inputs through the unit, compares every output with the model's, and returns the last.
func (r *Rig[T]) Check(inputs ...T) []uint64 {
	r.send(inputs)
	r.Out.Drain()
	return r.Out.Got
}

// Timing returns the cycles from the first beat in to the first beat out, and
// the most cycles between two outputs' first beats.
func (r *Rig[T]) Timing() (latency, interval int) {
	for i, start := range r.Out.Starts[1:] {
		interval = max(interval, int(start-r.Out.Starts[i]))
	}
	return int(r.Out.Starts[0] - r.In.Starts[0]), interval
}

// Specs declares the specs that every such unit must pass.
func (u Unit[T]) Specs() {
	spec.It("computes the corner cases back to back, at its stated latency", u.Design, func(s *tb.Sim) {
		r := u.Start(s)
		r.Check(u.Corners()...)
		latency, interval := r.Timing()
		Measured(s, "latency", latency, Stated(s, "Latency"))
		Measured(s, "interval", interval, r.beats)
	})

	spec.It("tolerates stalls", u.Design, func(s *tb.Sim) {
		r := u.Start(s)
		r.In.SetPace(stream.Bursts(s.Rand("gaps"), 6, 4))
		r.Out.SetPace(stream.Bursts(s.Rand("backpressure"), 6, 4))
		r.Check(u.Corners()...)
	})

	spec.It("recovers from a reset in mid-stream", u.Design, func(s *tb.Sim) {
		r, corners, latency := u.Start(s), u.Corners(), Stated(s, "Latency")
		for _, cycles := range []int{2 + s.Rand("reset").IntN(latency), latency + 3} { // filling, and full
			r.send(corners)
			r.domain.Cycles(cycles)
			r.Out.Reset()
			r.Check(corners[1], corners[0])
		}
	})

	u.property("matches the model", 20, 3)
	u.property("matches the model at length", 100, 6, spec.Tier(spec.Nightly), spec.On(vpi.Verilator))
}

// Brief declares one spec, for a shape that gets no more: the corner cases back to back, and then the first
// half of them with stalls.
func (u Unit[T]) Brief() {
	spec.It("has its results and its latency", u.Design, func(s *tb.Sim) {
		r, corners := u.Start(s), u.Corners()
		r.Check(corners...)
		latency, _ := r.Timing()
		Measured(s, "latency", latency, Stated(s, "Latency"))
		r.In.SetPace(stream.Bursts(s.Rand("gaps"), 2, 2))
		r.Out.SetPace(stream.Bursts(s.Rand("backpressure"), 6, 2))
		r.Check(corners[:min(len(corners)/2, 100)]...)
	})
}

// First returns u with only so many of its corner cases.
func (u Unit[T]) First(count int) Unit[T] {
	all := u.Corners
	u.Corners = func() []T { return all()[:count] }
	return u
}

// property declares a spec on runs of generated inputs, with their gaps, stalls and resets.
func (u Unit[T]) property(text string, trials, polys int, decorators ...any) {
	timing := Timing{Streams: []string{"in"}, Horizon: 16, Most: 100}
	if u.Stalls {
		timing.Streams = append(timing.Streams, "out")
	}
	if order := cmp.Or(u.In.Order, u.Out.Order); order != (Order{}) { // items are polynomials, and slow
		timing.Horizon, timing.Most, trials = 200+8*order.degree/order.lanes, polys+1, trials/4
	}
	spec.Property(text, u.Design, Transactions[T](u.Gen, timing), func(s *tb.Sim, run []Transaction[T]) {
		r := u.Start(s)
		Player[T]{
			Domain: r.domain, Streams: map[string]func(stream.Pace){"in": r.In.SetPace, "out": r.Out.SetPace},
			Send: func(input T) { r.send([]T{input}) }, Taken: r.In.Drain, Patience: 1000 + 100*timing.Horizon,
			Reset: r.Out.Reset, Drain: r.Out.Drain,
		}.Play(s, run)
	}, append(decorators, spec.Trials(trials))...)
}

// Binary describes a unit whose inputs are the two operands in_a_i and in_b_i.
func Binary(top string, model func(x, y refmodel.Element) refmodel.Element) Unit[gens.Pair] {
	return Unit[gens.Pair]{
		Design:  Design(top, nil),
		In:      Port{Data: []string{"in_a_i", "in_b_i"}},
		Model:   func(p gens.Pair) Case { return Case{In: Words(p.X, p.Y), Want: Words(model(p.X, p.Y))} },
		Corners: EdgePairs,
		Gen:     gens.Operands(),
	}
}
