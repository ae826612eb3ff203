package unit

import (
	"cmp"

	engine "github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// Rig is a [Harness] in a simulation, for specs of your own.
type Rig[T any] struct {
	sim     *tb.Sim
	harness Harness[T]
	domain  tb.Domain
	in      *engine.Source
	out     *engine.Collector
	queued  func(T)
	stated  int    // The latency, or -1.
	beats   [2]int // Of the latest input and output.
}

// Start starts the clock and the streams' models, and resets the design.
func (h Harness[T]) Start(s *tb.Sim) *Rig[T] {
	if h.Model == nil || h.Clock == "" || h.Reset == "" || h.In.Valid == "" || h.Out.Valid == "" || len(h.In.Data) == 0 || len(h.Out.Data) == 0 {
		s.Failf("a unit's harness needs a Model, a Clock and a Reset, and for both In and Out a Valid and Data")
	}
	if min(h.ResetCycles, h.Latency, h.Patience, h.Span, h.In.Width, h.Out.Width) < 0 || h.Out.Side != "" {
		s.Failf("a unit's harness has a negative count, or a Side on its output")
	}
	r := &Rig[T]{sim: s, harness: h, domain: tb.Domain{Clock: s.Signal(h.Clock), Reset: tb.ActiveHigh(s.Signal(h.Reset))}}
	if h.ActiveLow {
		r.domain.Reset = tb.ActiveLow(s.Signal(h.Reset))
	}
	patience := 10_000
	if r.stated = h.stated(s); r.stated >= 0 {
		patience = engine.Patience(r.stated)
	}
	s.StartClock(r.domain.Clock, cmp.Or(h.Period, 10*tb.NS))
	in, out := h.In.bind(s, r.domain), h.Out.bind(s, r.domain)
	r.in, r.out = in.Source(s), out.Collector(s, cmp.Or(h.Element, "word"), cmp.Or(h.Patience, patience))
	r.out.ResetCycles = max(h.ResetCycles, 1)
	if h.Setup != nil {
		h.Setup(s, r.domain)
	}
	r.domain.ApplyReset(r.out.ResetCycles)
	if h.Watch != nil {
		h.Watch(s, r.domain)
	} else if s.Covering() {
		engine.Watch(s, r.domain, h.Design.Top+" handshake", func(w *engine.Watcher) {
			w.Pipeline(in.Stream, out.Stream, func() int { return r.beats[0] }, func() int { return r.beats[1] })
		})
	}
	if h.Attach != nil {
		r.queued = h.Attach(s, r.domain)
	}
	return r
}

func (w Wiring) stated(s *tb.Sim) int {
	switch {
	case w.LatencyParameter != "":
		return int(s.Signal(w.LatencyParameter).Uint())
	case w.Latency > 0:
		return w.Latency
	}
	return -1
}

func (p Port) bind(s *tb.Sim, domain tb.Domain) engine.Port {
	optional := func(path string) *tb.Signal {
		if path == "" {
			return nil
		}
		return s.Signal(path)
	}
	bound := engine.Port{
		Stream: stream.Port{Domain: domain, Valid: s.Signal(p.Valid), Ready: optional(p.Ready)},
		Last:   optional(p.Last), Side: optional(p.Side), Order: p.Order, Width: p.Width, Padded: !p.WholeBeats,
	}
	for _, g := range []*tb.Signal{bound.Last, bound.Side} {
		if g != nil {
			bound.Stream.Data = append(bound.Stream.Data, g)
		}
	}
	for _, path := range p.Data {
		g := engine.Signal(s, path)
		bound.Stream.Data, bound.Data = append(bound.Stream.Data, g), append(bound.Data, engine.Lanes(s, g, p.Width)...)
	}
	return bound
}

// Domain returns the design's clock and reset.
func (r *Rig[T]) Domain() tb.Domain { return r.domain }

// SetPace sets the gaps before the input's beats, and the backpressure on the output if that has a ready.
func (r *Rig[T]) SetPace(in, out stream.Pace) {
	r.in.SetPace(in)
	r.out.SetPace(out)
}

// send queues inputs, and expects what the model makes of them.
func (r *Rig[T]) send(inputs ...T) {
	for _, input := range inputs {
		c := r.harness.Model(input)
		if len(c.In) == 0 || len(c.Want) == 0 {
			r.sim.Failf("the model gives no In or no Want for %+v", input)
		}
		if r.queued != nil {
			r.queued(input)
		}
		if c.Judge == nil {
			r.out.Expect(c.Want, 0)
		} else {
			r.out.ExpectUncompared(len(c.Want), 0, func(got []uint64) {
				if err := c.Judge(got); err != nil {
					r.sim.Failf("output %d: %v", len(r.out.Starts)-1, err)
				}
			})
		}
		r.beats = [2]int{r.in.SendItem(c.In, c.Side), (len(c.Want) + r.out.BeatWords - 1) / r.out.BeatWords}
	}
}

// fill sends inputs to a design whose output is blocked, until it takes no more, and returns how many it took.
// An item must have gone through before.
func (r *Rig[T]) fill(next func() T) int {
	latency, _ := r.Timing()
	return engine.Fill(r.sim, r.in, r.out, latency+r.beats[0]+r.beats[1]+usualSpan, func() { r.send(next()) })
}

// Check runs inputs through the design, compares every output with the model's, and returns the last.
func (r *Rig[T]) Check(inputs ...T) []uint64 {
	r.send(inputs...)
	r.out.Drain()
	return r.out.Got
}

// Timing returns the cycles from the first beat in to the first beat out, and the most cycles between
// two outputs' first beats. It is for use after the first Check.
func (r *Rig[T]) Timing() (latency, interval int) {
	starts := r.out.Starts
	if len(starts) == 0 || len(r.in.Starts) == 0 {
		r.sim.Failf("no item has gone through the design, so it has no timing yet")
	}
	for i, start := range starts[1:] {
		interval = max(interval, int(start-starts[i]))
	}
	return int(starts[0] - r.in.Starts[0]), interval
}
