package unit

import (
	"slices"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// A Player runs transactions through a rig.
type Player[T any] struct {
	Domain   tb.Domain
	Streams  map[string]func(stream.Pace) // how to pace each one that may pause
	Send     func(T)                      // queues an input, and expects its output
	Taken    func()                       // waits until the unit has taken the queued inputs
	Patience int                          // cycles for that, without pauses
	Reset    func()                       // resets the unit, and forgets what is expected
	Drain    func()                       // waits for what is expected
}

// Play runs the transactions. If a reset cuts the last one short, its input is sent once more.
func (p Player[T]) Play(s *tb.Sim, run []Transaction[T]) {
	now := func() int { return int(s.Cycle()) }
	pauses, quiet := map[string][]Pause{}, 0
	for name, setPace := range p.Streams {
		setPace(func() bool {
			cycle := now()
			return !slices.ContainsFunc(pauses[name], func(p Pause) bool { return p.holds(cycle) })
		})
	}
	if last := len(run) - 1; last >= 0 && run[last].Reset > 0 {
		run = append(slices.Clip(run), Transaction[T]{Input: run[last].Input})
	}
	for i, t := range run {
		for _, pause := range t.Pauses {
			if p.Streams[pause.Stream] == nil || pause.Cycles < 1 || min(pause.At, pause.Repeats, pause.Between) < 0 {
				s.Failf("transaction %d has a pause that this unit cannot make: %+v", i, pause)
			}
			pause.At += now()
			pauses[pause.Stream], quiet = append(pauses[pause.Stream], pause), max(quiet, pause.end())
		}
		p.Send(t.Input)
		if t.Reset != 0 {
			p.Domain.Cycles(t.Reset)
			p.Reset()
		} else if s.First(s.Start("intake", p.Taken).Done(), p.Domain.Clock.Cycles(max(quiet-now(), 0)+p.Patience)) == 1 {
			s.Failf("the input of transaction %d was not taken in %d cycles without a pause", i, p.Patience)
		}
	}
	p.Domain.Cycles(max(quiet-now(), 0))
	p.Drain()
}
