// Package unit holds the parts of a streaming unit's harness: the models of its ports, runs of inputs with their
// timing, and the coverage of its handshakes. Package tb/unit puts them together for a unit with two streams.
package unit

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// A Port is a stream that carries items of many words, a beat at a time.
type Port struct {
	Stream stream.Port
	Data   bus
	Order  func(position int) int // the index in an item of the word at a position; nil for the same
	Side   *tb.Signal             // an input that is read with an item's last beat, or an output that is 0 on its other beats
	Last   *tb.Signal             // 1 on an item's last beat only
	Width  int                    // the bits of a value, whose words Order moves together; 0 for one word
	Padded bool                   // an item may end inside a beat
}

// A bus is signals that together carry a beat's words.
type bus []*tb.Signal

var bitRange = regexp.MustCompile(`^(.+)\[(\d{1,9}):(\d{1,9})\]$`)

// Signal returns the signal at a path, which may end with a range of bits.
func Signal(s *tb.Sim, path string) *tb.Signal {
	m := bitRange.FindStringSubmatch(path)
	if m == nil {
		return s.Signal(path)
	}
	hi, _ := strconv.Atoi(m[2])
	lo, _ := strconv.Atoi(m[3])
	return s.Signal(m[1]).Slice(hi, lo)
}

// Lanes cuts a signal into values of a width, the least significant first. The width 0 leaves it whole.
func Lanes(s *tb.Sim, signal *tb.Signal, width int) (lanes []*tb.Signal) {
	if width > 0 && signal.Width()%width != 0 {
		s.Failf("%v has %d bits, which are not whole values of %d: set its port's Width to the bits of one value", signal, signal.Width(), width)
	}
	if width%64 == 0 || width == signal.Width() {
		return []*tb.Signal{signal}
	}
	for low := 0; low < signal.Width(); low += width {
		lanes = append(lanes, signal.Slice(low+width-1, low))
	}
	return lanes
}

// ValueWords returns the words that a value of a [Port.Width] takes.
func ValueWords(width int) int { return max((width+63)/64, 1) }

// reorder returns an item's words in the port's order, or with back set the other way round.
func (p *Port) reorder(s *tb.Sim, words []uint64, back bool) []uint64 {
	if p.Order == nil {
		return words
	}
	size := ValueWords(p.Width)
	moved, seen := make([]uint64, len(words)), make([]bool, len(words)/size)
	for position := range seen {
		index := p.Order(position)
		if index < 0 || index >= len(seen) || seen[index] {
			s.Failf("the Order of %s gives index %d for position %d, and must give each from 0 to %d once", p.Stream.Valid, index, position, len(seen)-1)
		}
		seen[index] = true
		to, from := position, index
		if back {
			to, from = from, to
		}
		copy(moved[to*size:], words[from*size:][:size])
	}
	return moved
}

// requireBeats fails for an item that would leave some of the data signals out altogether, or that ends where it may not.
func (p *Port) requireBeats(s *tb.Sim, words int) {
	switch beat := p.Data.words(); {
	case words < beat:
		s.Failf("an item of %d words does not fill one beat of %v, which takes %d", words, p.Data, beat)
	case words%beat != 0 && !p.Padded:
		s.Failf("an item of %d words is not whole beats of %v, which take %d each", words, p.Data, beat)
	case words%ValueWords(p.Width) != 0:
		s.Failf("an item of %d words is not whole values of %d bits, which take %d each", words, p.Width, ValueWords(p.Width))
	}
}

func wordsIn(signal *tb.Signal) int { return (signal.Width() + 63) / 64 }

func (b bus) words() (n int) {
	for _, signal := range b {
		n += wordsIn(signal)
	}
	return n
}

type beat struct {
	words       []uint64
	side        uint64
	first, last bool
}

func (b beat) String() string { return fmt.Sprintf("%#x", b.words) }

// A Source sends items into a unit.
type Source struct {
	*stream.Driver[beat]
	Starts []uint64 // the cycle in which each item's first beat was taken
	sim    *tb.Sim
	port   Port
}

// Source starts driving an input port.
func (p Port) Source(s *tb.Sim) *Source {
	source := &Source{sim: s, port: p}
	setSide := func(beat) {}
	if p.Side != nil {
		junk := s.Rand(p.Side.Name())
		setSide = func(b beat) {
			if !b.last {
				b.side = junk.Uint64() >> max(0, 64-p.Side.Width())
			}
			p.Side.Set(b.side)
		}
	}
	source.Driver = stream.NewDriver(s, p.Stream, func(b beat) {
		words := b.words
		for _, signal := range p.Data {
			signal.SetWords(words[:wordsIn(signal)])
			words = words[wordsIn(signal):]
		}
		if setSide(b); p.Last != nil {
			p.Last.SetBool(b.last)
		}
	})
	source.OnAccept(func(b beat) {
		if b.first {
			source.Starts = append(source.Starts, s.Cycle())
		}
	})
	return source
}

