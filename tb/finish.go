package tb

// WaitForFinish waits until the design calls $finish, which otherwise fails the test. It is for a
// testbench in SystemVerilog that ends by itself. Signals can then be read, as at the end of a
// time step, but no more time can pass.
func (s *Sim) WaitForFinish() {
	s.running()
	s.native.AllowFinish()
	s.designFinish.what, s.designFinish.name = "the call of", "$finish"
	s.waitGate(&s.designFinish)
}

// noteFinish ends the step in which the design has called $finish.
func (s *Sim) noteFinish() {
	s.atStart, s.readOnlyAt, s.unconfirmed, s.designFinish.open = false, s.now+1, nil, true
	for w := s.designFinish.waiters.first; w != nil; w = s.designFinish.waiters.first {
		w.task.view.settle(s.now)
		s.fire(w)
	}
}
