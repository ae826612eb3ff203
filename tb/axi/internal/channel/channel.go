// Package channel checks the handshake that every AXI channel shares, and words
// the report of a broken rule.
package channel

import (
	"fmt"
	"slices"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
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

// RequireInput fails if the model would have to drive an output of the design.
func RequireInput(s *tb.Sim, g *tb.Signal, model, opposite string) {
	if g != nil && g.Direction() == vpi.Output {
		s.Failf("a %s cannot drive %s, which is an output of the design: this port needs a %s", model, g, opposite)
	}
}

// Checker follows the handshake of a channel from edge to edge.
type Checker struct {
	Wires
	// Offered says that a transfer is first seen at this edge. It has either
	// Moved, or is Stalled until a later one.
	Offered, Moved, Stalled bool

	sim        *tb.Sim
	afterReset bool
	held       [][]uint64
	planes     []uint64
	word       [2]uint64
}

// NewChecker returns the checker of an idle channel.
func NewChecker(s *tb.Sim, w Wires) *Checker {
	return &Checker{Wires: w, sim: s, held: make([][]uint64, len(w.Payload))}
}

// Reset stands for Sample at an edge in reset.
func (c *Checker) Reset() { c.Offered, c.Moved, c.Stalled, c.afterReset = false, false, false, true }

// Sample reads and checks the handshake at a clock edge.
func (c *Checker) Sample() {
	if c.Valid == nil {
		return
	}
	valid, waited := c.Uint(c.Valid, 0) == 1, c.Stalled
	if c.afterReset && valid {
		c.Broken(c.Valid, "VALID must be low at the first clock edge after a reset", "")
	}
	if waited {
		c.checkHeld(valid)
	}
	c.afterReset = false
	c.Offered, c.Moved = valid && !waited, valid && c.Uint(c.Ready, 1) == 1
	if c.Stalled = valid && !c.Moved; c.Stalled && !waited {
		for i, g := range c.Payload {
			c.held[i] = g.Planes(c.held[i])
		}
	}
}

func (c *Checker) checkHeld(valid bool) {
	if !valid {
		c.Broken(c.Valid, "VALID must stay high until READY", "")
	}
	for i, g := range c.Payload {
		if c.planes = g.Planes(c.planes); !slices.Equal(c.planes, c.held[i]) {
			c.Broken(g, "the payload must not change while VALID waits for READY", "")
		}
	}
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
	c.planes = c.Bits(g, c.planes)
	return g.Uint() // Fails if the value does not fit.
}

// Bits reads a signal that must be known into dst[:0].
func (c *Checker) Bits(g *tb.Signal, dst []uint64) Bits {
	dst = g.Planes(dst)
	words := len(dst) / 2
	if anySet(dst[words:]) {
		c.Broken(g, "a control signal must not be X or Z", "%s = %d'b%s", g, g.Width(), g.Logic())
	}
	return dst[:words]
}

// RequireKnown fails if a byte lane, which data holds from g, is X or Z.
func (c *Checker) RequireKnown(g *tb.Signal, data *Lanes, lane int) {
	if !data.Known(lane) {
		c.Broken(g, "a byte lane in use must not be X or Z", "lane %d", lane)
	}
}

// Broken fails the test, for a signal that breaks a rule.
func (c *Checker) Broken(g *tb.Signal, rule, detail string, args ...any) {
	c.sim.Failf("%s breaks an %s rule on channel %s: %s\n%s", g, c.Protocol, c.Name, rule, fmt.Sprintf(detail, args...))
}

// Unfinished fails the test, for something still under way when it ends.
func (c *Checker) Unfinished(format string, args ...any) {
	c.sim.Failf("the test ends with unfinished work on %s channel %s, at %s\n%s", c.Protocol, c.Name, c.Valid, fmt.Sprintf(format, args...))
}

// Conclude fails if a transfer is still on offer.
func (c *Checker) Conclude() {
	if c.Stalled {
		c.Unfinished("a transfer waits for %s", c.Ready)
	}
}
