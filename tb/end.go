package tb

// ending is what is left to do when the test's body has returned.
type ending struct {
	atEnd, atVerdict []func()
	verdict          bool // The tasks have ended, or are being cancelled.
	exited           bool // The simulation's failure is only that a task called runtime.Goexit.
}

// AtEnd adds a check to make when the first task has returned and every other has
// seen its last time step. Those tasks are still there, so the check may wait.
func (s *Sim) AtEnd(check func()) {
	s.running()
	s.ending.atEnd = append(s.ending.atEnd, check)
}

// AtVerdict adds a check to make last: after those of [Sim.AtEnd], and after the
// deferred calls of every task. It may not wait. A scoreboard concludes in one.
func (s *Sim) AtVerdict(check func()) {
	s.running()
	s.ending.atVerdict = append(s.ending.atVerdict, check)
}

// Err returns the error that [Run] is going to return, or nil if nothing has failed so far.
// A task that leaves by runtime.Goexit, as t.Skip does, is no such failure.
func (s *Sim) Err() error {
	if s.ending.exited {
		return nil
	}
	return s.err
}

// conclude is the end of a test, as docs/timing.md defines it. Any of its stages may add to the others.
func (s *Sim) conclude() {
	e, main := &s.ending, s.current
	for s.finishStep(); len(e.atEnd) > 0; s.finishStep() {
		takeFirst(&e.atEnd)()
	}
	e.verdict, main.cancelled, s.readOnlyAt = true, true, never
	for s.err == nil {
		switch {
		case len(main.children) > 0:
			main.children[len(main.children)-1].cancel()
		case len(e.atEnd) > 0:
			takeFirst(&e.atEnd)()
		case len(e.atVerdict) > 0:
			takeFirst(&e.atVerdict)()
		default:
			return
		}
	}
}

// finishStep returns when every other task waits for a later step.
func (s *Sim) finishStep() {
	for busy := true; busy; busy = s.readyHead < len(s.ready) || s.settled.first != nil || s.readOnly.first != nil {
		s.Wait(ReadOnly())
	}
}

func takeFirst(checks *[]func()) func() {
	first := (*checks)[0]
	*checks = (*checks)[1:]
	return first
}
