package axi

import (
	"math/rand/v2"

	"github.com/toroid-hdl/toroid/tb/internal/handshake"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// pins drives one side of a port: VALID on some channels, READY on the others.
type pins struct {
	*tracker
	sends     [channels]bool
	paces     [channels]stream.Pace
	offering  [channels]bool
	receivers [channels]handshake.Receiver
	alone     [channels]int // Cycles for which AW has been held for want of W, or W of AW.
	junk      *rand.Rand
	words     []uint64
}

func newPins(t *tracker, model, opposite string, sends ...Channel) *pins {
	p := &pins{tracker: t, junk: t.sim.Rand("junk from the " + model + " of " + t.port.name)}
	for _, c := range sends {
		p.sends[c], p.offering[c] = true, true
	}
	for c, wires := range t.port.wires {
		driven := wires.Ready
		if p.sends[c] {
			driven = wires.Valid
		}
		handshake.RequireInput(t.sim, driven, model, opposite)
		if !p.sends[c] {
			p.receivers[c] = handshake.NewReceiver(t.rules, wires.Valid, wires.Ready)
		}
	}
	t.sim.Hint(p.hint)
	return p
}

func (p *pins) setPace(pace stream.Pace, which []Channel) {
	if len(which) == 0 {
		which = []Channel{AW, W, B, AR, R}
	}
	for _, c := range which {
		if c < 0 || c >= channels {
			p.sim.Failf("%d is not an AXI channel", c)
		}
		p.paces[c] = pace
		p.receivers[c].Follow(pace)
	}
}

func (p *pins) goes(c Channel) bool { return p.paces[c] == nil || p.paces[c]() }

// rest lowers every VALID and READY.
func (p *pins) rest() {
	for c := range channels {
		if p.sends[c] {
			p.offer(c, false)
		} else {
			handshake.PutBool(p.checkers[c].Ready, false)
			p.receivers[c].Idle, p.alone[c] = 0, 0
		}
	}
}

// accept drives READY for the next cycle.
func (p *pins) accept(c Channel, room bool) {
	wires := p.checkers[c]
	if wires.Ready == nil {
		return
	}
	allowed := p.receivers[c].Allows(wires.Stalled, wires.Moved)
	if allowed && p.receivers[c].Waits && p.lacksPartner(c) && p.rules.Applies(writeValidFirst) {
		p.alone[c]++
		allowed = false
	} else {
		p.alone[c] = 0
	}
	wires.Ready.SetBool(room && p.goes(c) && allowed)
}

// lacksPartner reports whether the channel is AW and no data has been offered, or
// is W and no address has. A subordinate may wait for both before it takes either.
func (p *pins) lacksPartner(c Channel) bool {
	return c == AW && p.early.Len() == 0 && !p.checkers[W].Stalled || c == W && p.unwritten.Len() == 0 && !p.checkers[AW].Stalled
}

// hint names the waits that may have hung the design. Half a write is the likeliest.
func (p *pins) hint() string {
	for c, partner := range [...]Channel{AW: W, W: AW} {
		if p.alone[c] >= handshake.Suspect {
			return handshake.Hint(handshake.Wait(p.checkers[c].Ready, p.checkers[partner].Valid, p.alone[c]), writeValidFirst)
		}
	}
	var waiting []*handshake.Receiver
	for c := range channels {
		if unasked := c == B && p.writes.flights.Len() == 0 || c == R && p.reads.flights.Len() == 0; !unasked {
			waiting = append(waiting, &p.receivers[c])
		}
	}
	return handshake.HintOf(waiting...)
}

// offer drives VALID for the next cycle, and reports whether the caller must now
// write a payload. An idle channel carries junk.
func (p *pins) offer(c Channel, have bool) bool {
	wires := p.checkers[c]
	if wires.Valid == nil || wires.Stalled {
		return false
	}
	offer := have && p.goes(c)
	if offer == p.offering[c] {
		return offer
	}
	p.offering[c] = offer
	wires.Valid.SetBool(offer)
	if !offer {
		for _, g := range wires.Payload {
			p.words = p.words[:0]
			for left := g.Width(); left > 0; left -= 64 {
				p.words = append(p.words, p.junk.Uint64()>>max(0, 64-left))
			}
			g.SetWords(p.words)
		}
	}
	return offer
}
