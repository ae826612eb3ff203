package tb

import "github.com/toroid-hdl/toroid/vpi"

// Reset is a reset signal and the level that asserts it. The zero Reset is none.
type Reset struct {
	signal *Signal
	level  bool
}

// ActiveLow is a reset that 0 asserts.
func ActiveLow(g *Signal) Reset { return Reset{g, false} }

// ActiveHigh is a reset that 1 asserts.
func ActiveHigh(g *Signal) Reset { return Reset{g, true} }

// Signal returns the reset's signal, or nil.
func (r Reset) Signal() *Signal { return r.signal }

// Domain is a clock, active on its rising edge, and the reset that goes with it,
// if any. The clock may be the test's or the design's.
type Domain struct {
	Clock *Signal
	Reset Reset
}

// Cycles waits for n rising edges.
func (d Domain) Cycles(n int) { d.Clock.sim.Wait(d.Clock.Cycles(n)) }

// Cycle counts the clock's rising edges. For a clock that the design makes, the
// count starts with the first call.
func (d Domain) Cycle() uint64 {
	s := d.Clock.sim
	v := d.Clock.single(s)
	if v.clock != nil {
		return v.rises + v.clock.rises()
	}
	if !v.countsRises {
		if v.node.Width != 1 {
			s.Failf("cannot count the cycles of %s: it is, or is part of, a signal of %d bits", d.Clock.Name(), v.node.Width)
		}
		v.countsRises = true
		s.rewatch(v)
	}
	return v.rises
}

// ApplyReset asserts the reset, and releases it after the design has seen it at
// the given number of rising edges.
func (d Domain) ApplyReset(cycles int) {
	if d.Reset.signal == nil || cycles < 1 {
		d.Clock.sim.Failf("a reset needs a signal in its domain, and at least one cycle")
	}
	if s := d.Clock.sim; s.now == 0 && s.powerUpEnd == 0 {
		s.powerUpEnd = never
	}
	defer d.Clock.sim.endPowerUp()
	d.Reset.signal.SetBool(d.Reset.level)
	d.Cycles(cycles)
	d.Reset.signal.SetBool(!d.Reset.level)
}

// endPowerUp notes that a reset has ended. Power-up lasts until the first one does.
func (s *Sim) endPowerUp() {
	if s.powerUpEnd == never {
		s.powerUpEnd = s.now + 1
	}
}

// InReset reads whether the reset is asserted.
//
// A reset that the design makes, as with a synchroniser, means nothing at first.
// It counts as asserted while an [Domain.ApplyReset] from time 0 lasts, and for as
// long as it has only been X or Z. The test fails if it ends so.
func (d Domain) InReset() bool { return d.Reset.signal != nil && d.Reset.asserted() }

func (r Reset) asserted() bool {
	g := r.signal
	if g.resetStage != resetUsable {
		return g.startingUp() || g.Bool() == r.level
	}
	if g.width == 1 && g.word && g.readsLive() { // Every model asks at every edge.
		if value, ok := g.cell.LiveWord(); ok {
			return value != 0 == r.level
		}
	}
	return g.Bool() == r.level
}

// resetStage is what InReset has seen of a reset.
type resetStage uint8

const (
	resetUnseen resetStage = iota
	resetUnknown
	resetUsable
)

// startingUp reports whether a reset's value is yet to mean something.
func (g *Signal) startingUp() bool {
	s := g.sim
	switch last := s.powerUpEnd - 1; {
	case g.Direction() == vpi.Input:
	case s.powerUpEnd > 0 && (s.now < last || s.now == last && s.running().view.sampled):
		return true
	case !g.Logic().IsKnown():
		if g.resetStage == resetUnseen {
			g.resetStage = resetUnknown
			s.AtEnd(func() {
				if g.resetStage == resetUnknown {
					s.Failf("the reset %s is still X or Z when the test ends, so nothing in its domain was checked", g)
				}
			})
		}
		return true
	}
	g.resetStage = resetUsable
	return false
}
