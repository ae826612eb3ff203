package timing

import (
	"slices"

	"github.com/toroid-hdl/toroid/internal/tfhe/keylayout"
	"github.com/toroid-hdl/toroid/program"
)

// A dispatcher gathers a unit's batches.
type dispatcher struct {
	unit
	open     []*job
	accepted int  // when the unit takes the last job
	last     *job // of the closed batches
}

func (d *dispatcher) close(now int) {
	d.run(d.open, now)
	d.last, d.open = d.open[len(d.open)-1], nil
}

// offer starts a job if it fits the open batch.
func (d *dispatcher) offer(j *job, now, batch int) {
	if now < d.accepted || len(d.open) > 0 && (j.Op == program.MulAdd || j.Key != d.open[0].Key) {
		return
	}
	j.started, d.accepted, d.open = true, d.take(j, now+1), append(d.open, j)
	if j.Op == program.MulAdd || len(d.open) == batch {
		d.close(d.accepted)
	}
}

// A schedule follows the module scheduler.
type schedule struct {
	Machine
	pbs, ks     dispatcher
	window      []*job
	rest        []program.Instruction // that have not entered it
	arrivals    []int                 // the cycles at which the next of those have been fetched
	now         int
	pbsWaits    bool // the last pass saw a PBS that had not started,
	mulAddFirst bool // or a MulAdd that was refused
}

// Cycles estimates the length of a run of some instructions that causes no fault.
func (m Machine) Cycles(code []program.Instruction) int {
	pbs, ks := &bootstrapper{client{Machine: m}}, &switcher{client{Machine: m}}
	pbs.beside, ks.beside = &ks.client, &pbs.client
	s := schedule{Machine: m, rest: code, pbs: dispatcher{unit: pbs, last: &job{}}, ks: dispatcher{unit: ks, last: &job{}}}
	for i := range fetchAhead {
		s.arrivals = append(s.arrivals, m.readLatency(burst)+burst+program.InstructionWords*i)
	}
	for len(s.rest)+len(s.window) > 0 {
		if !s.pass() && !s.flush() {
			s.now = s.nextEvent()
		}
	}
	return s.now
}

// pass offers the ready jobs, and admits the next. It reports whether anything has changed.
func (s *schedule) pass() (changed bool) {
	start, batch := s.now, s.Batch()
	admits := len(s.rest) > 0 && len(s.window) < s.Machine.window() && s.arrivals[0] <= start
	mulAddFirst := s.mulAddFirst
	s.pbsWaits, s.mulAddFirst = false, false
	for i, j := range s.window {
		if j.started {
			continue
		}
		at := start + i + 3
		s.pbsWaits = s.pbsWaits || j.Op == program.PBS
		if j.waitsFor = slices.DeleteFunc(j.waitsFor, func(older *job) bool { return older.done <= start }); len(j.waitsFor) > 0 {
			continue
		}
		if j.Op == program.PBS {
			s.pbs.offer(j, at, batch)
		} else if j.Op == program.MulAdd || len(s.ks.open) > 0 || !mulAddFirst {
			s.ks.offer(j, at, batch)
		}
		changed, s.mulAddFirst = changed || j.started, s.mulAddFirst || j.Op == program.MulAdd && !j.started
	}
	s.now += len(s.window) + passDelay
	within := func(cycle int) bool { return start < cycle && cycle <= s.now }
	changed = changed || within(s.pbs.accepted) || within(s.ks.accepted) || slices.ContainsFunc(s.window, func(j *job) bool { return within(j.done) })
	for len(s.window) > 0 && s.window[0].done <= s.now {
		s.window, changed = s.window[1:], true
	}
	if admits {
		s.admit()
	}
	return changed || admits || mulAddFirst && !s.mulAddFirst || len(s.rest) > 0 && within(s.arrivals[0])
}

func (s *schedule) admit() {
	j := &job{Instruction: s.rest[0], done: never}
	for _, older := range s.window {
		if s.touches(j.Instruction, older.Instruction) || s.touches(older.Instruction, j.Instruction) {
			j.waitsFor = append(j.waitsFor, older)
		}
	}
	s.window, s.rest = append(s.window, j), s.rest[1:]
	s.arrivals = append(s.arrivals[1:], s.now+s.readLatency(program.InstructionWords)+8)
}

// flush closes the open batches that can get no more members, and reports whether there were any.
func (s *schedule) flush() (closed bool) {
	ended := len(s.rest) == 0
	if !ended && len(s.window) < s.Machine.window() {
		return false
	}
	ksIdle := len(s.ks.open) == 0 && s.ks.last.done <= s.now
	if len(s.pbs.open) > 0 && s.pbs.accepted <= s.now && (ended && (ksIdle || !s.pbsWaits) || !ended && ksIdle && s.pbs.last.done <= s.now) {
		s.pbs.close(s.now)
		closed = true
	}
	writing := func(j *job) bool {
		return j.Op == program.PBS && j.done != never && j.writes <= s.now && s.now < j.done
	}
	if len(s.ks.open) > 0 && s.ks.accepted <= s.now && !slices.ContainsFunc(s.window, writing) {
		s.ks.close(s.now)
		closed = true
	}
	return closed
}

func (s *schedule) nextEvent() int {
	events := []int{s.pbs.accepted, s.ks.accepted, s.arrivals[0]}
	for _, j := range s.window {
		events = append(events, j.done)
	}
	return slices.Min(slices.DeleteFunc(events, func(cycle int) bool { return cycle <= s.now })) - 1
}

// touches reports whether one instruction reads or writes a word that another writes.
func (m Machine) touches(user, writer program.Instruction) bool {
	written := m.operands(writer)[0]
	for _, o := range m.operands(user) {
		if max(o[0], written[0]) < min(o[0]+o[1], written[0]+written[1]) {
			return true
		}
	}
	return false
}

// operands returns the start and the length of an instruction's output, x, y and key.
func (m Machine) operands(in program.Instruction) [4][2]int {
	narrow, wide := m.LWEDim()+1, m.ExtractedDim()+1
	sizes := [4]int{narrow, narrow, narrow}
	switch {
	case in.Op == program.PBS:
		sizes = [4]int{(1 + in.Further) * wide, narrow, m.ExtractedDim() + m.Degree(), keylayout.BootstrapSize(m.Params)}
	case in.Op == program.KS:
		sizes = [4]int{narrow, wide, 0, keylayout.SwitchSize(m.Params)}
	case in.Wide:
		sizes = [4]int{wide, wide, wide}
	}
	return [4][2]int{{int(in.Out), sizes[0]}, {int(in.X), sizes[1]}, {int(in.Y), sizes[2]}, {int(in.Key), sizes[3]}}
}
