package tb

import "math"

// Clock is a signal that the simulator toggles by itself, until the simulation
// ends or it is stopped. Cycles in which no task wakes cost no time in Go.
type Clock struct {
	sim                     *Sim
	signal                  *Signal
	firstRise, high, period uint64
	nextRise                uint64 // No later than the first one after now.
	stopped                 uint64 // When, or never.
}

const never = math.MaxUint64

// ClockOption shapes a clock.
type ClockOption func(*clockShape)

type clockShape struct{ high, phase Time }

// HighFor sets a clock's duty: how long it is high in each period. The default
// is half of it.
func HighFor(d Time) ClockOption { return func(c *clockShape) { c.high = d } }

// Phase delays all of a clock's edges by d.
func Phase(d Time) ClockOption { return func(c *clockShape) { c.phase = d } }

// StartClock drives a signal of one bit with a clock. It starts with its low
// part, so by default it first rises half a period from now.
func (s *Sim) StartClock(g *Signal, period Time, options ...ClockOption) *Clock {
	v := g.single(s)
	if v.node.Width != 1 {
		s.Failf("%s cannot be a clock: it is, or is part of, a signal of %d bits", g.Name(), v.node.Width)
	}
	if v.pad != nil {
		g.Set(0)
		return s.StartClock(v.pad.value, period, options...)
	}
	c := &Clock{sim: s, signal: g, period: s.ticks(period, "the clock's period"), stopped: never}
	shape := clockShape{high: period / 2}
	for _, option := range options {
		option(&shape)
	}
	if c.high = s.ticks(shape.high, "the clock's high time"); c.high == 0 || c.high >= c.period {
		s.Failf("a clock with a period of %v cannot be high for %v", period, shape.high)
	}
	c.firstRise = s.now + s.ticks(shape.phase, "the clock's phase") + c.period - c.high
	c.nextRise = c.firstRise
	g.Set(0)
	s.must(s.native.StartClock(v.cell, c.firstRise, c.high, c.period-c.high))
	v.clock, v.unwritable = c, "a clock drives it"
	if len(s.clocks) == 0 || s.clocks[0].signal.variable == v {
		s.clocks = append(s.clocks, c)
	}
	v.countsRises = false
	s.rewatch(v)
	return c
}

// Stop leaves the signal at the level that it has after this time step.
func (c *Clock) Stop() {
	s, v := c.sim, c.signal.variable
	if v.clock != c {
		return
	}
	s.must(s.native.StopClock(v.cell))
	v.rises += c.rises()
	v.clock, v.unwritable, c.stopped = nil, "", s.now
	if c.togglesAt(s.now) {
		v.lastToggle = s.now + 1
	}
	for _, w := range s.timers.all() {
		if w.kind != onTimer && w.signal.variable == v && w.at > s.now {
			s.timers.heap.remove(w)
			w.left = int64((w.at-c.edgeTime(w.kind, 1))/c.period + 1)
			s.watch(w)
		}
	}
}

func (c *Clock) togglesAt(t uint64) bool {
	offset := (t - c.firstRise) % c.period
	return t >= c.firstRise && (offset == 0 || offset == c.high)
}

// rises counts the rising edges so far, with any in this step.
func (c *Clock) rises() uint64 {
	t := min(c.sim.now, c.stopped)
	if t < c.firstRise {
		return 0
	}
	return (t-c.firstRise)/c.period + 1
}

func (c *Clock) nextRiseAfter(now uint64) uint64 {
	at := c.nextRise
	if at <= now {
		if at += c.period; at <= now {
			at += ((now-at)/c.period + 1) * c.period
		}
		c.nextRise = at
	}
	return at
}

// edgeTime returns when the nth edge of a kind after this step comes.
func (c *Clock) edgeTime(kind triggerKind, n int64) uint64 {
	now := c.sim.now
	at := c.nextRiseAfter(now)
	if kind == onFalling {
		if at += c.high; c.nextRise > c.firstRise && at-c.period > now {
			at -= c.period
		}
	}
	if n > 1 {
		at += min(uint64(n-1), math.MaxInt64/c.period) * c.period // Beyond any time limit, but no overflow.
	}
	return at
}
