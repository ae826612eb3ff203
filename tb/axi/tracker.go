package axi

import (
	"cmp"

	"github.com/toroid-hdl/toroid/internal/sys/fifo"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi/internal/channel"
	"github.com/toroid-hdl/toroid/tb/internal/handshake"
	"github.com/toroid-hdl/toroid/tb/internal/history"
)

// tracker turns the handshakes of a port into transactions, and checks them.
// Every model is an observer of one.
type tracker struct {
	sim      *tb.Sim
	port     Port
	observer observer
	rules    *handshake.Book
	history  *history.History[summary]
	readData channel.Lanes
	checkers [channels]*channel.Checker
	cycle    uint64

	writes, reads ledger
	unwritten     fifo.Buffer[*flight]    // Writes that lack data, in address order.
	early         fifo.Buffer[*writeBeat] // Data that lacks an address.

	spareFlights spares[flight]
	spareBeats   spares[writeBeat]
}

// observer hears of each step of a transaction, at its clock edge.
type observer interface {
	// opened follows the address.
	opened(f *flight)
	// wrote and read give beat number f.moved.
	wrote(f *flight, at span, beat *writeBeat)
	read(f *flight, at span, response Response)
	// closed follows the write response, or the last beat of a read.
	closed(f *flight)
	// edge ends each clock edge.
	edge(inReset bool)
}

func newTracker(s *tb.Sim, port Port, o observer) *tracker {
	if port.domain.Clock == nil {
		s.Failf("an AXI model needs a port from axi.Bind or axi.BindLite")
	}
	t := &tracker{sim: s, port: port, observer: o, rules: handshake.NewBook(s, port.name, rules), history: history.New[summary](s, port.name)}
	for c, wires := range port.wires {
		t.checkers[c] = channel.NewChecker(s, t.rules, wires)
	}
	t.checkers[W].SetLanes(port.writes.data, func(lane int) bool { return t.checkers[W].High(port.strobes, lane) })
	t.checkers[R].SetLanes(port.reads.data, t.readUses)
	s.AtVerdict(t.conclude)
	return t
}

// readUses reports whether the beat that is on offer on R has a lane.
func (t *tracker) readUses(lane int) bool {
	f := t.reads.answered
	return f == nil || f.beat(f.moved, t.port.reads.lanes).has(lane)
}

// run is the body of a model's one task.
func (t *tracker) run() {
	t.sim.Repeat(t.port.domain.Clock.Rising(), func() bool {
		t.cycle++
		inReset := t.port.domain.InReset()
		if inReset {
			t.reset()
		} else {
			t.sample()
		}
		t.observer.edge(inReset)
		return true
	})
}

func (t *tracker) reset() {
	for _, c := range t.checkers {
		c.Reset()
	}
	t.writes, t.reads = ledger{}, ledger{}
	t.unwritten, t.early = fifo.Buffer[*flight]{}, fifo.Buffer[*writeBeat]{}
}

func (t *tracker) sample() {
	for _, c := range t.checkers {
		c.Sample()
	}
	// Responses come first: they may rest only on handshakes of earlier edges.
	t.sampleWriteResponse()
	t.sampleReadData()
	t.sampleAddress(t.checkers[AW], &t.writes, true)
	t.sampleAddress(t.checkers[AR], &t.reads, false)
	t.sampleWriteData()
}

func (t *tracker) sampleAddress(c *channel.Checker, l *ledger, write bool) {
	h := t.port.half(write)
	if c.Offered {
		l.offered = h.readBurst(c, write)
		h.checkBurst(&l.offered, func(rule *handshake.Rule, g *tb.Signal) { c.Broken(g, rule, "%v", l.offered) })
		l.offered.Size = min(l.offered.Size, h.lanes) // It is more only with a waiver.
	}
	if !c.Moved {
		return
	}
	f := t.spareFlights.take()
	*f = flight{Burst: l.offered}
	if h.replyID != nil {
		f.replyID = f.ID
	}
	l.flights.Push(f)
	if write {
		t.unwritten.Push(f)
	}
	t.observer.opened(f)
}

