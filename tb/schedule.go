package tb

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/toroid-hdl/toroid/internal/sys/goroutine"
)

// maxSpins is how many reads and resumptions may pass without any simulation.
const maxSpins = 100_000_000

// scheduler is the part of a Sim that decides which task runs next.
type scheduler struct {
	now, limit uint64 // In ticks.
	atStart    bool   // Nothing of this step has happened in the design.
	// readOnlyAt is one more than the last step to have reached its end, or
	// never once the test is over.
	readOnlyAt uint64
	spins      int

	current      *Task
	importing    *Task // Stands for the DPI import whose Go function is running.
	handOver     *Task // Chosen by a task that then had to yield to it.
	ready        []*Task
	readyHead    int
	tasksStarted uint64

	waitsArmed uint64
	timers     timerQueue
	watched    []*variable
	settled    waiterList
	readOnly   waiterList
	firing     []*waiter
	scratch    []uint64
	// designFinish has a name once a task has waited for it.
	designFinish gate
	// unconfirmed are the signals for confirmWrites, written since the design last settled.
	unconfirmed []*Signal

	err   error
	stuck *Failure // Set while the tasks of a stuck simulation say where they wait.
}

// schedule runs main and its descendants until main ends or something fails.
func (s *Sim) schedule(main func()) {
	s.atStart = true
	first := s.newTask("main", func() {
		s.top.attachPorts()
		main()
	})
	defer func() {
		s.readOnlyAt, s.current = never, nil
		first.active = false
		first.cancel()
		s.atStart = false // So that no read takes the short way to freed memory.
	}()
	for t := first; t != nil; {
		t.active, s.current = true, t
		if t.repeated == nil || !t.repeatOnce() {
			t.active = true
			t.resume()
		}
		t.active, s.current = false, nil
		if first.cancelled {
			break
		}
		if t, s.handOver = s.handOver, nil; t == nil {
			t = s.pick()
		}
	}
	if !first.returned {
		s.fail("the test's first task was cancelled")
	}
}

// running returns the task that is calling.
func (s *Sim) running() *Task {
	if s.current == nil {
		s.failOutside()
	}
	return s.current
}

func (s *Sim) failOutside() {
	if s.importing != nil {
		s.Failf("the Go function for the %s uses a signal, a task or a wait, which it may not in the middle of a time step", s.importing.name)
	}
	panic("tb: a simulation was used after its end, or from outside its tasks")
}

// suspend returns when t's waiter has fired. The task advances the simulation
// itself, so that a lone task never has to switch coroutines.
func (s *Sim) suspend(t *Task) {
	if !t.nested {
		if s.handOver = s.pick(); s.handOver == t {
			s.handOver = nil
			return
		}
	}
	s.yield(t)
}

// yield returns when the scheduler resumes t.
func (s *Sim) yield(t *Task) {
	if !t.yield(struct{}{}) {
		if s.stuck != nil {
			s.noteBlocked(t)
		} else if s.err == nil && goroutine.Panicking() { // The panic below would replace that one.
			s.Failf("task %q panicked, and was cancelled while one of its deferred calls waited", t.name)
		}
		s.disarm(&t.waiter)
		panic(unwind{})
	}
}

// waitAlone is the short way through the commonest wait: for the next rise of a
// Clock, with no other task to wake by then. It returns false if that is not so.
func (s *Sim) waitAlone(t *Task, g *Signal) bool {
	if g == nil || g.sim != s || !g.word || g.variable.clock == nil {
		return false
	}
	v := g.variable
	at := v.clock.nextRiseAfter(s.now)
	if t.nested || at > s.limit || len(s.ready)+len(s.watched)+len(s.unconfirmed) > 0 || s.timers.dueBy(at) ||
		s.settled.first != nil || s.readOnly.first != nil || s.designFinish.name != "" {
		return false
	}
	if err := s.native.Run(at, false); err != nil {
		s.now = s.native.Now()
		s.stopFor(err)
		return false // The long way reports where the task waits.
	}
	s.now, s.atStart, s.spins = at, true, 0
	t.view.sampleRise(at, v)
	return true
}

