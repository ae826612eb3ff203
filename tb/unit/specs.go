package unit

import (
	"cmp"
	"fmt"
	"math/rand"
	"slices"

	"github.com/leanovate/gopter"

	engine "github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/vpi"
)

const usualSpan = 16

// Specs declares the suite. Call it in a Describe of its own, whose decorators then apply to every spec.
func (h Harness[T]) Specs() {
	if h.Gen == nil {
		spec.Refuse(fmt.Errorf("the harness of %s needs a Gen", h.Design.Top))
		return
	}
	spec.It("computes the corner cases back to back, at its stated latency", h.Design, func(s *tb.Sim) {
		r := h.Start(s)
		r.Check(h.corners(s)...)
		latency, interval := r.Timing()
		record := func(metric string, got, want int, promised bool) {
			if promised {
				engine.Measured(s, metric, got, want)
			} else {
				s.Metric(metric, float64(got))
			}
		}
		record("latency", latency, r.stated, r.stated >= 0)
		record("interval", interval, max(r.beats[0], r.beats[1]), h.FullRate)
	})

	spec.It("tolerates stalls", h.Design, func(s *tb.Sim) {
		r := h.Start(s)
		r.SetPace(stream.Bursts(s.Rand("gaps"), 6, 4), stream.Bursts(s.Rand("backpressure"), 6, 4))
		r.Check(h.corners(s)...)
		if h.backsUp() { // It must lose nothing when it is full, nor while it hovers there.
			next := h.generator(s)
			taken := r.fill(next)
			s.Metric("capacity", float64(taken))
			r.SetPace(nil, stream.Bursts(s.Rand("backpressure"), 2, 4))
			for range min(taken, usualSpan) {
				r.send(next())
			}
			r.Check()
		}
	})

	spec.It("recovers from a reset in mid-stream", h.Design, func(s *tb.Sim) {
		r, corners := h.Start(s), h.corners(s)
		latency := r.stated
		if latency < 0 {
			r.Check(corners[0])
			latency, _ = r.Timing()
		}
		resetAfter := func(cycles int) {
			r.domain.Cycles(cycles)
			r.out.Reset()
			r.SetPace(nil, nil)
			r.Check(corners[1], corners[0])
		}
		for _, cycles := range []int{2 + s.Rand("reset").IntN(max(latency, 1)), latency + 3} { // filling, and in full flow
			r.send(corners...)
			resetAfter(cycles)
		}
		if h.backsUp() { // It then has work even in the stages that an item only passes through.
			r.fill(h.generator(s))
			resetAfter(0)
		} else if h.Out.Ready != "" {
			r.SetPace(nil, func() bool { return false })
			r.send(corners...)
			resetAfter(2*latency + 3)
		}
	})

	h.property("matches the model", 20, 4)
	h.property("matches the model at length", 100, 7, spec.Tier(spec.Nightly), spec.On(vpi.Simulators()[0]))
}

func (h Harness[T]) backsUp() bool { return h.In.Ready != "" && h.Out.Ready != "" }

// corners returns the corner cases, and then generated values until there are enough to fill a pipeline and stall it.
func (h Harness[T]) corners(s *tb.Sim) (inputs []T) {
	if h.Corners != nil {
		inputs = slices.Clip(h.Corners())
	}
	enough := 40
	if h.Span > usualSpan {
		enough = 3
	}
	for next := h.generator(s); len(inputs) < enough; {
		inputs = append(inputs, next())
	}
	return inputs
}

func (h Harness[T]) generator(s *tb.Sim) func() T {
	const maxDiscards = 100
	parameters := &gopter.GenParameters{MinSize: 1, MaxSize: 100, Rng: rand.New(rand.NewSource(s.Rand("inputs").Int64()))}
	return func() T {
		result := engine.Retrieve(h.Gen, parameters, maxDiscards)
		if result == nil {
			s.Failf("the generator discarded %d values in a row: package draw makes constrained values without discarding any", maxDiscards)
		}
		input, ok := result.Result.(T)
		if !ok {
			s.Failf("the generator gives %T, and the model takes %T", result.Result, input)
		}
		return input
	}
}

// property declares a spec on runs of generated inputs, with their gaps, stalls and resets. Long items come so many to a run.
func (h Harness[T]) property(text string, trials, longItems int, decorators ...any) {
	timing := engine.Timing{Streams: []string{"in"}, Horizon: cmp.Or(max(h.Span, 0), usualSpan), Most: 100}
	if h.Out.Ready != "" {
		timing.Streams = append(timing.Streams, "out")
	}
	if h.Span > usualSpan {
		timing.Most, trials = longItems, trials/4
	}
	spec.Property(text, h.Design, engine.Transactions[T](h.Gen, timing), func(s *tb.Sim, run []engine.Transaction[T]) {
		r := h.Start(s)
		engine.Player[T]{
			Domain: r.domain, Streams: map[string]func(stream.Pace){"in": r.in.SetPace, "out": r.out.SetPace},
			Send: func(input T) { r.send(input) }, Taken: r.in.Drain, Patience: r.out.Patience + 100*timing.Horizon,
			Reset: r.out.Reset, Drain: r.out.Drain,
		}.Play(s, run)
	}, append(decorators, spec.Trials(trials))...)
}
