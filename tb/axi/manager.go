package axi

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/toroid-hdl/toroid/internal/sys/fifo"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi/internal/channel"
	"github.com/toroid-hdl/toroid/tb/internal/handshake"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// ErrReset is in the error of a read or a write that a reset cut short.
var ErrReset = errors.New("cut short by a reset")

// Manager reads and writes through a port, and splits each access into legal
// bursts: at 4 KB boundaries, and at 256 beats or what else the port allows.
//
// Each method waits for its last response. Calls from several tasks overlap on
// the bus: writes go out in the order of their calls, and so do reads, from the
// next clock edge on. A call made during a reset waits for its end.
type Manager struct {
	pins      *pins
	calls     []*call
	queues    [channels]fifo.Buffer[*piece] // What AW, W and AR have yet to send.
	running   bool                          // The last edge was outside reset.
	ended     bool
	readData  channel.Lanes
	writeData []byte
	strobes   channel.Bits
}

// NewManager starts a manager on a port at which the design is the subordinate.
func NewManager(s *tb.Sim, port Port) *Manager {
	m := &Manager{writeData: make([]byte, port.writes.lanes), strobes: channel.NewBits(port.writes.lanes)}
	s.AtVerdict(m.conclude)
	m.pins = newPins(newTracker(s, port, m), "Manager", "Memory", AW, W, AR)
	s.Start("AXI manager of "+port.name, func() {
		defer m.end()
		m.pins.rest()
		m.pins.run()
	})
	return m
}

// SetPace sets the gaps on AW, W and AR, and the backpressure on B and R: for the
// given channels, or else for all. Each of them asks pace in turn. Gaps on AW
// let write data go before its address.
func (m *Manager) SetPace(pace stream.Pace, on ...Channel) { m.pins.setPace(pace, on) }

// LogTransactions has each burst written to [tb.Sim.Log] as it finishes.
func (m *Manager) LogTransactions() { m.pins.history.Logging = true }

// Waive turns off a rule for this model, by the name that its failure gives. The
// reports list it with the reason, which must not be empty.
func (m *Manager) Waive(rule, reason string) { m.pins.rules.Waive(rule, reason) }

// Write writes data to the bytes from addr up. An error response or a reset
// fails the test.
func (m *Manager) Write(addr uint64, data []byte, options ...Option) {
	m.must(m.TryWrite(addr, data, options...))
}

// Read returns the n bytes from addr up. An error response or a reset fails the
// test, and so does an X or Z in those bytes.
func (m *Manager) Read(addr uint64, n int, options ...Option) []byte {
	data, err := m.TryRead(addr, n, options...)
	m.must(err)
	return data
}

// Write32 is Write for a little-endian word.
func (m *Manager) Write32(addr uint64, value uint32, options ...Option) {
	m.Write(addr, binary.LittleEndian.AppendUint32(nil, value), options...)
}

// Read32 is Read for a little-endian word.
func (m *Manager) Read32(addr uint64, options ...Option) uint32 {
	return binary.LittleEndian.Uint32(m.Read(addr, 4, options...))
}

// TryWrite is Write for a test that expects an error. The error wraps the first
// [Response] that was one, or else [ErrReset]. An error response does not stop
// the bursts that follow it.
func (m *Manager) TryWrite(addr uint64, data []byte, options ...Option) error {
	return m.perform(true, addr, slices.Clone(data), options)
}

// TryRead is to Read as TryWrite is to Write. With an error it returns no data.
func (m *Manager) TryRead(addr uint64, n int, options ...Option) ([]byte, error) {
	if n < 0 {
		m.pins.sim.Failf("a read of %d bytes on %s", n, m.pins.port.name)
	}
	data := make([]byte, n)
	if err := m.perform(false, addr, data, options); err != nil {
		return nil, err
	}
	return data, nil
}

func (m *Manager) must(err error) {
	if err != nil {
		m.pins.sim.Failf("%v\nif the test expects this, call TryRead or TryWrite", err)
	}
}

func (m *Manager) perform(write bool, addr uint64, data []byte, options []Option) error {
	s, port := m.pins.sim, &m.pins.port
	c := &call{
		shape:    Burst{Write: write, Addr: addr, Size: port.half(write).lanes, Kind: INCR},
		maxBeats: math.MaxInt, data: data, made: s.Now(),
	}
	for _, option := range options {
		option(c)
	}
	pieces := c.split(s, port)
	for i := range pieces {
		if write {
			m.queues[AW].Push(&pieces[i])
			m.queues[W].Push(&pieces[i])
		} else {
			m.queues[AR].Push(&pieces[i])
		}
	}
	if c.open = len(pieces); c.open > 0 && !m.ended {
		c.done = tb.NewEvent(s, "the end of the "+c.describe(port))
		m.calls = append(m.calls, c)
		defer func() { c.abandoned = true }()
		s.Wait(c.done.Fired())
	}
	if c.open > 0 && m.ended {
		s.Failf("the %s cannot finish: its manager has ended with the task that made it", c.describe(port))
	}
	return c.err
}

