package tb

// Repeat waits for the trigger and calls f, again and again until f returns false.
// It differs from a loop around [Sim.Wait] only in that f may not wait. In return
// the task is not resumed for each call, which makes a monitor much cheaper.
func (s *Sim) Repeat(trigger Trigger, f func() bool) {
	t := s.current
	if !s.mayWait(t) {
		s.failWait()
	}
	s.arm(&t.waiter, trigger)
	t.repeated, t.repeatOn = f, trigger
	defer func() { t.repeated = nil }()
	s.yield(t)
	t.checkAlive()
}

// repeatOnce is the scheduler's stand-in for a task in Repeat. It returns false if
// the task must resume: to return, or to unwind.
func (t *Task) repeatOnce() (again bool) {
	s, returned := t.sim, false
	defer func() {
		if !returned {
			t.active = false // After a Goexit, nothing else would end the task.
			t.blame(recover())
		}
	}()
	if t.repeated() && !t.cancelled && s.err == nil {
		s.rearm(&t.waiter, &t.repeatOn)
		again = true
	}
	returned = true
	return again
}

// rearm is arm, with a short way for the next rise of a Clock.
func (s *Sim) rearm(w *waiter, t *Trigger) {
	if t.kind != onRising || t.count != 1 || t.signal.variable.clock == nil {
		s.arm(w, *t)
		return
	}
	s.timers.pushRise(w, t.signal.variable.clock.nextRiseAfter(s.now))
}