func (t *tracker) sampleWriteData() {
	if c := t.checkers[W]; c.Moved {
		beat := t.spareBeats.take()
		beat.data.Sample(t.port.writes.data)
		beat.last = c.Uint(t.port.writes.last, 0) == 1
		if t.port.strobes != nil {
			beat.strobes = c.Bits(t.port.strobes, beat.strobes)
		}
		t.early.Push(beat)
	}
	for t.early.Len() > 0 && t.unwritten.Len() > 0 {
		f, beat := *t.unwritten.At(0), t.early.Pop()
		at := f.beat(f.moved, t.port.writes.lanes)
		t.checkWriteBeat(f, at, beat)
		if f.moved == 0 {
			f.head = history.HeadOf(beat.data.Bytes[at.lane : at.lane+at.n])
		}
		t.observer.wrote(f, at, beat)
		t.spareBeats.Push(beat)
		if f.moved++; f.moved == f.Beats {
			if t.unwritten.Pop(); f.answered {
				t.close(&t.writes, f)
			}
		}
	}
}

func (t *tracker) checkWriteBeat(f *flight, at span, beat *writeBeat) {
	c, h := t.checkers[W], &t.port.writes
	checkLast(c, h.last, beat.last, f)
	if at.n == h.lanes && beat.data.AllKnown {
		return
	}
	for lane := range h.lanes {
		switch {
		case at.has(lane) && beat.strobed(lane):
			c.RequireKnown(h.data, &beat.data, lane)
		case beat.strobes != nil && beat.strobes.Has(lane):
			c.Broken(t.port.strobes, strobeLanes,
				"lane %d in beat %d, which has lanes %d to %d, of the %v", lane, f.moved, at.lane, at.lane+at.n-1, f.Burst)
		}
	}
}

func checkLast(c *channel.Checker, g *tb.Signal, last bool, f *flight) {
	if g != nil && last != (f.moved == f.Beats-1) {
		c.Broken(g, lastOnLast, "beat %d of the %v", f.moved, f.Burst)
	}
}

// match finds the flight that a newly offered response is for. With a waiver there may be none.
func match(c *channel.Checker, h *half, l *ledger) *flight {
	id := c.Uint(h.replyID, 0)
	f := l.oldest(id)
	switch l.answered = f; {
	case l.flights.Len() == 0:
		c.Broken(c.Valid, responseAfterAddress, "no burst is open")
	case f == nil:
		c.Broken(cmp.Or(h.replyID, c.Valid), responseAfterAddress, "no open burst has ID %d; the oldest is the %v", id, l.at(0).Burst)
	default:
		if l.response = Response(c.Uint(h.response, uint64(OKAY))); l.response == EXOKAY && !f.Exclusive {
			c.Broken(h.response, exokayExclusive, "%v", f.Burst)
		}
	}
	return f
}

func (t *tracker) sampleWriteResponse() {
	c, l := t.checkers[B], &t.writes
	if c.Offered {
		if f := match(c, &t.port.writes, l); f != nil && f.moved < f.Beats {
			c.Broken(c.Valid, responseAfterData, "%d beats have moved of the %v", f.moved, f.Burst)
		}
	}
	if f := l.answered; c.Moved && f != nil {
		if f.response, f.answered = l.response, true; f.moved == f.Beats {
			t.close(l, f)
		}
	}
}

func (t *tracker) sampleReadData() {
	c, l, h := t.checkers[R], &t.reads, &t.port.reads
	if c.Offered {
		if last, f := c.Uint(h.last, 0) == 1, match(c, h, l); f != nil {
			checkLast(c, h.last, last, f)
		}
	}
	f := l.answered
	if !c.Moved || f == nil {
		return
	}
	if !f.response.failed() {
		f.response = l.response
	}
	at := f.beat(f.moved, h.lanes)
	if f.moved == 0 {
		t.readData.Sample(h.data)
		f.head = history.HeadOf(t.readData.Bytes[at.lane : at.lane+at.n])
	}
	t.observer.read(f, at, l.response)
	if f.moved++; f.moved == f.Beats {
		t.close(l, f)
	}
}

func (t *tracker) close(l *ledger, f *flight) {
	l.remove(f)
	t.history.Add(summary{f.Burst, f.response, f.head})
	t.observer.closed(f)
	t.spareFlights.Push(f)
}

func (t *tracker) conclude() {
	switch {
	case t.unwritten.Len() > 0:
		f := *t.unwritten.At(0)
		t.checkers[W].Unfinished("%d beats have moved of the %v", f.moved, f.Burst)
	case t.early.Len() > 0:
		t.checkers[AW].Unfinished("%d beats of write data have no address", t.early.Len())
	case t.writes.flights.Len() > 0:
		t.checkers[B].Unfinished("there is no response to the %v", t.writes.at(0).Burst)
	case t.reads.flights.Len() > 0:
		f := t.reads.at(0)
		t.checkers[R].Unfinished("%d beats have moved of the %v", f.moved, f.Burst)
	}
	for _, c := range t.checkers {
		c.Conclude()
	}
}
