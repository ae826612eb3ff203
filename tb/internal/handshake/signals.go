package handshake

import (
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// Put writes to an optional signal, if it exists.
func Put(g *tb.Signal, value uint64) {
	if g != nil {
		g.Set(value)
	}
}

// PutBool is Put for a signal of one bit.
func PutBool(g *tb.Signal, value bool) {
	if g != nil {
		g.SetBool(value)
	}
}

// RequireInput fails if the model would have to drive an output of the design.
func RequireInput(s *tb.Sim, g *tb.Signal, model, opposite string) {
	if g != nil && g.Direction() == vpi.Output {
		s.Failf("a %s cannot drive %s, which is an output of the design: this port needs a %s", model, g, opposite)
	}
}
