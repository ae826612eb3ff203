package stream

import (
	"math/rand/v2"

	"github.com/toroid-hdl/toroid/internal/sys/fifo"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/internal/history"
)

// Driver sends items into a stream. It owns Valid and the data signals.
//
// When a reset begins it drops valid and forgets its queue. Items that are sent
// during a reset, or before the first one, wait for its end.
//
// The test fails if it ends with items unsent, unless the driver has ended first.
type Driver[T any] struct {
	sim      *tb.Sim
	port     Port
	put      func(T)
	pace     Pace
	accepted func(T)
	history  *history.History[T]

	queue      fifo.Buffer[queued[T]]
	work, idle *tb.Event
	offering   bool
	running    bool // No reset is in progress.
	ended      bool
	junk       *rand.Rand
	words      []uint64
}

type queued[T any] struct {
	item T
	sent tb.Time
}

// NewDriver starts a driver. It calls put, which may not wait, to write an item to
// the data signals.
//
// Between items it puts seeded junk on Port.Data, which shows up a design that
// looks at data without valid.
func NewDriver[T any](s *tb.Sim, port Port, put func(T)) *Driver[T] {
	port.check(s)
	name := port.Valid.Name()
	d := &Driver[T]{
		sim: s, port: port, put: put, junk: s.Rand("junk beside " + name), offering: true, history: history.New[T](s, name),
		work: tb.NewEvent(s, "items for "+name), idle: tb.NewEvent(s, "the last item is accepted at "+name),
	}
	s.Start("driver of "+name, func() {
		defer func() { d.ended = true }()
		d.run()
	})
	lasted := false // By the verdict every driver has ended.
	s.AtEnd(func() { lasted = !d.ended })
	s.AtVerdict(func() {
		if lasted && d.Pending() > 0 {
			s.Failf("the test ended with %d items that were never accepted at %s: Drain the driver first", d.Pending(), name)
		}
	})
	return d
}

// SetPace sets the gaps before items. An item on offer stays until it is accepted.
func (d *Driver[T]) SetPace(pace Pace) { d.pace = pace }

// OnAccept sets a function to call at the edge at which each item is accepted.
// It must not wait.
func (d *Driver[T]) OnAccept(f func(T)) { d.accepted = f }

// LogTransactions has each item written to [tb.Sim.Log] as it is accepted.
func (d *Driver[T]) LogTransactions() { d.history.Logging = true }

// Send queues items, and does not wait. The driver keeps them, not copies.
func (d *Driver[T]) Send(items ...T) {
	for _, item := range items {
		d.queue.Push(queued[T]{item, d.sim.Now()})
		d.idle.Clear()
		d.work.Set()
	}
}

// Pending returns the number of items that have not been accepted yet.
func (d *Driver[T]) Pending() int { return d.queue.Len() }

// Drain waits until the queue is empty.
func (d *Driver[T]) Drain() {
	for d.queue.Len() > 0 {
		d.sim.Wait(d.idle.Fired())
	}
}

func (d *Driver[T]) run() {
	p, edge := &d.port, d.edge
	for {
		d.withdraw()
		d.idle.Set()
		d.work.Clear()
		d.sim.Wait(d.work.Fired())
		// At time 0 a reset cannot have been driven yet.
		d.running = p.Domain.Reset.Signal() == nil || d.sim.Now() > 0 && !p.Domain.InReset()
		if d.drive() {
			d.sim.Repeat(p.Domain.Clock.Rising(), edge)
		}
	}
}

// drive begins a clock cycle, and returns false if there is nothing to send.
func (d *Driver[T]) drive() bool {
	switch {
	case d.queue.Len() == 0:
		return false
	case d.running && d.pace.goes():
		d.offer()
	default:
		d.withdraw()
	}
	return true
}

// edge ends a clock cycle, and returns false once the queue is empty.
func (d *Driver[T]) edge() bool {
	p := &d.port
	switch {
	case p.Domain.InReset():
		for d.running && d.queue.Len() > 0 && d.queue.At(0).sent < d.sim.Now() {
			d.queue.Pop()
		}
		d.running = false
	case !d.offering:
		d.running = true
	case p.Valid.Bool() && p.ready(): // Valid still reads 0 if the item came in the step of this very edge.
		item := d.queue.Pop().item
		if d.history.Add(item); d.accepted != nil {
			d.accepted(item)
		}
	default:
		return true
	}
	return d.drive()
}

func (d *Driver[T]) offer() {
	d.offering = true
	d.port.Valid.SetBool(true)
	d.put(d.queue.At(0).item)
}

func (d *Driver[T]) withdraw() {
	if !d.offering {
		return
	}
	d.offering = false
	d.port.Valid.SetBool(false)
	for _, g := range d.port.Data {
		d.words = d.words[:0]
		for left := g.Width(); left > 0; left -= 64 {
			d.words = append(d.words, d.junk.Uint64()>>max(0, 64-left))
		}
		g.SetWords(d.words)
	}
}
