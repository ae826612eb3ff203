package axi

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi/internal/channel"
	"github.com/toroid-hdl/toroid/tb/internal/handshake"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// Order is how freely a [Memory] orders its responses to different IDs. Those
// to one ID always keep their order.
type Order int

// The orders.
const (
	InOrder     Order = iota // As the addresses came.
	Reordered                // Whole bursts overtake each other, at seeded random.
	Interleaved              // The beats of reads mix as well.
)

// reorderWindow is how many of the oldest open bursts may be answered next.
const reorderWindow = 64

// MemoryOptions shape a [Memory]. The zero value is the fastest one that the
// protocol allows.
type MemoryOptions struct {
	// Latency is the cycles from the edge that completes a request to the first
	// at which its response can move. The least, and the default, is 1.
	Latency int
	// Jitter adds a seeded 0 to Jitter cycles to the latency of each burst.
	Jitter int
	Order  Order
	// MaxOutstanding limits the open writes, and the open reads. 0 is no limit.
	MaxOutstanding int
	// Storage lets several ports reach the same bytes. By default each has its own.
	Storage *Storage
}

// Memory is a subordinate that stores what is written to it. The methods of its
// [Storage] are a back door, and a reset keeps the contents.
//
// It takes write data before its address, and puts seeded junk on the lanes
// that a read does not use. It has no exclusive monitor, so it treats an
// exclusive access as a plain one and answers OKAY.
type Memory struct {
	*Storage
	pins    *pins
	options MemoryOptions
	random  *rand.Rand
	faults  []fault
	reading *flight // The read whose beats are under way.
	lanes   []byte
}

type fault struct {
	first, last uint64
	response    Response
}

// NewMemory starts a memory on a port at which the design is the manager.
func NewMemory(s *tb.Sim, port Port, options MemoryOptions) *Memory {
	if o := options; min(o.Latency, o.Jitter, o.MaxOutstanding) < 0 || o.Order < InOrder || o.Order > Interleaved {
		s.Failf("the memory of %s has a negative Latency, Jitter or MaxOutstanding, or an unknown Order: %+v", port.name, o)
	}
	options.Latency, options.MaxOutstanding = max(options.Latency, 1), cmp.Or(options.MaxOutstanding, math.MaxInt)
	m := &Memory{
		Storage: cmp.Or(options.Storage, &Storage{}), options: options,
		random: s.Rand("responses of " + port.name), lanes: make([]byte, port.reads.lanes),
	}
	m.pins = newPins(newTracker(s, port, m), "Memory", "Manager", B, R)
	s.Start("AXI memory of "+port.name, func() {
		m.pins.rest()
		m.pins.run()
	})
	return m
}

// SetPace sets the backpressure on AW, W and AR, and the gaps on B and R: for the
// given channels, or else for all. Each of them asks pace in turn.
// [stream.AfterValid] says when a READY waits for a VALID.
func (m *Memory) SetPace(pace stream.Pace, on ...Channel) { m.pins.setPace(pace, on) }

// LogTransactions has each burst written to [tb.Sim.Log] as it finishes.
func (m *Memory) LogTransactions() { m.pins.history.Logging = true }

// Waive turns off a rule for this model, by the name that its failure gives. The
// reports list it with the reason, which must not be empty.
func (m *Memory) Waive(rule, reason string) { m.pins.rules.Waive(rule, reason) }

// SetResponse makes each beat that touches the n bytes from addr get a response:
// SLVERR or DECERR, and then it is neither stored nor read, or OKAY again.
// Where a beat touches several ranges, the one set last wins.
func (m *Memory) SetResponse(addr, n uint64, response Response) {
	s, p := m.pins.sim, &m.pins.port
	switch {
	case n == 0 || addr+(n-1) < addr:
		s.Failf("%d bytes at %#x are not a range of addresses", n, addr)
	case response == EXOKAY || response > DECERR:
		s.Failf("a memory can answer OKAY, SLVERR or DECERR, not %v", response)
	}
	for _, h := range []*half{&p.writes, &p.reads} {
		if h.lanes > 0 && h.response == nil && response != OKAY {
			s.Failf("%s lacks bresp or rresp, and so cannot carry %v", p.name, response)
		}
	}
	m.faults = append(m.faults, fault{addr, addr + (n - 1), response})
}

func (m *Memory) responseTo(at span) Response {
	for _, f := range slices.Backward(m.faults) {
		if at.addr <= f.last && at.addr+uint64(at.n-1) >= f.first {
			return f.response
		}
	}
	return OKAY
}

func (m *Memory) opened(f *flight) {
	if f.due = math.MaxUint64; !f.Write {
		m.schedule(f)
	}
}

func (m *Memory) schedule(f *flight) {
	f.due = m.pins.cycle + uint64(m.options.Latency-1)
	if m.options.Jitter > 0 {
		f.due += m.random.Uint64N(uint64(m.options.Jitter) + 1)
	}
}

func (m *Memory) wrote(f *flight, at span, beat *writeBeat) {
	if response := m.responseTo(at); response.failed() {
		f.fault = cmp.Or(f.fault, response)
	} else {
		m.store(at, beat)
	}
	if f.moved == f.Beats-1 {
		m.schedule(f)
	}
}

// store writes each run of strobed bytes.
func (m *Memory) store(at span, beat *writeBeat) {
	for start := 0; start < at.n; {
		end := start
		for end < at.n && beat.strobed(at.lane+end) {
			end++
		}
		m.Write(at.addr+uint64(start), beat.data.Bytes[at.lane+start:at.lane+end])
		start = end + 1
	}
}

func (m *Memory) read(*flight, span, Response) {}

func (m *Memory) closed(f *flight) {
	if f == m.reading {
		m.reading = nil
	}
}

func (m *Memory) edge(inReset bool) {
	p := m.pins
	if inReset {
		m.reading = nil
		p.rest()
		return
	}
	p.accept(AW, p.writes.flights.Len() < m.options.MaxOutstanding)
	p.accept(W, true)
	p.accept(AR, p.reads.flights.Len() < m.options.MaxOutstanding)
	if f := m.next(&p.writes); p.offer(B, f != nil) {
		p.port.writes.putReply(f, f.fault)
	}
	f := m.reading
	if f == nil || m.options.Order == Interleaved {
		f = m.next(&p.reads)
	}
	if p.offer(R, f != nil) {
		m.reading = f
		m.putReadBeat(f)
	}
}

// next chooses a burst whose response is due, or returns nil.
func (m *Memory) next(l *ledger) *flight {
	n := l.flights.Len()
	if n == 0 {
		return nil
	}
	if m.options.Order != InOrder {
		id := l.at(m.random.IntN(min(n, reorderWindow))).replyID
		if f := l.oldest(id); f.due <= m.pins.cycle {
			return f
		}
	}
	if f := l.at(0); f.due <= m.pins.cycle {
		return f
	}
	return nil
}

func (m *Memory) putReadBeat(f *flight) {
	h := &m.pins.port.reads
	at := f.beat(f.moved, h.lanes)
	response := m.responseTo(at)
	if at.n < h.lanes || response.failed() {
		channel.Scramble(m.lanes, m.pins.junk)
	}
	if !response.failed() {
		m.readTo(m.lanes[at.lane:at.lane+at.n], at.addr)
	}
	h.data.SetBytes(m.lanes)
	handshake.PutBool(h.last, f.moved == f.Beats-1)
	h.putReply(f, response)
}

func (h *half) putReply(f *flight, response Response) {
	handshake.Put(h.replyID, f.replyID)
	handshake.Put(h.response, uint64(response))
	handshake.Put(h.replyUser, 0)
}
