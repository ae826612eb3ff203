package tb

import "github.com/toroid-hdl/toroid/internal/sys/fifo"

// Queue passes items from task to task, first in, first out.
type Queue[T any] struct {
	sim               *Sim
	capacity          int
	items             fifo.Buffer[T]
	notEmpty, notFull gate
}

// NewQueue returns an empty queue for capacity items, or for any number if that
// is 0. The name is for messages.
func NewQueue[T any](s *Sim, name string, capacity int) *Queue[T] {
	if capacity < 0 {
		s.Failf("queue %q has a capacity of %d", name, capacity)
	}
	return &Queue[T]{
		sim: s, capacity: capacity,
		notEmpty: gate{what: "an item in queue", name: name}, notFull: gate{what: "room in queue", name: name},
	}
}

// Len returns the number of items.
func (q *Queue[T]) Len() int { return q.items.Len() }

// Put adds an item, after waiting for room if there is none.
func (q *Queue[T]) Put(item T) {
	for q.capacity > 0 && q.Len() == q.capacity {
		q.sim.waitGate(&q.notFull)
	}
	q.items.Push(item)
	q.sim.openGate(&q.notEmpty)
}

// Get takes the oldest item, after waiting for one if there is none.
func (q *Queue[T]) Get() T {
	for q.Len() == 0 {
		q.sim.waitGate(&q.notEmpty)
	}
	item := q.items.Pop()
	q.notEmpty.open = q.Len() > 0
	q.sim.pulseGate(&q.notFull)
	return item
}

// NotEmpty is the trigger that fires when the queue has an item. With it, a wait
// for an item can have a timeout.
func (q *Queue[T]) NotEmpty() Trigger { return Trigger{kind: onGate, gate: &q.notEmpty} }
