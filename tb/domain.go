package tb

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
	d.Reset.signal.SetBool(d.Reset.level)
	d.Cycles(cycles)
	d.Reset.signal.SetBool(!d.Reset.level)
}

// InReset reads whether the reset is asserted.
func (d Domain) InReset() bool {
	return d.Reset.signal != nil && d.Reset.signal.Bool() == d.Reset.level
}
