// Package unit makes a whole suite for a module that turns each item on one stream into an item on another.
// From the module's wiring, a model in Go and a generator, it declares specs of the corner cases, the latency,
// stalls and a reset in mid-stream, and a property for "toroid fuzz" whose timing shrinks with its values.
//
// An item is a list of 64-bit words. In each beat a data signal carries one word, or for a wider signal as
// many as it holds, the least significant first. An item with more words takes several beats.
package unit

import (
	"github.com/leanovate/gopter"

	"github.com/toroid-hdl/toroid/tb"
)

// Port names the signals of a stream, by their paths.
type Port struct {
	// Ready is empty for a stream that cannot stall.
	Valid, Ready string
	// Data are filled in turn by the words of a beat. A path may end with a range of bits, as in "bus[31:16]".
	Data []string
	// Last, if it is not empty, is 1 on the last beat of an item and 0 on the others.
	Last string
	// Side, if it is not empty, is an input that has [Case.Side] with an item's last beat, and junk before.
	Side string
	// Width, if it is not 0, cuts each of Data into values of so many bits, the least significant first.
	// Each value is one word of an item, or above 64 bits as many words as hold it.
	Width int
	// Order, if it is not nil, gives the index in an item of the word that the port carries at a position.
	// With a Width, it counts values.
	Order func(position int) int
	// WholeBeats refuses an item that ends inside a beat. Without it, zeros fill up an input's last beat, and
	// the rest of an output's is ignored.
	WholeBeats bool
}

// Wiring says how to drive a design and read it. Design, Clock, Reset, In and Out are required.
type Wiring struct {
	Design       tb.Design
	Clock, Reset string
	// ActiveLow is set if 0 asserts the reset.
	ActiveLow bool
	// ResetCycles is how many must be enough to reset the design. The default is 1.
	ResetCycles int
	// Period is the clock's. The default is 10 ns.
	Period  tb.Time
	In, Out Port

	// Latency is the cycles from an item's first beat in to its first beat out, and LatencyParameter is the path
	// of a constant that holds it. With neither, the latency is only measured, and recorded as a metric.
	Latency          int
	LatencyParameter string
	// FullRate is set if the design must take and give a beat in every cycle.
	FullRate bool
	// Patience is how many cycles to wait for an item before it counts as lost. The default is 40 times
	// the stated latency plus 1,000, or without one 10,000.
	Patience int

	// Setup, if it is not nil, is called before the first reset, to drive the design's other inputs.
	Setup func(*tb.Sim, tb.Domain)
	// Watch, if it is not nil, is called after that reset, in place of the harness's own coverage of the handshakes.
	Watch func(*tb.Sim, tb.Domain)
}

// Case is one item in, and what must come out for it.
type Case struct {
	In, Want []uint64
	// Side is the value for [Port.Side].
	Side uint64
	// Judge, if it is not nil, takes the place of the comparison with Want, which then only gives the length.
	Judge func(got []uint64) error
}

// Harness is a design with its model. T is the model's idea of an input.
type Harness[T any] struct {
	Wiring
	Model func(T) Case
	// Gen gives values of T.
	Gen gopter.Gen
	// Corners, if it is not nil, gives the inputs that must be tried. Values from Gen make up for too few.
	Corners func() []T
	// Element is what a failure calls a word of an output. The default is "word".
	Element string
	// Span is the cycles over which the property spreads an item's pauses and resets. The default is 16.
	// Raise it for items of many beats, which also makes the property try fewer of them.
	Span int
	// Attach, if it is not nil, is called after the first reset, to start a model of what else the design is
	// wired to. It may wait. It returns nil, or a function that hears of each input as that is queued.
	Attach func(*tb.Sim, tb.Domain) func(T)
}
