package tb

import (
	"slices"

	"github.com/toroid-hdl/toroid/vpi"
)

// The edges of a Clock are known in advance, so they are timers. All other
// edges, and all changes, are found by watching the signal.

func (s *Sim) armEdge(w *waiter) {
	g := w.signal
	v := g.changeable(s)
	if g.width != 1 || w.count < 0 {
		s.Failf("a wait for %d edges of %s, which has %d bits: edges are of one bit, and are counted from 0 up",
			w.count, g.Name(), g.width)
	}
	w.left = w.count
	switch {
	case w.left == 0:
		s.fire(w)
	case v.clock != nil && w.kind == onRising && w.left == 1 && w.group == nil:
		s.timers.pushRise(w, v.clock.nextRiseAfter(s.now))
	case v.clock != nil:
		s.timers.heap.push(w, v.clock.edgeTime(w.kind, w.left))
	default:
		missed := s.missedChange(w)
		s.watch(w)
		if missed && isLevel(w.last, w.kind.level()) {
			s.countEdge(w)
		}
	}
}

// changeable is single, and also fails for a package's constant.
func (g *Signal) changeable(s *Sim) *variable {
	v := g.single(s)
	if v.constant != nil {
		s.Failf("%s is a constant, which never changes", g.name)
	}
	return v
}

func (s *Sim) armChange(w *waiter) {
	w.signal.changeable(s)
	if s.missedChange(w) {
		s.settled.push(w, inList)
	} else {
		s.watch(w)
	}
}

// missedChange sets w.last, and reports whether the signal has changed in this
// step without the task having been able to see it. A task that has just read
// "done" as 0 at a clock edge must not miss the rise that the same edge caused.
func (s *Sim) missedChange(w *waiter) bool {
	g, view := w.signal, &w.task.view
	v := g.variable
	if s.atStart {
		if s.now > 0 { // Or else beginWatching does.
			w.last = g.planes(w.last, g.visible())
		}
		return false
	}
	w.last = g.planes(w.last, g.live())
	if _, known := v.cell.Sampled(); !known || !view.sampled || view.settled || v.stoppedAt(s.now) {
		return false
	}
	s.scratch = g.planes(s.scratch, g.visible())
	return !slices.Equal(s.scratch, w.last)
}

func (s *Sim) watch(w *waiter) {
	w.signal.variable.watchers.push(w, inWatchers)
	s.rewatch(w.signal.variable)
}

// rewatch tells the simulator which events of v some waiter needs.
func (s *Sim) rewatch(v *variable) {
	var events vpi.Events
	if v.countsRises {
		events = vpi.Rose
	}
	for w := v.watchers.first; w != nil; w = w.next {
		events |= w.events()
	}
	if events == v.watching {
		return
	}
	if v.watching == 0 {
		s.watched = append(s.watched, v)
	} else if events == 0 {
		s.watched = slices.DeleteFunc(s.watched, func(o *variable) bool { return o == v })
	}
	if v.watching = events; s.now > 0 || !s.atStart {
		s.stopFor(v.cell.Watch(events))
	}
}

// beginWatching tells the simulator of the waits that began before it first ran. To do so
// earlier would make Verilator start the design before every task had given its first values.
func (s *Sim) beginWatching() {
	for _, v := range s.watched {
		s.stopFor(v.cell.Watch(v.watching))
		value, err := v.cell.Live()
		s.stopFor(err)
		for w := v.watchers.first; w != nil; w = w.next {
			w.last = w.signal.planes(w.last, value)
		}
	}
}

func (w *waiter) events() vpi.Events {
	switch {
	case w.kind == onChange || w.signal.variable.node.Width > 1:
		return vpi.Changed
	case w.kind == onRising:
		return vpi.Rose
	}
	return vpi.Fell
}

func (s *Sim) fireWatchers() {
	for _, v := range s.watched {
		events := v.cell.TakeEvents()
		if events&vpi.Rose != 0 && !v.stoppedAt(s.now) {
			v.rises++
		}
		for w := v.watchers.first; w != nil && events != 0; w = w.next {
			if events&w.events() != 0 && s.concerns(w) {
				s.firing = append(s.firing, w)
			}
		}
	}
	s.fireInOrder(func(w *waiter) {
		if w.kind == onChange {
			s.disarm(w)
			s.settled.push(w, inList)
		} else {
			s.countEdge(w)
		}
	})
}

// concerns reports whether an event of the whole variable is one for w, which
// may wait on a slice of it.
func (s *Sim) concerns(w *waiter) bool {
	g := w.signal
	if w.events() != vpi.Changed {
		return !g.variable.stoppedAt(s.now)
	}
	value, err := g.variable.cell.Live()
	s.stopFor(err)
	s.scratch = g.planes(s.scratch, value)
	if slices.Equal(s.scratch, w.last) {
		return false
	}
	copy(w.last, s.scratch)
	return w.kind == onChange || isLevel(w.last, w.kind.level())
}

func isLevel(planes []uint64, level uint64) bool {
	return planes[0] == level && planes[1] == 0
}

func (s *Sim) countEdge(w *waiter) {
	if w.left--; w.left == 0 {
		w.task.view.sample(s.now)
		w.task.view.see(w.signal, w.kind.level())
		s.fire(w)
	}
}
