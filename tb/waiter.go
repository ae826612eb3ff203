package tb

import (
	"fmt"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sys/thousands"
)

// waiter is an armed trigger. A task keeps its waiters from wait to wait, so
// that waiting allocates nothing.
type waiter struct {
	task   *Task
	kind   triggerKind
	place  place
	count  int64 // As in the Trigger.
	left   int64 // Edges or parts still to come.
	signal *Signal
	gate   *gate
	order  uint64

	at        uint64 // In the timer heap: when it fires, and where it is.
	heapIndex int

	list       *waiterList // In a list.
	prev, next *waiter
	last       []uint64 // Watching: the value that the task last knew.

	group  *waiter // Of which this is part number index.
	index  int
	parts  []*waiter
	winner int
}

// place is where a waiter waits.
type place uint8

const (
	nowhere place = iota
	inTimers
	inList
	inWatchers
	inGroup
)

func (s *Sim) arm(w *waiter, t Trigger) {
	s.waitsArmed++
	w.kind, w.count, w.signal, w.order = t.kind, t.count, t.signal, s.waitsArmed
	switch t.kind {
	case onRising, onFalling:
		s.armEdge(w)
	case onTimer:
		if t.count == 0 {
			s.Failf("a wait of no time: to let writes propagate, wait for tb.Settled()")
		}
		s.timers.heap.push(w, s.now+s.ticks(Time(t.count), "the wait"))
	case onChange:
		s.armChange(w)
	case onSettled:
		s.settled.push(w, inList)
	case onReadOnly:
		s.readOnly.push(w, inList)
	case onGate:
		if w.gate = t.gate; t.gate.open {
			s.fire(w)
		} else {
			t.gate.waiters.push(w, inList)
		}
	case onFirst, onAll:
		s.armGroup(w, t.kind, *t.parts)
	default:
		s.Failf("a wait for the zero Trigger")
	}
}

func (s *Sim) armGroup(w *waiter, kind triggerKind, triggers []Trigger) {
	if len(triggers) == 0 {
		s.Failf("a wait for the first, or all, of no triggers")
	}
	w.kind, w.place, w.count, w.left = kind, inGroup, int64(len(triggers)), 1
	if kind == onAll {
		w.left = w.count
	}
	for len(w.parts) < len(triggers) {
		w.parts = append(w.parts, &waiter{task: w.task, group: w, index: len(w.parts)})
	}
	for i := 0; i < len(triggers) && w.place == inGroup; i++ { // One may fire at once.
		s.arm(w.parts[i], triggers[i])
	}
}

// fire disarms a waiter and, unless it is part of a group that needs more, makes
// its task ready.
func (s *Sim) fire(w *waiter) {
	s.disarm(w)
	if g := w.group; g == nil {
		s.ready = append(s.ready, w.task)
	} else if g.left--; g.left == 0 {
		g.winner = w.index
		s.fire(g)
	}
}

func (s *Sim) disarm(w *waiter) {
	switch w.place {
	case inTimers:
		s.timers.heap.remove(w)
	case inList:
		w.list.remove(w)
	case inWatchers:
		w.list.remove(w)
		s.rewatch(w.signal.variable)
	case inGroup:
		for _, part := range w.parts {
			s.disarm(part)
		}
	case nowhere:
	}
	w.place = nowhere
}

func (w *waiter) describe() string {
	switch w.kind {
	case onTimer:
		return "a delay of " + Time(w.count).String()
	case onRising, onFalling:
		edge := map[triggerKind]string{onRising: "rising", onFalling: "falling"}[w.kind]
		if w.count == 1 {
			return "a " + edge + " edge of " + w.signal.Name()
		}
		return fmt.Sprintf("%s %s edges of %s", thousands.Format(w.count), edge, w.signal.Name())
	case onChange:
		return "a change of " + w.signal.Name()
	case onSettled:
		return "the design to settle"
	case onReadOnly:
		return "the end of the time step"
	case onGate:
		return fmt.Sprintf("%s %q", w.gate.what, w.gate.name)
	case onFirst, onAll:
	}
	var parts []string
	for _, part := range w.parts[:w.count] {
		if part.kind != 0 {
			parts = append(parts, part.describe())
		}
	}
	return "(" + strings.Join(parts, map[triggerKind]string{onFirst: " or ", onAll: " and "}[w.kind]) + ")"
}

// waiterList is a doubly linked list, in the order of arrival.
type waiterList struct{ first, last *waiter }

func (l *waiterList) push(w *waiter, as place) {
	w.place, w.list, w.prev, w.next = as, l, l.last, nil
	if l.last == nil {
		l.first = w
	} else {
		l.last.next = w
	}
	l.last = w
}

func (l *waiterList) remove(w *waiter) {
	if w.prev == nil {
		l.first = w.next
	} else {
		w.prev.next = w.next
	}
	if w.next == nil {
		l.last = w.prev
	} else {
		w.next.prev = w.prev
	}
}
