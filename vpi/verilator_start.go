package vpi

// #include "native/link.h"
import "C"

import vl "github.com/toroid-hdl/toroid/internal/sim/verilator"

// begin is the model's first evaluation. That is put off until something needs it,
// so that the design never sees an input at any other value than the test's first.
func (c *inProcess) begin(s *Sim) error {
	c.first = c.described.Start(&unstarted{s, c.inputs})
	return s.request(C.TOROID_START)
}

// unstarted is a model before its first evaluation.
type unstarted struct {
	sim    *Sim
	inputs map[string][]*Cell
}

func (u *unstarted) Written(port string, bit int) (value, queued bool) {
	for _, c := range u.inputs[port] {
		at := bit - c.element*c.node.Width
		switch how := c.header.queued; {
		case how&(C.TOROID_WRITE_ALL|C.TOROID_WRITE_MASKED) == 0:
		case bit < 0:
			return false, true
		case at >= 0 && at < c.node.Width && (how&C.TOROID_WRITE_ALL != 0 || c.plane(C.TOROID_MASK)[at/64]>>(at%64)&1 != 0):
			return c.written.A[at/64]>>(at%64)&1 != 0, true
		}
	}
	return false, false
}

func (u *unstarted) Peek(p vl.Place) bool { return u.reach(C.TOROID_PEEK, p, false) }

func (u *unstarted) Poke(p vl.Place, level bool) { u.reach(C.TOROID_POKE, p, level) }

func (u *unstarted) reach(op C.uint8_t, p vl.Place, level bool) bool {
	s := u.sim
	copy(textOf(s.link), p.Scope+"\x00"+p.Name+"\x00")
	return s.request(op, uint64(p.Bit), uint64(flag(level))) == nil && s.link.arg[1] != 0
}

// watching makes a cell's value X if the first writes gave it one, so that a watch of it has its event.
func (c *inProcess) watching(cell *Cell) {
	if s := cell.sim; c.first != nil && s.Now() == 0 && s.AtStart() && c.first.Changes(c.described.Signals[cell.node.path]) {
		for i := range cell.live.B {
			cell.live.B[i] = ^uint64(0)
		}
	}
}
