package unit

import (
	"slices"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// A Watcher samples a unit's ports at every rising edge, into a group.
// It drives nothing, so it sees every spec's stimulus alike.
type Watcher struct {
	*tb.Sim
	*coverage.Group

	Domain tb.Domain

	cycles, resets []func()
}

// Watch starts a watcher, once declare has given it its points.
func Watch(s *tb.Sim, domain tb.Domain, group string, declare func(*Watcher)) {
	w := &Watcher{Sim: s, Group: s.Cover(group), Domain: domain}
	declare(w)
	s.Start("coverage", func() {
		for {
			domain.Cycles(1)
			hooks := w.cycles
			if domain.InReset() {
				hooks = w.resets
			}
			for _, hook := range hooks {
				hook()
			}
		}
	})
}

// OnCycle calls f at each edge outside a reset.
func (w *Watcher) OnCycle(f func()) { w.cycles = append(w.cycles, f) }

// OnReset calls f at each edge in a reset, but for that of the power-up.
func (w *Watcher) OnReset(f func()) { w.resets = append(w.resets, f) }

// OnMove calls f as each beat of a stream moves.
func (w *Watcher) OnMove(port stream.Port, f func()) {
	w.OnCycle(func() {
		if port.Valid.Bool() && (port.Ready == nil || port.Ready.Bool()) {
			f()
		}
	})
}

// OnLast calls f with the last of every so many beats of a stream.
func (w *Watcher) OnLast(port stream.Port, beats func() int, f func()) {
	seen := 0
	w.OnReset(func() { seen = 0 })
	w.OnMove(port, func() {
		if seen = (seen + 1) % max(beats(), 1); seen == 0 {
			f()
		}
	})
}

// Cases adds a point with a bin for each name. Its sampler takes a condition for each.
func (w *Watcher) Cases(point string, names ...string) func(holds ...bool) {
	p := w.Point(point, coverage.Enum(names...)...)
	return func(holds ...bool) {
		if len(holds) != len(names) {
			w.Failf("%d conditions for the %d bins of %s", len(holds), len(names), point)
		}
		for i, hit := range holds {
			if hit {
				p.Sample(uint64(i))
			}
		}
	}
}

// The states of a stream in one cycle.
const (
	idle = iota
	moved
	stalled
	inReset
)

// Handshake covers a stream's handshakes, in a point of the given name. It leaves out
// the named bins, which the unit's design rules out.
func (w *Watcher) Handshake(point string, port stream.Port, impossible ...string) {
	bins := []coverage.Bin{coverage.Transition("withdrawn", stalled, idle).Illegal()}
	add := func(name string, states ...uint64) {
		if !slices.Contains(impossible, name) && (port.Ready != nil || states[0] != stalled) {
			bins = append(bins, coverage.Transition(name, states...))
		}
	}
	add("back to back", moved, moved)
	add("pauses", moved, idle)
	add("resumes", idle, moved)
	add("stalls", stalled, stalled)
	add("leaves a stall", stalled, moved)
	p := w.Point(point, bins...)
	w.OnReset(func() { p.Sample(inReset) })
	w.OnCycle(func() {
		switch {
		case !port.Valid.Bool():
			p.Sample(idle)
		case port.Ready == nil || port.Ready.Bool():
			p.Sample(moved)
		default:
			p.Sample(stalled)
		}
	})
}

// Pipeline covers two streams as "in" and "out", whose items have so many beats,
// and resets that come while items are between them.
func (w *Watcher) Pipeline(in, out stream.Port, inBeats, outBeats func() int) {
	w.Handshake("in", in)
	w.Handshake("out", out)
	inside, abandoned := 0, false
	reset := w.Cases("reset", "with work inside", "then a result")
	w.OnLast(in, inBeats, func() { inside++ })
	w.OnLast(out, outBeats, func() {
		reset(false, abandoned)
		inside, abandoned = inside-1, false
	})
	w.OnReset(func() {
		reset(inside > 0, false)
		inside, abandoned = 0, abandoned || inside > 0
	})
}
