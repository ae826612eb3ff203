// Package scoreboards compares what a design produces with what it should.
//
// Every scoreboard fails the test on a wrong item, an extra one, one that is
// still missing when the test ends, and when it has compared nothing at all.
package scoreboards

import (
	"fmt"

	"github.com/toroid-hdl/toroid/tb"
)

// Options shape a scoreboard. The zero value is usable.
type Options[T any] struct {
	// Name is what an item is called in messages, as in "output 3". The default
	// is "item".
	Name string
	// Element is what an entry of an item that is a slice or an array is called,
	// as in "output 3, coefficient 517". The default is "element".
	Element string
	// Diff returns "" if got is acceptable, and otherwise lines that say how it
	// differs. The default wants deep equality, and shows the first difference.
	Diff func(want, got T) string

	// Domain is the clock that the fields below count in.
	Domain tb.Domain
	// Latency bounds the cycles from an item's Expect to its Observe.
	Latency Latency
	// Patience is how many cycles Drain waits for each next item before it
	// reports that one missing. The default is 100,000.
	Patience int
	// Quiet is how many cycles Drain goes on after the last item, so that an
	// extra one can show. The default is 32; a negative number means none.
	Quiet int
}

const (
	defaultPatience = 100_000
	defaultQuiet    = 32
)

// Latency is a range of clock cycles. Its zero value allows any.
type Latency struct {
	bounded  bool
	min, max int
}

// Exactly allows n cycles only.
func Exactly(n int) Latency { return Between(n, n) }

// Between allows lo to hi cycles, both included.
func Between(lo, hi int) Latency { return Latency{true, lo, hi} }

func (l Latency) String() string {
	switch {
	case !l.bounded:
		return "any"
	case l.min == l.max:
		return fmt.Sprint(l.min)
	}
	return fmt.Sprintf("%d to %d", l.min, l.max)
}
