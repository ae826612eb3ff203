// Package draw makes gopter generators of constrained values. A value is built by a function that draws each of its
// parts from a range, so a later part may depend on an earlier one, and no value is ever discarded.
//
// A failing value shrinks by running the same function on smaller draws, so every value that is tried meets the
// constraints. A number shrinks towards the low end of its range, and a choice towards the first.
package draw

import (
	"fmt"
	"math"
	"math/rand"
)

// Source is what a generator's function draws from. Its methods panic if there is nothing to draw.
type Source struct {
	rng    *rand.Rand // Nil while it replays.
	replay []uint64
	drawn  record
}

// record is how a value was made: each draw, counted from the low end of its range, and where the elements of its lists lie.
type record struct {
	draws    []uint64
	elements []element
}

// element is the draws from..to of one element of a list, whose length is the draw at length.
type element struct{ length, from, to int }

// next returns a number up to most. If it is new, random makes it.
func (d *Source) next(most uint64, random func(*rand.Rand) uint64) uint64 {
	var n uint64
	if at := len(d.drawn.draws); d.rng != nil {
		n = random(d.rng)
	} else if at < len(d.replay) {
		n = min(d.replay[at], most)
	}
	d.drawn.draws = append(d.drawn.draws, n)
	return n
}

// upTo is uniform, but that one draw in eight is an end of the range.
func (d *Source) upTo(most uint64) uint64 {
	return d.next(most, func(rng *rand.Rand) uint64 {
		switch style, word := rng.Uint64()%16, rng.Uint64(); {
		case style == 1:
			return 0
		case style == 2:
			return most
		case most == math.MaxUint64:
			return word
		default:
			return word % (most + 1) // The fuzzer moves a draw by adding to its word.
		}
	})
}

// Range returns a number from low to high, both included.
func (d *Source) Range(low, high uint64) uint64 { return d.Aligned(low, high, 1) }

// Int is Range for an int.
func (d *Source) Int(low, high int) int {
	if low > high {
		panic(fmt.Sprintf("draw: no number lies from %d to %d", low, high))
	}
	return low + int(d.upTo(uint64(high)-uint64(low)))
}

// Aligned returns a multiple of step from low to high, both included.
func (d *Source) Aligned(low, high, step uint64) uint64 {
	if step == 0 || low > high || high/step*step < low {
		panic(fmt.Sprintf("draw: no multiple of %d lies from %d to %d", step, low, high))
	}
	first := low / step
	if first*step < low {
		first++
	}
	return (first + d.upTo(high/step-first)) * step
}

// Weighted returns the index of one of the weights, with a chance in proportion to it. A weight of 0 is never chosen.
func (d *Source) Weighted(weights ...int) int {
	var possible []int
	total := uint64(0)
	for i, weight := range weights {
		if weight < 0 || weight > math.MaxInt32 {
			panic(fmt.Sprintf("draw: the weight %d is not from 0 to 2^31 - 1", weight))
		} else if weight > 0 {
			possible, total = append(possible, i), total+uint64(weight)
		}
	}
	if total == 0 {
		panic("draw: no choice has a weight above 0")
	}
	return possible[d.next(uint64(len(possible)-1), func(rng *rand.Rand) (n uint64) {
		for left := rng.Uint64() % total; left >= uint64(weights[possible[n]]); n++ {
			left -= uint64(weights[possible[n]])
		}
		return n
	})]
}

// Bool is as likely true as false.
func (d *Source) Bool() bool { return d.Weighted(1, 1) == 1 }

// OneOf returns one of the values, each as likely as any other.
func OneOf[T any](d *Source, first T, others ...T) T {
	count := uint64(len(others))
	if n := d.next(count, func(rng *rand.Rand) uint64 { return rng.Uint64() % (count + 1) }); n > 0 {
		return others[n-1]
	}
	return first
}

// List returns from shortest to longest elements. It shrinks by dropping any of them, too.
func List[T any](d *Source, shortest, longest int, each func() T) []T {
	length := len(d.drawn.draws)
	list := make([]T, d.Int(max(shortest, 0), longest))
	for i := range list {
		from := len(d.drawn.draws)
		list[i] = each()
		d.drawn.elements = append(d.drawn.elements, element{length, from, len(d.drawn.draws)})
	}
	return list
}
