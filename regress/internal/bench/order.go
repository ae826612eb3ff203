package bench

import (
	"slices"

	"github.com/toroid-hdl/toroid/internal/tfhe/keylayout"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/vip"
)

// An Order says in which order a port carries the coefficients of polynomials.
// The zero Order is the natural one.
type Order struct{ degree, lanes int }

// Strided is the order in which lane j of beat t is coefficient j·N/T + t.
func (c Config) Strided() Order { return Order{c.Degree(), c.Lanes} }

// ToPort returns whole polynomials' words in the port's order.
func (o Order) ToPort(words []uint64) []uint64 {
	index := o.index()
	if index == nil {
		return words
	}
	out := make([]uint64, len(words))
	for position := range out {
		out[position] = words[index(position)]
	}
	return out
}

// index returns nil for the natural order, and otherwise what gives the index of the word at each position on the port.
func (o Order) index() func(position int) int {
	if o == (Order{}) {
		return nil
	}
	return vip.Strided(o.degree, o.lanes)
}

// KeyLayout returns the words of NTT-domain GGSW ciphertexts, which the model
// stores as [level][row][column][slot], in the hardware's order:
// [column][slot][level][row].
func KeyLayout(p refmodel.Params, words []uint64) []uint64 {
	return keylayout.BootstrapToMemory(p, slices.Clone(words))
}
