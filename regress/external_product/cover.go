package externalproduct

import (
	_ "embed"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("external_product", plan, cover) }

func cover(w *bench.Watcher) {
	w.Pipeline(w.GLWEBeats(), w.GLWEBeats())
	w.Polynomials()
	w.Shape()
	w.Moduli()
	reads := w.Point("key reads",
		coverage.Transition("stop after one", last, none),
		coverage.Transition("go on to the next", last, within))
	read, beat, lastBeat := w.Signal("key_read_o"), w.Signal("key_beat_o"), uint64(w.GLWEBeats()-1)
	w.OnReset(func() { reads.Sample(inReset) })
	w.OnCycle(func() {
		switch {
		case !read.Bool():
			reads.Sample(none)
		case beat.Uint() == lastBeat:
			reads.Sample(last)
		default:
			reads.Sample(within)
		}
	})
}

// What the key port reads in a cycle.
const (
	none = iota
	within
	last
	inReset
)
