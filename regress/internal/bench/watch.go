package bench

import (
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// covers holds what declares each unit's functional coverage, by its top module.
var covers = map[string]func(*Watcher){}

// Cover gives a unit its test plan and its functional coverage. Call it from init.
func Cover(unit, plan string, declare func(*Watcher)) {
	coverage.AddPlan("regress/"+unit+"/plan.toml", plan)
	covers[unit] = declare
}

// A Watcher samples a unit's ports at every rising edge, into a group of the
// unit's name. It drives nothing, so it sees every spec's stimulus alike.
type Watcher struct {
	*tb.Sim
	*coverage.Group

	domain         tb.Domain
	cycles, resets []func()
}

// watch attaches the unit's watcher, if coverage is being measured.
func watch(s *tb.Sim, domain tb.Domain) {
	if !s.Covering() {
		return
	}
	unit, _, _ := strings.Cut(s.String(), " ")
	declare := covers[unit]
	if declare == nil {
		return
	}
	w := &Watcher{Sim: s, Group: s.Cover(unit), domain: domain}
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

// OnBeat calls f as each beat of a stream moves.
func (w *Watcher) OnBeat(prefix string, f func()) {
	port := stream.Bind(w.Sim, w.domain, prefix)
	w.OnCycle(func() {
		if port.Valid.Bool() && (port.Ready == nil || port.Ready.Bool()) {
			f()
		}
	})
}

// OnItem calls f with the last of every so many beats of a stream.
func (w *Watcher) OnItem(prefix string, beats int, f func()) {
	seen := 0
	w.OnReset(func() { seen = 0 })
	w.OnBeat(prefix, func() {
		if seen = (seen + 1) % beats; seen == 0 {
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

// Parameter covers the values of one of the unit's parameters.
func (w *Watcher) Parameter(name string, bins ...coverage.Bin) {
	w.Point(name, bins...).Sample(w.Signal(name).Uint())
}

// The states of a stream in one cycle.
const (
	idle = iota
	moved
	stalled
	inReset
)

// Stream covers a stream's handshakes, in a point of its name. It leaves out
// the named bins, which the unit's design rules out.
func (w *Watcher) Stream(prefix string, impossible ...string) {
	port := stream.Bind(w.Sim, w.domain, prefix)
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
	p := w.Point(prefix, bins...)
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

// Pipeline covers the streams "in" and "out", whose items have so many beats,
// and resets that come while items are between them.
func (w *Watcher) Pipeline(inBeats, outBeats int) {
	w.Stream("in")
	w.Stream("out")
	inside, abandoned := 0, false
	reset := w.Cases("reset", "with work inside", "then a result")
	w.OnItem("in", inBeats, func() { inside++ })
	w.OnItem("out", outBeats, func() {
		reset(false, abandoned)
		inside, abandoned = inside-1, false
	})
	w.OnReset(func() {
		reset(inside > 0, false)
		inside, abandoned = 0, abandoned || inside > 0
	})
}
