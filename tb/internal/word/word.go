// Package word holds what the models of APB and Wishbone share: buses that move one word in each transfer.
package word

import (
	"fmt"
	"math/bits"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/internal/handshake"
	"github.com/toroid-hdl/toroid/tb/internal/history"
)

// Transfer is one word that is read or written.
type Transfer struct {
	Write bool
	// Addr is in bytes.
	Addr uint64
	// Data is 0 on the byte lanes that Lanes leaves out, and in a read that failed.
	Data uint64
	// Lanes has a bit for each byte lane in use, from the least significant.
	Lanes uint8
	// Err is the subordinate's error, or nil.
	Err error
}

func (t Transfer) String() string {
	text := fmt.Sprintf("read of %#x at %#x, lanes %b", t.Data, t.Addr, t.Lanes)
	if t.Write {
		text = fmt.Sprintf("write of %#x at %#x, lanes %b", t.Data, t.Addr, t.Lanes)
	}
	if t.Err != nil {
		text += ": " + t.Err.Error()
	}
	return text
}

// Bus is what both protocols' ports have.
type Bus struct {
	Name, Protocol string
	Domain         tb.Domain
	// Addr counts in units of 2^AddrShift bytes. One of the data signals may be nil, and so may Lanes.
	Addr, WriteData, ReadData, Lanes *tb.Signal
	AddrShift                        int
	// Bytes is the width of the data.
	Bytes int
}

// Validate sets Bytes, and fails unless the widths fit together. The other signals have one bit, or are nil.
func (b *Bus) Validate(s *tb.Sim, single ...*tb.Signal) {
	if b.Domain.Clock == nil {
		s.Failf("the %s port %q needs a domain with a clock", b.Protocol, b.Name)
	}
	for _, g := range []*tb.Signal{b.WriteData, b.ReadData} {
		if g == nil {
			continue
		}
		if width := g.Width(); width < 8 || width > 64 || bits.OnesCount(uint(width)) != 1 || b.Bytes != 0 && 8*b.Bytes != width {
			s.Failf("%s has %d bits, and must have 8, 16, 32 or 64, the same for reads and writes", g, width)
		}
		b.Bytes = g.Width() / 8
	}
	switch {
	case b.Bytes == 0:
		s.Failf("the %s port %q has no signal for data", b.Protocol, b.Name)
	case b.Lanes != nil && b.Lanes.Width() != b.Bytes:
		s.Failf("%s has %d bits, and must have one for each of %d bytes", b.Lanes, b.Lanes.Width(), b.Bytes)
	case b.Addr.Width() > 64:
		s.Failf("%s has %d bits, and may have at most 64", b.Addr, b.Addr.Width())
	}
	for _, g := range single {
		if g != nil && g.Width() != 1 {
			s.Failf("%s has %d bits, and must have one: for one of several buses, add an index to the prefix", g, g.Width())
		}
	}
}

// AllLanes has a bit for each byte of the data.
func (b *Bus) AllLanes() uint8 { return 1<<b.Bytes - 1 }

func laneMask(lanes uint8) (mask uint64) {
	for lane := range 8 {
		mask |= uint64(lanes>>lane&1) * 0xff << (8 * lane)
	}
	return mask
}

// The rules of both protocols.
var (
	ControlKnown = &handshake.Rule{Name: "control-known", Text: "a control signal or an address must not be X or Z when it counts"}
	DataKnown    = &handshake.Rule{Name: "data-known", Text: "a byte in use must not be X or Z"}
	RequestHeld  = &handshake.Rule{Name: "request-held", Text: "a request must stay as it is until it is taken"}
	Finished     = &handshake.Rule{Name: "finished", Text: "no transfer may be unfinished when the test ends"}
)

// Checker is what every model has, whatever its protocol.
type Checker struct {
	Bus
	Sim     *tb.Sim
	Rules   *handshake.Book
	History *history.History[Transfer]
	Count   int
	planes  []uint64
}

// NewChecker returns one that knows a protocol's own rules too.
func NewChecker(s *tb.Sim, bus Bus, rules ...*handshake.Rule) *Checker {
	if bus.Bytes == 0 {
		s.Failf("a bus model needs a port from its package's Bind")
	}
	rules = append([]*handshake.Rule{ControlKnown, DataKnown, RequestHeld, Finished}, rules...)
	return &Checker{Bus: bus, Sim: s, Rules: handshake.NewBook(s, bus.Name, rules), History: history.New[Transfer](s, bus.Name)}
}

// Require fails unless a rule holds, or is waived.
func (c *Checker) Require(holds bool, g *tb.Signal, rule *handshake.Rule) {
	if !holds && c.Rules.Applies(rule) {
		c.Sim.Failf("%s breaks a rule of %s: %s\n%s", g, c.Protocol, rule.Text, rule.Label())
	}
}

func (c *Checker) read(g *tb.Signal, absent, mask uint64, rule *handshake.Rule) uint64 {
	if g == nil {
		return absent
	}
	c.planes = g.Planes(c.planes)
	c.Require(c.planes[1]&mask == 0, g, rule)
	return c.planes[0] &^ c.planes[1] & mask
}

// Control reads a signal that must be known, or returns absent if the port lacks it.
func (c *Checker) Control(g *tb.Signal, absent uint64) uint64 {
	return c.read(g, absent, 1<<64-1, ControlKnown)
}

// High is Control for one bit, which is 0 if it is absent.
func (c *Checker) High(g *tb.Signal) bool { return c.Control(g, 0) == 1 }

// Data reads some byte lanes.
func (c *Checker) Data(g *tb.Signal, lanes uint8) uint64 {
	return c.read(g, 0, laneMask(lanes), DataKnown)
}

// Request reads the address, and for a write the data.
func (c *Checker) Request(write bool, lanes uint8) Transfer {
	t := Transfer{Write: write, Addr: c.Control(c.Addr, 0) << c.AddrShift, Lanes: lanes}
	if write {
		t.Data = c.Data(c.WriteData, lanes)
	}
	return t
}

// RequireSame fails if a request that waits has changed. write is the signal for its direction.
func (c *Checker) RequireSame(was, now Transfer, write *tb.Signal) {
	c.Require(now.Write == was.Write, write, RequestHeld)
	c.Require(now.Addr == was.Addr, c.Addr, RequestHeld)
	c.Require(now.Lanes == was.Lanes, c.Lanes, RequestHeld)
	c.Require(now.Data == was.Data, c.WriteData, RequestHeld)
}

// Finish completes a transfer with its response, and records it.
func (c *Checker) Finish(t Transfer, err error) Transfer {
	if t.Err = err; !t.Write && err == nil {
		t.Data = c.Data(c.ReadData, t.Lanes)
	}
	c.Count++
	c.History.Add(t)
	return t
}

// Run starts a model's one task, which calls start and then edge at each rising edge of the clock.
func (c *Checker) Run(model string, start, edge func()) {
	c.Sim.Start(c.Protocol+" "+model+" of "+c.Name, func() {
		start()
		c.Sim.Repeat(c.Domain.Clock.Rising(), func() bool {
			edge()
			return true
		})
	})
}

// Monitor starts a model that passes each transfer that sample sees end to deliver, unless that is nil.
func (c *Checker) Monitor(sample func(inReset bool) (Transfer, bool), deliver func(Transfer)) {
	c.Run("monitor", func() {}, func() {
		if transfer, ended := sample(c.Domain.InReset()); ended && deliver != nil {
			deliver(transfer)
		}
	})
}
