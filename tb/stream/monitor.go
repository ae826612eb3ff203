package stream

import (
	"slices"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/internal/handshake"
	"github.com/toroid-hdl/toroid/tb/internal/history"
)

// Monitor watches a stream and drives nothing. It fails if valid drops, or
// Port.Data changes, while an item waits for ready.
type Monitor[T any] struct {
	sim     *tb.Sim
	port    Port
	get     func() T
	deliver func(T)
	count   int
	rules   *handshake.Book
	history *history.History[T]

	stalled bool
	moved   bool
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
	return &Monitor[T]{
		sim: s, port: port, get: get, deliver: deliver, held: make([][]uint64, len(port.Data)),
		rules: handshake.NewBook(s, port.Valid.Name(), handshake.StreamRules), history: history.New[T](s, port.Valid.Name()),
	}
}

// Waive turns off a rule for this model: "valid-held", "payload-held" or
// "valid-first". The reports list it with the reason, which must not be empty.
func (m *Monitor[T]) Waive(rule, reason string) { m.rules.Waive(rule, reason) }

// LogTransactions has each item written to [tb.Sim.Log] as it moves.
func (m *Monitor[T]) LogTransactions() { m.history.Logging = true }

// Count returns the number of items that have moved.
func (m *Monitor[T]) Count() int { return m.count }

// edge looks at one clock edge, and asks for the next.
func (m *Monitor[T]) edge() bool {
	p := &m.port
	if m.moved = false; p.Domain.InReset() {
		m.stalled = false
		return true
	}
	valid := p.Valid.Bool()
	if m.stalled {
		m.checkHeld(valid)
	}
	switch {
	case !valid:
		m.stalled = false
	case p.ready():
		m.stalled, m.moved = false, true
		m.count++
		item := m.get()
		m.history.Add(item)
		m.deliver(item)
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
		if rule := handshake.ValidHeld; m.rules.Applies(rule) {
			m.sim.Failf("%s dropped before %s had accepted the item\n%s", p.Valid, p.Ready, rule.Label())
		}
		return
	}
	for i, g := range p.Data {
		if m.now = g.Planes(m.now); !slices.Equal(m.now, m.held[i]) && m.rules.Applies(handshake.PayloadHeld) {
			m.sim.Failf("%s changed while %s waited for %s\n%s", g, p.Valid, p.Ready, handshake.PayloadHeld.Label())
		}
	}
}

// Sink is a [Monitor] that also drives Ready, if the stream has it.
type Sink[T any] struct {
	*Monitor[T]
	pace     Pace
	receiver handshake.Receiver
}

// NewSink starts a sink. It is always ready until it is given a pace.
func NewSink[T any](s *tb.Sim, port Port, get func() T, deliver func(T)) *Sink[T] {
	k := &Sink[T]{Monitor: newMonitor(s, port, get, deliver)}
	k.receiver = handshake.NewReceiver(k.rules, port.Valid, port.Ready)
	s.Hint(k.receiver.Hint)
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
		allowed := k.receiver.Allows(k.stalled, k.moved)
		ready.SetBool(k.pace.goes() && allowed)
	}
}

// SetPace sets the backpressure, from the next clock edge on.
func (k *Sink[T]) SetPace(pace Pace) {
	k.pace = pace
	k.receiver.Follow(pace)
}
