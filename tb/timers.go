package tb

import "slices"

// timerQueue holds the waiters whose times are known.
type timerQueue struct {
	heap timerHeap
	// rises spares the heap its commonest use. It has tasks that wait for nothing
	// but the next rise of a Clock, all at one time, and in the heap's order.
	rises waiterList
}

// pushRise adds a task's own waiter, not part of a group, for the next rise of a Clock.
func (q *timerQueue) pushRise(w *waiter, at uint64) {
	if last := q.rises.last; last != nil && (last.at != at || last.task.id > w.task.id) {
		q.heap.push(w, at)
		return
	}
	w.at = at
	q.rises.push(w, inList)
}

// first returns the waiter to fire next, or nil.
func (q *timerQueue) first() *waiter {
	w := q.rises.first
	if len(q.heap) > 0 && (w == nil || q.heap[0].before(w)) {
		return q.heap[0]
	}
	return w
}

func (q *timerQueue) dueBy(at uint64) bool {
	return q.heap.dueBy(at) || q.rises.first != nil && q.rises.first.at <= at
}

// all moves every waiter to the heap, and returns them.
func (q *timerQueue) all() []*waiter {
	for w := q.rises.first; w != nil; w = q.rises.first {
		q.rises.remove(w)
		q.heap.push(w, w.at)
	}
	return slices.Clone(q.heap)
}

// timerHeap is a binary heap of waiters, by time and then as compareWaiters
// orders them. It is on the path of every clock cycle, where container/heap's
// calls through an interface would cost as much as a small design does.
type timerHeap []*waiter

func (w *waiter) before(o *waiter) bool {
	if w.at != o.at {
		return w.at < o.at
	}
	if w.task != o.task {
		return w.task.id < o.task.id
	}
	return w.order < o.order
}

func (h *timerHeap) dueBy(at uint64) bool { return len(*h) > 0 && (*h)[0].at <= at }

func (h *timerHeap) push(w *waiter, at uint64) {
	w.place, w.at = inTimers, at
	*h = append(*h, w)
	h.sift(w, len(*h)-1)
}

func (h *timerHeap) remove(w *waiter) {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	if last != w {
		h.sift(last, w.heapIndex)
	}
}

// sift puts w in the hole at i, then moves it up or down to its place.
func (h *timerHeap) sift(w *waiter, i int) {
	all := *h
	move := func(from int) {
		all[i] = all[from]
		all[i].heapIndex, i = i, from
	}
	for i > 0 && w.before(all[(i-1)/2]) {
		move((i - 1) / 2)
	}
	for child := 2*i + 1; child < len(all); child = 2*i + 1 {
		if child+1 < len(all) && all[child+1].before(all[child]) {
			child++
		}
		if !all[child].before(w) {
			break
		}
		move(child)
	}
	all[i], w.heapIndex = w, i
}
