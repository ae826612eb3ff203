package axi

import (
	"math/rand/v2"

	"github.com/toroid-hdl/toroid/tb/axi/internal/channel"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// pins drives one side of a port: VALID on some channels, READY on the others.
type pins struct {
	*tracker
	sends    [channels]bool
	paces    [channels]stream.Pace
	offering [channels]bool
	junk     *rand.Rand
	words    []uint64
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
		channel.RequireInput(t.sim, driven, model, opposite)
	}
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
	}
}

func (p *pins) goes(c Channel) bool { return p.paces[c] == nil || p.paces[c]() }

// rest lowers every VALID and READY.
func (p *pins) rest() {
	for c := range channels {
		if p.sends[c] {
			p.offer(c, false)
		} else {
			p.accept(c, false)
		}
	}
}

// accept drives READY for the next cycle.
func (p *pins) accept(c Channel, room bool) {
	if ready := p.checkers[c].Ready; ready != nil {
		ready.SetBool(room && p.goes(c))
	}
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
