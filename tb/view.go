package tb

import "slices"

// view is how a task sees the signals in the current time step: as they are, or
// as they were before it but for the edges that the task has been told of.
type view struct {
	step    uint64
	sampled bool
	settled bool // The task has seen the signals as they are, in this step.
	edges   []edge
}

// edge is a new level of one bit.
type edge struct {
	variable *variable
	bit      int
	level    uint64
}

func (v *view) enter(step uint64) {
	if v.step != step {
		v.step, v.settled, v.edges = step, false, v.edges[:0]
	}
}

func (v *view) sample(step uint64) {
	v.enter(step)
	v.sampled = true
}

// sampleRise enters a new step, at the rise of a Clock.
func (v *view) sampleRise(step uint64, clock *variable) {
	v.step, v.sampled, v.settled = step, true, false
	if e := v.edges; len(e) != 1 || e[0].variable != clock || e[0].level != 1 {
		clock.hadEdge = true
		v.edges = append(v.edges[:0], edge{clock, 0, 1})
	}
}

func (v *view) settle(step uint64) {
	v.enter(step)
	v.sampled, v.settled = false, true
}

func (v *view) see(g *Signal, level uint64) {
	g.variable.hadEdge = true
	v.add(edge{g.variable, g.lsb, level})
}

func (v *view) add(e edge) {
	i := slices.IndexFunc(v.edges, func(old edge) bool { return old.variable == e.variable && old.bit == e.bit })
	if i < 0 {
		v.edges = append(v.edges, e)
	} else {
		v.edges[i] = e
	}
}

// inherit gives a task the view of the one that wakes or starts it.
func (v *view) inherit(from *view, step uint64) {
	v.enter(step)
	if from == nil || from == v {
		return
	}
	v.sampled, v.settled = from.sampled, v.settled || from.settled
	for _, e := range from.edges {
		v.add(e)
	}
}

func (s *Sim) currentView() *view {
	if s.current == nil {
		return nil
	}
	return &s.current.view
}
