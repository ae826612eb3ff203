package tb

// This file has the handles that generated bindings are made of. Each embeds its signal, and so has that one's methods too.

// Enum is a signal whose values are those of the Go type E.
type Enum[E ~uint64] struct{ *Signal }

// NewEnum returns g as an Enum.
func NewEnum[E ~uint64](g *Signal) Enum[E] { return Enum[E]{g} }

// Get reads the signal.
func (e Enum[E]) Get() E { return E(e.Uint()) }

// Set queues a write.
func (e Enum[E]) Set(value E) { e.Signal.Set(uint64(value)) }

// Array is one dimension of an array, packed or unpacked, whose elements have handles of type T.
type Array[T any] struct {
	*Signal
	first    int
	elements []T
}

// NewArray makes a handle for each element of g's first dimension, with bind.
func NewArray[T any](g *Signal, bind func(*Signal) T) Array[T] {
	t := g.mustType()
	a := Array[T]{g, t.Low(), make([]T, t.Len())}
	for i := range a.elements {
		a.elements[i] = bind(g.At(a.first + i))
	}
	return a
}

// Low returns the least index.
func (a Array[T]) Low() int { return a.first }

// Len returns the number of elements.
func (a Array[T]) Len() int { return len(a.elements) }

// At returns an element, by the index that the source would use.
func (a Array[T]) At(i int) T {
	if uint(i-a.first) >= uint(len(a.elements)) {
		a.Signal.At(i) // It fails, with the range.
	}
	return a.elements[i-a.first]
}

// handle is a *Signal, or anything that embeds one.
type handle interface{ untyped() *Signal }

func (g *Signal) untyped() *Signal { return g }
