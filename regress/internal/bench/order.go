package bench

import (
	"slices"

	"github.com/toroid-hdl/toroid/internal/tfhe/keylayout"
	"github.com/toroid-hdl/toroid/refmodel"
)

// An Order says in which order a port carries the coefficients of polynomials.
// The zero Order is the natural one.
type Order struct{ degree, lanes int }

// Strided is the order in which lane j of beat t is coefficient j·N/T + t.
func (c Config) Strided() Order { return Order{c.Degree(), c.Lanes} }

// ToPort returns whole polynomials' words in the port's order.
func (o Order) ToPort(words []uint64) []uint64 { return o.transpose(words, o.lanes) }

// FromPort is the inverse of ToPort.
func (o Order) FromPort(words []uint64) []uint64 {
	return o.transpose(words, o.degree/max(o.lanes, 1))
}

// transpose reads each polynomial as a matrix with the given number of rows.
func (o Order) transpose(words []uint64, rows int) []uint64 {
	if o == (Order{}) {
		return words
	}
	out := make([]uint64, len(words))
	columns := o.degree / rows
	for i, word := range words {
		at := i % o.degree
		out[i-at+at%columns*rows+at/columns] = word
	}
	return out
}

// KeyLayout returns the words of NTT-domain GGSW ciphertexts, which the model
// stores as [level][row][column][slot], in the hardware's order:
// [column][slot][level][row].
func KeyLayout(p refmodel.Params, words []uint64) []uint64 {
	return keylayout.BootstrapToMemory(p, slices.Clone(words))
}
