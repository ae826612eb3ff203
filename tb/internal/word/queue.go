package word

import (
	"encoding/binary"
	"fmt"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/internal/handshake"
)

// Queue splits a manager's reads and writes into transfers, and gathers their responses.
type Queue struct {
	checker *Checker
	pieces  []piece // The first sent of them are on the bus.
	sent    int
	running bool // The last edge was outside reset.
	junk    func() uint64
}

type call struct {
	what string
	made tb.Time
	open int
	err  error
	done *tb.Event
}

// piece is one transfer of a call. A read fills data from the byte lane first.
type piece struct {
	Transfer
	call  *call
	data  []byte
	first int
}

// NewQueue returns an empty queue.
func NewQueue(c *Checker) *Queue {
	q := &Queue{checker: c, junk: c.Sim.Rand("junk from the manager of " + c.Name).Uint64}
	c.Sim.AtVerdict(func() {
		if len(q.pieces) > 0 && c.Rules.Applies(Finished) {
			c.Sim.Failf("the test ended before the %s had\n%s", q.pieces[0].call.what, Finished.Label())
		}
	})
	return q
}

// Waiting reports whether there is a transfer to send.
func (q *Queue) Waiting() bool { return q.sent < len(q.pieces) }

// Open returns how many transfers have been sent, and not answered.
func (q *Queue) Open() int { return q.sent }

// Send puts the next transfer's address and data on the bus, and returns it.
func (q *Queue) Send() Transfer {
	b, t := q.checker, q.pieces[q.sent].Transfer
	q.sent++
	b.Addr.Set(t.Addr >> b.AddrShift)
	data := q.junk() & laneMask(b.AllLanes())
	if t.Write {
		data = data&^laneMask(t.Lanes) | t.Data
	}
	handshake.Put(b.WriteData, data)
	return t
}

// Idle puts seeded junk on the address and the data, which shows up a design that heeds them without a request.
func (q *Queue) Idle() {
	b := q.checker
	b.Addr.Set(q.junk() >> (64 - b.Addr.Width()))
	handshake.Put(b.WriteData, q.junk()&laneMask(b.AllLanes()))
}

// Answer takes the response to the oldest open transfer.
func (q *Queue) Answer(t Transfer) {
	if q.sent == 0 { // It is so only with a waiver.
		return
	}
	p := q.pieces[0]
	q.pieces, q.sent = q.pieces[1:], q.sent-1
	for i := range p.data {
		p.data[i] = byte(t.Data >> (8 * (p.first + i)))
	}
	p.call.finishOne(t.Err)
}

func (c *call) finishOne(err error) {
	if c.err == nil && err != nil {
		c.err = fmt.Errorf("the %s: %w", c.what, err)
	}
	if c.open--; c.open == 0 {
		c.done.Set()
	}
}

// Edge notes a clock edge. The start of a reset ends the calls that were made before it.
func (q *Queue) Edge(inReset bool) {
	for inReset && q.running && len(q.pieces) > 0 && q.pieces[0].call.made < q.checker.Sim.Now() {
		q.pieces[0].call.finishOne(axi.ErrReset)
		q.pieces, q.sent = q.pieces[1:], 0
	}
	q.running = !inReset
}

func (q *Queue) perform(write bool, addr uint64, data []byte) error {
	b, s := q.checker, q.checker.Sim
	kind := "read"
	if write {
		kind = "write"
	}
	c := &call{what: fmt.Sprintf("%s of %d bytes at %#x on %s", kind, len(data), addr, b.Name), made: s.Now()}
	size, last := uint64(b.Bytes), addr+uint64(max(len(data), 1)-1)
	switch {
	case write && b.WriteData == nil || !write && b.ReadData == nil:
		s.Failf("the %s cannot be made: the port has no signal for its data", c.what)
	case last < addr || last>>b.AddrShift>>b.Addr.Width() != 0:
		s.Failf("the %s cannot be made: %s has only %d bits", c.what, b.Addr, b.Addr.Width())
	case write && b.Lanes == nil && (addr%size != 0 || len(data)%b.Bytes != 0):
		s.Failf("the %s cannot be made: the port cannot choose byte lanes, so it takes only whole, aligned words", c.what)
	}
	for c.done = tb.NewEvent(s, "the end of the "+c.what); len(data) > 0; c.open++ {
		first := int(addr % size)
		n := min(len(data), b.Bytes-first)
		p := piece{Transfer: Transfer{Write: write, Addr: addr - uint64(first), Lanes: (1<<n - 1) << first}, call: c, first: first}
		if write {
			var word [8]byte
			copy(word[first:], data[:n])
			p.Data = binary.LittleEndian.Uint64(word[:])
		} else {
			p.data = data[:n]
		}
		q.pieces, addr, data = append(q.pieces, p), addr+uint64(n), data[n:]
	}
	if c.open > 0 {
		s.Wait(c.done.Fired())
	}
	return c.err
}

// Access is [tb.Registers] on a queue.
type Access struct{ queue *Queue }

// NewAccess returns the methods of a manager.
func NewAccess(q *Queue) Access { return Access{q} }

// TryWrite writes data to the bytes from addr up. Its error wraps the first error response, or else [axi.ErrReset].
func (a Access) TryWrite(addr uint64, data []byte) error {
	return a.queue.perform(true, addr, data)
}

// TryRead returns the n bytes from addr up, or an error as TryWrite does.
func (a Access) TryRead(addr uint64, n int) ([]byte, error) {
	if n < 0 {
		a.queue.checker.Sim.Failf("a read of %d bytes on %s", n, a.queue.checker.Name)
	}
	data := make([]byte, n)
	if err := a.queue.perform(false, addr, data); err != nil {
		return nil, err
	}
	return data, nil
}

// Write is TryWrite, and fails the test on an error.
func (a Access) Write(addr uint64, data []byte) { a.must(a.TryWrite(addr, data)) }

// Read is TryRead, and fails the test on an error.
func (a Access) Read(addr uint64, n int) []byte {
	data, err := a.TryRead(addr, n)
	a.must(err)
	return data
}

// Write32 is Write for a little-endian word.
func (a Access) Write32(addr uint64, value uint32) {
	a.Write(addr, binary.LittleEndian.AppendUint32(nil, value))
}

// Read32 is Read for a little-endian word.
func (a Access) Read32(addr uint64) uint32 { return binary.LittleEndian.Uint32(a.Read(addr, 4)) }

func (a Access) must(err error) {
	if err != nil {
		a.queue.checker.Sim.Failf("%v\nif the test expects this, call TryRead or TryWrite", err)
	}
}
