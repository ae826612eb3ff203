package bench

import (
	"strings"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/unit"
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

// A Watcher is a [unit.Watcher] whose group has the unit's name, and which finds streams by their prefixes.
type Watcher struct {
	*unit.Watcher
	native bool
}

// watch attaches the unit's watcher, if coverage is being measured.
func watch(s *tb.Sim, domain tb.Domain) {
	if !s.Covering() {
		return
	}
	if top, _, _ := strings.Cut(s.String(), " "); covers[top] != nil {
		unit.Watch(s, domain, top, func(w *unit.Watcher) { covers[top](&Watcher{Watcher: w}) })
	}
}

func (w *Watcher) port(prefix string) stream.Port { return stream.Bind(w.Sim, w.Domain, prefix) }

func always(n int) func() int { return func() int { return n } }

// OnBeat calls f as each beat of a stream moves.
func (w *Watcher) OnBeat(prefix string, f func()) { w.OnMove(w.port(prefix), f) }

// OnItem calls f with the last of every so many beats of a stream.
func (w *Watcher) OnItem(prefix string, beats int, f func()) {
	w.OnLast(w.port(prefix), always(beats), f)
}

// Parameter covers the values of one of the unit's parameters.
func (w *Watcher) Parameter(name string, bins ...coverage.Bin) {
	w.Point(name, bins...).Sample(w.Signal(name).Uint())
}

// Stream covers a stream's handshakes, in a point of its name, but for the bins that the unit's design rules out.
func (w *Watcher) Stream(prefix string, impossible ...string) {
	w.Handshake(prefix, w.port(prefix), impossible...)
}

// Pipeline covers the streams "in" and "out", whose items have so many beats,
// and resets that come while items are between them.
func (w *Watcher) Pipeline(inBeats, outBeats int) {
	w.Watcher.Pipeline(w.port("in"), w.port("out"), always(inBeats), always(outBeats))
}
