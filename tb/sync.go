package tb

import "slices"

// gate lets tasks wait for each other.
type gate struct {
	what, name string // For messages: `event "done"`.
	open       bool
	waiters    waiterList
}

func (s *Sim) openGate(g *gate) {
	g.open = true
	s.pulseGate(g)
}

// pulseGate wakes those who wait now. They see the signals as the caller does.
func (s *Sim) pulseGate(g *gate) {
	for w := g.waiters.first; w != nil; w = g.waiters.first {
		w.task.view.inherit(s.currentView(), s.now)
		s.fire(w)
	}
}

func (s *Sim) waitGate(g *gate) { s.Wait(Trigger{kind: onGate, gate: g}) }

// Event is a flag that tasks can wait for.
type Event struct {
	sim  *Sim
	gate gate
}

// NewEvent returns an event that is not set. The name is for messages.
func NewEvent(s *Sim, name string) *Event { return &Event{s, gate{what: "event", name: name}} }

// Set sets the event and wakes the tasks that wait for it, in this time step.
func (e *Event) Set() { e.sim.openGate(&e.gate) }

// Clear unsets the event. Tasks that Set has woken still resume.
func (e *Event) Clear() { e.gate.open = false }

// IsSet reports whether the event is set.
func (e *Event) IsSet() bool { return e.gate.open }

// Fired is the trigger that fires when the event is set, or at once if it is.
func (e *Event) Fired() Trigger { return Trigger{kind: onGate, gate: &e.gate} }

// Lock is held by one task at a time. Tasks get it in the order that they ask.
type Lock struct {
	sim     *Sim
	changed gate
	line    []*Task // The first holds the lock.
}

// NewLock returns a free lock. The name is for messages.
func NewLock(s *Sim, name string) *Lock {
	return &Lock{sim: s, changed: gate{what: "lock", name: name}}
}

// Acquire waits for the lock. Defer the Release, so that a cancelled task frees it.
func (l *Lock) Acquire() {
	t := l.sim.running()
	if slices.Contains(l.line, t) {
		l.sim.Failf("task %q already holds lock %q", t.name, l.changed.name)
	}
	l.line = append(l.line, t)
	acquired := false
	defer func() {
		if !acquired {
			l.leave(t)
		}
	}()
	for l.line[0] != t {
		l.sim.waitGate(&l.changed)
	}
	acquired = true
}

// Release frees the lock, which the calling task must hold.
func (l *Lock) Release() {
	t := l.sim.running()
	if len(l.line) == 0 || l.line[0] != t {
		l.sim.Failf("task %q releases lock %q, which it does not hold", t.name, l.changed.name)
	}
	l.leave(t)
}

func (l *Lock) leave(t *Task) {
	l.line = slices.DeleteFunc(l.line, func(o *Task) bool { return o == t })
	l.sim.pulseGate(&l.changed)
}
