// Package channel checks the handshake that every AXI channel shares, and words
// the report of a broken rule.
package channel

import (
	"fmt"
	"slices"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/internal/handshake"
)

// Wires is the signals of one channel.
type Wires struct {
	// Protocol and Name are for messages: "AXI4-Lite" and "AW".
	Protocol, Name string
	// Valid is nil if the port lacks the channel, and Ready if it cannot stall.
	Valid, Ready *tb.Signal
	Payload      []*tb.Signal
}

// Optional adds a member of the bundle to the payload and returns it, or nil.
func (w *Wires) Optional(b tb.Bundle, member string) *tb.Signal {
	g, ok := b.Find(member)
	if ok {
		w.Payload = append(w.Payload, g)
	}
	return g
}

// Required is like Optional, but fails if there is no such member.
func (w *Wires) Required(b tb.Bundle, member string) *tb.Signal {
	g := b.Signal(member)
	w.Payload = append(w.Payload, g)
	return g
}

// RequireWidth fails if g exists and has another width.
func RequireWidth(s *tb.Sim, g *tb.Signal, width int) {
	if g != nil && g.Width() != width {
		s.Failf("%s has %d bits, and its bus needs %d", g, g.Width(), width)
	}
}

// Checker follows the handshake of a channel from edge to edge.
type Checker struct {
	Wires
	// Offered says that a transfer is first seen at this edge. It has either
	// Moved, or is Stalled until a later one.
	Offered, Moved, Stalled bool

	sim     *tb.Sim
	rules   *handshake.Book
	data    *tb.Signal
	carries func(lane int) bool
	inReset int  // Edges of the reset that lasted until the edge before.
	high    bool // VALID was 1 at the last of them.
	held    [][]uint64
	planes  []uint64
	marks   []uint64
	word    [2]uint64
}

// NewChecker returns the checker of an idle channel.
func NewChecker(s *tb.Sim, rules *handshake.Book, w Wires) *Checker {
	return &Checker{Wires: w, sim: s, rules: rules, held: make([][]uint64, len(w.Payload))}
}

// SetLanes lets those byte lanes of data change in a stall that carry nothing.
func (c *Checker) SetLanes(data *tb.Signal, carries func(lane int) bool) {
	c.data, c.carries = data, carries
}

// Reset stands for Sample at an edge in reset.
func (c *Checker) Reset() {
	if c.Valid == nil {
		return
	}
	c.Offered, c.Moved, c.Stalled = false, false, false
	planes := c.Valid.Planes(c.word[:])
	c.high = planes[0]&^planes[1] == 1
	if c.inReset++; c.high && c.inReset > resetGrace {
		c.Broken(c.Valid, validInReset, "it is high at clock edge %d of the reset", c.inReset)
	}
}

// Sample reads and checks the handshake at a clock edge.
func (c *Checker) Sample() {
	if c.Valid == nil {
		return
	}
	valid := c.Uint(c.Valid, 0) == 1
	if c.inReset > 0 {
		c.leaveReset(valid)
	}
	waited := c.Stalled && c.checkHeld(valid)
	c.Offered, c.Moved = valid && !waited, valid && c.Uint(c.Ready, 1) == 1
	if c.Stalled = valid && !c.Moved; c.Stalled && !waited {
		for i, g := range c.Payload {
			c.held[i] = g.Planes(c.held[i])
		}
	}
}

func (c *Checker) leaveReset(valid bool) {
	if c.high && c.inReset > 1 { // A synchronous reset cannot act before its first edge.
		c.Broken(c.Valid, validInReset, "it was high at the last of the reset's %d clock edges; a pipelined reset needs more", c.inReset)
	}
	if valid {
		c.Broken(c.Valid, validAfterReset, "")
	}
	c.inReset = 0
}

// checkHeld reports whether the stalled transfer is still on offer. Only a waiver lets it not be.
func (c *Checker) checkHeld(valid bool) bool {
	if !valid {
		c.Broken(c.Valid, handshake.ValidHeld, "")
		return false
	}
	for i, g := range c.Payload {
		if c.planes = g.Planes(c.planes); !slices.Equal(c.planes, c.held[i]) && (g != c.data || c.laneChanged(c.held[i])) {
			c.Broken(g, handshake.PayloadHeld, "")
			return false
		}
	}
	return true
}

// laneChanged reports whether planes differs from held on a lane that carries data.
func (c *Checker) laneChanged(held []uint64) bool {
	words := len(held) / 2
	for lane := range c.data.Width() / 8 {
		i := lane / 8
		changes := (c.planes[i] ^ held[i]) | (c.planes[words+i] ^ held[words+i])
		if byte(changes>>(lane%8*8)) != 0 && c.carries(lane) {
			return true
		}
	}
	return false
}

// High reports whether an optional signal, such as a strobe, has a bit that is not 0.
// The bit of one that is absent is high.
func (c *Checker) High(g *tb.Signal, bit int) bool {
	if g == nil {
		return true
	}
	c.marks = g.Planes(c.marks)
	return Bits(c.marks).Has(bit) || Bits(c.marks[len(c.marks)/2:]).Has(bit)
}

// Uint reads a signal that must be known, or gives absent for a nil one.
func (c *Checker) Uint(g *tb.Signal, absent uint64) uint64 {
	if g == nil {
		return absent
	}
	return c.known(g)
}

func (c *Checker) known(g *tb.Signal) uint64 {
	if planes := g.Planes(c.word[:]); len(planes) == 2 && planes[1] == 0 {
		return planes[0]
	}
	if c.planes = c.Bits(g, c.planes); anySet(c.planes[1:]) {
		return g.Uint() // Fails, and says that the value does not fit.
	}
	return c.planes[0]
}

// Bits reads a signal that must be known into dst[:0]. With that rule waived, X and Z read as 0.
func (c *Checker) Bits(g *tb.Signal, dst []uint64) Bits {
	dst = g.Planes(dst)
	words := len(dst) / 2
	if anySet(dst[words:]) {
		c.Broken(g, controlKnown, "%s = %d'b%s", g, g.Width(), g.Logic())
		zeroUnknown(dst)
	}
	return dst[:words]
}

// RequireKnown fails if a byte lane, which data holds from g, is X or Z.
func (c *Checker) RequireKnown(g *tb.Signal, data *Lanes, lane int) {
	if !data.Known(lane) {
		c.Broken(g, dataKnown, "lane %d", lane)
	}
}

// Broken fails the test, for a signal that breaks a rule. It returns if the rule is waived.
func (c *Checker) Broken(g *tb.Signal, rule *handshake.Rule, detail string, args ...any) {
	if !c.rules.Applies(rule) {
		return
	}
	if detail != "" {
		detail = fmt.Sprintf(detail, args...) + "\n"
	}
	c.sim.Failf("%s breaks an %s rule on channel %s: %s\n%s%s", g, c.Protocol, c.Name, rule.Text, detail, rule.Label())
}

// Unfinished is Broken for something still under way when the test ends.
func (c *Checker) Unfinished(format string, args ...any) {
	if c.rules.Applies(finished) {
		c.sim.Failf("the test ends with unfinished work on %s channel %s, at %s\n%s\n%s",
			c.Protocol, c.Name, c.Valid, fmt.Sprintf(format, args...), finished.Label())
	}
}

// Conclude fails if a transfer is still on offer, even in a reset.
func (c *Checker) Conclude() {
	if c.inReset > 0 {
		c.leaveReset(false)
	}
	if c.Stalled {
		c.Unfinished("a transfer waits for %s", c.Ready)
	}
}
