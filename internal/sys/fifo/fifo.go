// Package fifo is a first-in, first-out buffer that allocates only to grow.
package fifo

// Buffer is a ring of items. Its zero value is empty.
type Buffer[T any] struct {
	ring    []T // Its length is 0 or a power of two.
	head, n int
}

// Len returns the number of items.
func (b *Buffer[T]) Len() int { return b.n }

// Push adds an item at the back.
func (b *Buffer[T]) Push(item T) {
	if b.n == len(b.ring) {
		grown := make([]T, max(8, 2*b.n))
		copy(grown[copy(grown, b.ring[b.head:]):], b.ring[:b.head])
		b.ring, b.head = grown, 0
	}
	b.ring[(b.head+b.n)&(len(b.ring)-1)] = item
	b.n++
}

// At returns the item that is i from the front, until the next Push or Pop.
func (b *Buffer[T]) At(i int) *T {
	if i < 0 || i >= b.n {
		panic("fifo: no such item")
	}
	return &b.ring[(b.head+i)&(len(b.ring)-1)]
}

// Pop removes and returns the front item.
func (b *Buffer[T]) Pop() T {
	var item T
	front := b.At(0)
	item, *front = *front, item
	b.head, b.n = (b.head+1)&(len(b.ring)-1), b.n-1
	return item
}
