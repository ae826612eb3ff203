package stream

import (
	"slices"

	"github.com/toroid-hdl/toroid/tb"
)

// Monitor watches a stream and drives nothing. It fails if valid drops, or
// Port.Data changes, while an item waits for ready.
type Monitor[T any] struct {
	sim     *tb.Sim
	port    Port
	get     func() T
	deliver func(T)
	count   int

	stalled bool
	held    [][]uint64
	now     []uint64
}

// NewMonitor starts a monitor. At each edge at which an item moves, it calls get
// to read the data signals and passes the result to deliver. Neither may wait.
func NewMonitor[T any](s *tb.Sim, port Port, get func() T, deliver func(T)) *Monitor[T] {
	m := newMonitor(s, port, get, deliver)
	s.Start("monitor of "+port.Valid.Name(), func() { s.Repeat(port.Domain.Clock.Rising(), m.edge) })
	return m
}

func newMonitor[T any](s *tb.Sim, port Port, get func() T, deliver func(T)) *Monitor[T] {
	port.check(s)
	return &Monitor[T]{sim: s, port: port, get: get, deliver: deliver, held: make([][]uint64, len(port.Data))}
}

// Count returns the number of items that have moved.
func (m *Monitor[T]) Count() int { return m.count }

// edge looks at one clock edge, and asks for the next.
func (m *Monitor[T]) edge() bool {
	p := &m.port
	if p.Domain.InReset() {
		m.stalled = false
		return true
	}
	valid := p.Valid.Bool()
	if m.stalled {
		m.checkHeld(valid)
	}
	switch {
	case !valid:
	case p.ready():
		m.stalled = false
		m.count++
		m.deliver(m.get())
	case !m.stalled:
		m.stalled = true
		for i, g := range p.Data {
			m.held[i] = g.Planes(m.held[i])
		}
	}
	return true
}

func (m *Monitor[T]) checkHeld(valid bool) {
	p := &m.port
	if !valid {
		m.sim.Failf("%s dropped before %s had accepted the item", p.Valid, p.Ready)
	}
	for i, g := range p.Data {
		if m.now = g.Planes(m.now); !slices.Equal(m.now, m.held[i]) {
			m.sim.Failf("%s changed while %s waited for %s", g, p.Valid, p.Ready)
		}
	}
}

// Sink is a [Monitor] that also drives Ready, if the stream has it.
type Sink[T any] struct {
	*Monitor[T]
	pace Pace
}

// NewSink starts a sink. It is always ready until it is given a pace.
func NewSink[T any](s *tb.Sim, port Port, get func() T, deliver func(T)) *Sink[T] {
	k := &Sink[T]{Monitor: newMonitor(s, port, get, deliver)}
	s.Start("sink of "+port.Valid.Name(), func() {
		k.drive()
		s.Repeat(port.Domain.Clock.Rising(), func() bool {
			k.edge()
			k.drive()
			return true
		})
	})
	return k
}

func (k *Sink[T]) drive() {
	if ready := k.port.Ready; ready != nil {
		ready.SetBool(k.pace.goes())
	}
}

// SetPace sets the backpressure, from the next clock edge on.
func (k *Sink[T]) SetPace(pace Pace) { k.pace = pace }