// SendItem queues an item, whose words are in natural order, and returns its number of beats. Zeros fill up the last.
func (s *Source) SendItem(words []uint64, side uint64) int {
	s.port.requireBeats(s.sim, len(words))
	size := s.port.Data.words()
	words = append(slices.Clip(s.port.reorder(s.sim, words, false)), make([]uint64, (size-len(words)%size)%size)...)
	beats := slices.Collect(slices.Chunk(words, size))
	for i, words := range beats {
		s.Send(beat{words, side, i == 0, i == len(beats)-1})
	}
	return len(beats)
}

// A Collector gathers a unit's beats into items, and checks them against a queue of expected ones.
type Collector struct {
	Starts    []uint64 // the cycle in which each item's first beat was taken
	Got       []uint64 // the latest item
	BeatWords int
	// Patience is the cycles for which an item is awaited, and ResetCycles how long Reset lasts.
	Patience, ResetCycles int

	sim     *tb.Sim
	board   *Board
	sink    *stream.Sink[beat] // nil if the port has no ready
	port    Port
	pending []expectation
	partial []uint64
}

type expectation struct {
	words int
	side  uint64
	judge func(got []uint64) // if not nil, it stands in for the comparison
}

// Collector starts watching an output port. Failures call an item's words by the name element.
func (p Port) Collector(s *tb.Sim, element string, patience int) *Collector {
	c := &Collector{BeatWords: p.Data.words(), Patience: patience, ResetCycles: 1, sim: s, board: NewBoard(s, p.Stream.Domain, element, patience), port: p}
	read := func() (b beat) {
		for _, signal := range p.Data {
			b.words = append(b.words, signal.Words(nil)...)
		}
		if p.Side != nil {
			b.side = p.Side.Uint()
		}
		b.last = p.Last != nil && p.Last.Bool()
		return b
	}
	if p.Stream.Ready != nil {
		c.sink = stream.NewSink(s, p.Stream, read, c.take)
	} else {
		stream.NewMonitor(s, p.Stream, read, c.take)
	}
	return c
}

func (c *Collector) take(b beat) {
	if len(c.pending) == 0 {
		c.sim.Failf("a beat came out after the last expected output\ngot  %#016x", b.words)
	}
	if len(c.partial) == 0 {
		c.Starts = append(c.Starts, c.sim.Cycle())
	}
	c.partial = append(c.partial, b.words...)
	complete, wantSide := len(c.partial) >= c.pending[0].words, uint64(0)
	if complete {
		wantSide = c.pending[0].side
	}
	if b.side != wantSide {
		c.failBeat(c.port.Side, wantSide, b.side)
	}
	if c.port.Last != nil && b.last != complete {
		c.failBeat(c.port.Last, complete, b.last)
	}
	if complete {
		judge := c.pending[0].judge
		c.Got, c.partial, c.pending = c.port.reorder(c.sim, c.partial[:c.pending[0].words], true), nil, c.pending[1:]
		if judge == nil {
			c.board.Observe(c.Got)
		} else {
			judge(c.Got)
			c.board.Observe(nil)
		}
	}
}

func (c *Collector) failBeat(g *tb.Signal, want, got any) {
	c.sim.Failf("output %d, beat %d: %s is wrong\nwant %v\ngot  %v", len(c.Starts)-1, len(c.partial)/c.BeatWords-1, g, want, got)
}

// Expect queues the next item, in natural order, and the side signal's value on its last beat.
func (c *Collector) Expect(words []uint64, side uint64) {
	c.port.requireBeats(c.sim, len(words))
	c.pending = append(c.pending, expectation{len(words), side, nil})
	c.board.Expect(words)
}

// ExpectUncompared queues an item of so many words, which judge checks.
func (c *Collector) ExpectUncompared(words int, side uint64, judge func(got []uint64)) {
	c.port.requireBeats(c.sim, words)
	c.pending = append(c.pending, expectation{words, side, judge})
	c.board.Expect(nil)
}

// SetPace sets the backpressure, if the port has a ready.
func (c *Collector) SetPace(pace stream.Pace) {
	if c.sink != nil {
		c.sink.SetPace(pace)
	}
}

// Drain waits for every expected item, and a little longer for unexpected ones.
func (c *Collector) Drain() { c.board.Drain() }

// Reset resets the unit, and forgets the work that it abandons.
func (c *Collector) Reset() {
	Reset(c.port.Stream.Domain, c.ResetCycles, func() {
		c.pending, c.partial = nil, nil
		c.board.Discard()
	})
}

// Reset resets a running unit for some cycles, and calls forget. It returns a
// cycle later, when the models around the unit have dropped their work too.
func Reset(domain tb.Domain, cycles int, forget func()) {
	domain.ApplyReset(cycles)
	forget()
	domain.Cycles(1)
}
