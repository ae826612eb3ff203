package bench

import (
	"slices"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// A Port is a stream that carries items of many words, a beat at a time.
type Port struct {
	Prefix string   // of its valid and its ready, if it has one
	Data   []string // the signals that a beat's words fill in turn; default PREFIX_data_i or _o
	Order  Order
	Side   string // an input that is read with an item's last beat, or an output that is 0 on its other beats
}

// A bus is signals that together carry a beat's words.
type bus []*tb.Signal

func (p Port) bus(s *tb.Sim, suffix string) bus {
	if p.Data == nil {
		return bus{s.Signal(p.Prefix + "_data" + suffix)}
	}
	var b bus
	for _, name := range p.Data {
		b = append(b, s.Signal(name))
	}
	return b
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

// A Source sends items into a unit.
type Source struct {
	*stream.Driver[beat]
	Starts    []uint64 // the cycle in which each item's first beat was taken
	order     Order
	beatWords int
}

// Source starts driving an input port.
func (p Port) Source(s *tb.Sim, domain tb.Domain) *Source {
	data := p.bus(s, "_i")
	source := &Source{order: p.Order, beatWords: data.words()}
	setSide := func(beat) {}
	if p.Side != "" {
		side, junk := s.Signal(p.Side), s.Rand(p.Side)
		setSide = func(b beat) {
			if !b.last {
				b.side = junk.Uint64() >> (64 - side.Width())
			}
			side.Set(b.side)
		}
	}
	source.Driver = stream.NewDriver(s, stream.Bind(s, domain, p.Prefix), func(b beat) {
		words := b.words
		for _, signal := range data {
			signal.SetWords(words[:wordsIn(signal)])
			words = words[wordsIn(signal):]
		}
		setSide(b)
	})
	source.OnAccept(func(b beat) {
		if b.first {
			source.Starts = append(source.Starts, s.Cycle())
		}
	})
	return source
}

// SendItem queues an item, whose words are in natural order, and returns its number of beats.
func (s *Source) SendItem(words []uint64, side uint64) int {
	beats := slices.Collect(slices.Chunk(s.order.ToPort(words), s.beatWords))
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

	sim     *tb.Sim
	domain  tb.Domain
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
func (p Port) Collector(s *tb.Sim, domain tb.Domain, element string) *Collector {
	data := p.bus(s, "_o")
	patience := 1000 + 40*Stated(s, "Latency") // enough for any stalls that the specs make
	c := &Collector{BeatWords: data.words(), sim: s, domain: domain, board: NewBoard(s, domain, element, patience), port: p}
	var side *tb.Signal
	if p.Side != "" {
		side = s.Signal(p.Side)
	}
	read := func() (b beat) {
		for _, signal := range data {
			b.words = append(b.words, signal.Words(nil)...)
		}
		if side != nil {
			b.side = side.Uint()
		}
		return b
	}
	if port := stream.Bind(s, domain, p.Prefix); port.Ready != nil {
		c.sink = stream.NewSink(s, port, read, c.take)
	} else {
		stream.NewMonitor(s, port, read, c.take)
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
		c.sim.Failf("output %d, beat %d: %s is wrong\nwant %d\ngot  %d",
			len(c.Starts)-1, len(c.partial)/c.BeatWords-1, c.port.Side, wantSide, b.side)
	}
	if complete {
		judge := c.pending[0].judge
		c.Got, c.partial, c.pending = c.port.Order.FromPort(c.partial), nil, c.pending[1:]
		if judge == nil {
			c.board.Observe(c.Got)
		} else {
			judge(c.Got)
			c.board.Observe(nil)
		}
	}
}

// Expect queues the next item, in natural order, and the side signal's value on its last beat.
func (c *Collector) Expect(words []uint64, side uint64) {
	c.pending = append(c.pending, expectation{len(words), side, nil})
	c.board.Expect(words)
}

// ExpectUncompared queues an item of so many words, which judge checks.
func (c *Collector) ExpectUncompared(words int, side uint64, judge func(got []uint64)) {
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
	Reset(c.domain, func() {
		c.pending, c.partial = nil, nil
		c.board.Discard()
	})
}