// pick simulates until a task is ready, and returns it; or nil, after a failure.
func (s *Sim) pick() *Task {
	for s.err == nil {
		if s.readyHead == len(s.ready) {
			s.advance()
			continue
		}
		t := s.ready[s.readyHead]
		if s.readyHead++; s.readyHead == len(s.ready) {
			s.ready, s.readyHead = s.ready[:0], 0
		} else if s.readyHead > 1024 && 2*s.readyHead > len(s.ready) {
			s.ready, s.readyHead = slices.Delete(s.ready, 0, s.readyHead), 0
		}
		if s.spins++; s.spins > maxSpins {
			s.failStuck("the tasks keep waking each other, and simulated time does not advance")
		} else if !t.cancelled {
			return t
		}
	}
	return nil
}

// advance moves on to the next point at which a waiter may fire.
func (s *Sim) advance() {
	inThisStep := s.settled.first != nil || s.readOnly.first != nil || len(s.unconfirmed) > 0
	if inThisStep && s.native.Settled() {
		if len(s.unconfirmed) > 0 {
			s.confirmWrites()
		} else {
			s.fireSettled()
		}
		return
	}
	until := s.limit
	if w := s.timers.first(); w != nil {
		until = min(until, w.at)
	} else if !inThisStep && len(s.watched) == 0 && s.designFinish.waiters.first == nil {
		s.failStuck("deadlock: every task waits for another")
		return
	}
	if !inThisStep && s.now >= s.limit {
		s.failTimeLimit()
		return
	}
	if s.now == 0 && s.atStart {
		s.beginWatching()
	}
	err := s.native.Run(until, inThisStep)
	s.now, s.atStart, s.spins = s.native.Now(), s.native.AtStart(), 0
	switch {
	case err != nil:
		s.stopFor(err)
	case s.native.Finished():
		s.noteFinish()
	case s.atStart:
		s.fireTimers()
	default:
		s.fireWatchers()
	}
}

func (s *Sim) failTimeLimit() {
	message := fmt.Sprintf("the test did not end within its time limit of %v", Time(s.limit)*s.tick)
	if len(s.clocks) == 0 {
		message += ", and it started no clock"
	}
	s.failStuck(message)
}

func (s *Sim) fireTimers() {
	if q := &s.timers; q.rises.first != nil && q.rises.first.at == s.now && !q.heap.dueBy(s.now) {
		for w := q.rises.first; w != nil; w = w.next {
			w.task.view.sampleRise(s.now, w.signal.variable)
			w.place, s.ready = nowhere, append(s.ready, w.task)
		}
		q.rises = waiterList{}
		return
	}
	for {
		w := s.timers.first()
		if w == nil || w.at != s.now {
			return
		}
		w.task.view.sample(s.now)
		if w.kind != onTimer {
			w.task.view.see(w.signal, w.kind.level())
		}
		s.fire(w)
	}
}

func (s *Sim) fireSettled() {
	list := &s.settled
	if list.first == nil {
		list, s.readOnlyAt = &s.readOnly, s.now+1
	}
	for w := list.first; w != nil; w = w.next {
		s.firing = append(s.firing, w)
	}
	s.fireInOrder(func(w *waiter) {
		w.task.view.settle(s.now)
		s.fire(w)
	})
}

// fireInOrder empties s.firing, by task and then in the order of arming. One
// waiter's firing may disarm another.
func (s *Sim) fireInOrder(fire func(*waiter)) {
	slices.SortFunc(s.firing, compareWaiters)
	for _, w := range s.firing {
		if w.place != nowhere {
			fire(w)
		}
	}
	s.firing = s.firing[:0]
}

func compareWaiters(a, b *waiter) int {
	return cmp.Or(cmp.Compare(a.task.id, b.task.id), cmp.Compare(a.order, b.order))
}