// fail gives a call its error, unless it has one.
func (m *Manager) fail(c *call, format string, args ...any) {
	if c.err == nil {
		c.err = fmt.Errorf("the %s failed: %w", c.describe(&m.pins.port), fmt.Errorf(format, args...))
	}
}

func (m *Manager) finish(c *call) {
	i := slices.Index(m.calls, c)
	m.calls, c.open = slices.Delete(m.calls, i, i+1), 0
	if c.abandoned && c.err != nil && !errors.Is(c.err, ErrReset) {
		m.pins.sim.Failf("%v\nthe task that made the call has been cancelled, and cannot be told", c.err)
	}
	c.done.Set()
}

func (m *Manager) end() {
	m.ended = true
	for _, c := range m.calls {
		c.done.Set()
	}
}

func (m *Manager) conclude() {
	if len(m.calls) > 0 {
		m.pins.sim.Failf("the test ends before the %s has finished", m.calls[0].describe(&m.pins.port))
	}
}

func (m *Manager) opened(f *flight) {
	if f.Write {
		f.piece = m.queues[AW].Pop()
	} else {
		f.piece = m.queues[AR].Pop()
	}
}

func (m *Manager) wrote(*flight, span, *writeBeat) {}

func (m *Manager) read(f *flight, at span, response Response) {
	c, g := f.piece.call, m.pins.port.reads.data
	from, to := f.piece.take(at)
	if response.failed() {
		m.fail(c, "%w for the beat at %#x", response, at.addr)
		return
	}
	m.readData.Sample(g)
	for i := 0; !m.readData.AllKnown && i < to-from; i++ {
		m.pins.checkers[R].RequireKnown(g, &m.readData, at.lane+i)
	}
	copy(c.data[from:to], m.readData.Bytes[at.lane:])
}

func (m *Manager) closed(f *flight) {
	c := f.piece.call
	if f.response.failed() {
		m.fail(c, "%w for the burst at %#x", f.response, f.Addr)
	}
	if c.open--; c.open == 0 {
		m.finish(c)
	}
}

func (m *Manager) edge(inReset bool) {
	p := m.pins
	if inReset && m.running {
		m.abort()
	}
	if m.running = !inReset; inReset {
		p.rest()
		return
	}
	if q := &m.queues[W]; p.checkers[W].Moved && (*q.At(0)).sent == (*q.At(0)).Beats {
		q.Pop()
	}
	if next := m.front(AW); p.offer(AW, next != nil) {
		p.port.writes.putBurst(&next.Burst)
	}
	if next := m.front(W); p.offer(W, next != nil) {
		m.putWriteBeat(next)
	}
	if next := m.front(AR); p.offer(AR, next != nil) {
		p.port.reads.putBurst(&next.Burst)
	}
	p.accept(B, true)
	p.accept(R, true)
}

// front returns what a channel is to send next, or nil. It leaves out calls of
// this time step, so that timing does not depend on the order in which tasks run.
func (m *Manager) front(c Channel) *piece {
	if q := &m.queues[c]; q.Len() > 0 && (*q.At(0)).call.made < m.pins.sim.Now() {
		return *q.At(0)
	}
	return nil
}

// abort ends the calls that were made before a reset began.
func (m *Manager) abort() {
	for c := range channels {
		for m.front(c) != nil {
			m.queues[c].Pop()
		}
	}
	for len(m.calls) > 0 && m.calls[0].made < m.pins.sim.Now() {
		m.fail(m.calls[0], "%w", ErrReset)
		m.finish(m.calls[0])
	}
}

func (m *Manager) putWriteBeat(p *piece) {
	port, c := &m.pins.port, p.call
	at := p.beat(p.sent, port.writes.lanes)
	from, to := p.take(at)
	if to-from < len(m.writeData) || c.strobes != nil {
		channel.Scramble(m.writeData, m.pins.junk)
	}
	clear(m.strobes)
	for i, lane := from, at.lane; i < to; i, lane = i+1, lane+1 {
		if c.strobes == nil || c.strobes[i] {
			m.writeData[lane] = c.data[i]
			m.strobes.Add(lane)
		}
	}
	p.sent++
	port.writes.data.SetBytes(m.writeData)
	if port.strobes != nil {
		port.strobes.SetWords(m.strobes)
	}
	handshake.PutBool(port.writes.last, p.sent == p.Beats)
	handshake.Put(port.wuser, 0)
}
