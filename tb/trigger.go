package tb

// Trigger is something to wait for. It is a plain value, which may be kept and
// waited for any number of times.
type Trigger struct {
	kind   triggerKind
	count  int64 // Edges, or a Time.
	signal *Signal
	gate   *gate
	parts  *[]Trigger
}

type triggerKind uint8

const (
	onTimer triggerKind = iota + 1
	onRising
	onFalling
	onChange
	onSettled
	onReadOnly
	onGate
	onFirst
	onAll
)

// level is what a signal reads after this kind of edge.
func (k triggerKind) level() uint64 {
	if k == onRising {
		return 1
	}
	return 0
}

// After fires at the start of the time step that lies d ahead. As after an edge,
// reads give the values from before that step.
func After(d Time) Trigger { return Trigger{kind: onTimer, count: int64(d)} }

// Settled fires in this time step, once all queued writes have propagated.
func Settled() Trigger { return Trigger{kind: onSettled} }

// ReadOnly fires at the end of this time step. Nothing may be written until the next.
func ReadOnly() Trigger { return Trigger{kind: onReadOnly} }

// Rising fires when the signal, of one bit, becomes 1.
func (g *Signal) Rising() Trigger { return Trigger{kind: onRising, count: 1, signal: g} }

// Falling fires when the signal, of one bit, becomes 0.
func (g *Signal) Falling() Trigger { return Trigger{kind: onFalling, count: 1, signal: g} }

// Cycles fires at the signal's nth rising edge, or at once if n is 0.
func (g *Signal) Cycles(n int) Trigger { return Trigger{kind: onRising, count: int64(n), signal: g} }

// Changed fires, settled, in the step in which the signal takes a new value.
func (g *Signal) Changed() Trigger { return Trigger{kind: onChange, signal: g} }

// FirstOf fires when one of the triggers has.
func FirstOf(triggers ...Trigger) Trigger { return Trigger{kind: onFirst, parts: &triggers} }

// AllOf fires when each of the triggers has.
func AllOf(triggers ...Trigger) Trigger { return Trigger{kind: onAll, parts: &triggers} }

// Wait suspends the calling task until the trigger fires.
func (s *Sim) Wait(trigger Trigger) {
	t := s.current
	if !s.mayWait(t) {
		s.failWait()
	}
	if trigger.kind != onRising || trigger.count != 1 || !s.waitAlone(t, trigger.signal) {
		s.arm(&t.waiter, trigger)
		s.suspend(t)
	}
}

// First waits for one of the triggers and returns its index. Within a time step,
// timers and the edges of a [Clock] come before what the design does; of triggers
// that fire together, the one listed first wins.
func (s *Sim) First(triggers ...Trigger) int {
	t := s.current
	if !s.mayWait(t) {
		s.failWait()
	}
	s.armGroup(&t.waiter, onFirst, triggers)
	s.suspend(t)
	return t.waiter.winner
}

// Within waits for the trigger, and fails if [After](d) fires first. To go on
// after a timeout, use [Sim.First] with After.
func (s *Sim) Within(d Time, trigger Trigger) {
	if s.First(trigger, After(d)) == 1 {
		s.Failf("waited %v in vain for %s", d, s.current.waiter.parts[0].describe())
	}
}

func (s *Sim) mayWait(t *Task) bool {
	return t != nil && !t.cancelled && t.repeated == nil && s.err == nil
}

func (s *Sim) failWait() {
	t := s.running()
	if t.repeated != nil {
		s.Failf("task %q was made to wait in a function that may not, since it would miss edges: hand the work to another task", t.name)
	}
	if t.parent == nil && s.ending.verdict {
		s.Failf("a last check waits, but the test's tasks have ended: only a check given to AtEnd before then may wait")
	}
	s.Failf("task %q waits while it is being cancelled: a deferred call may write, but not wait", t.name)
}
