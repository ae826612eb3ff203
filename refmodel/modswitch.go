package refmodel

import (
	"cmp"
	"fmt"
	"math/bits"
)

// ModSwitch rounds each word of a ciphertext of dimension n to modulus 2N, as a bootstrap does.
//
// Modulo Q that is [Ring.ModSwitch]. Modulo 2^64 it rounds the top bits, half up. With CentredSwitch the body
// first takes half of the mask's rounding errors, which is their mean effect on the phase, and is rounded down.
func (p Params) ModSwitch(c LWE) ([]int, error) {
	if err := cmp.Or(p.check(), c.checkDim("n", p.LWEDim())); err != nil {
		return nil, fmt.Errorf("modulus switch: %w", err)
	}
	return p.modSwitch(c), nil
}

func (p Params) modSwitch(c LWE) []int {
	switched, dropped := make([]int, len(c)), 64-bits.Len(uint(p.Degree()))
	for i, x := range c {
		if p.Modulus() == Native {
			switched[i] = int((x.v + 1<<(dropped-1)) >> dropped)
		} else {
			switched[i] = p.ring.ModSwitch(x)
		}
	}
	if p.lit.CentredSwitch {
		var halves, lost int64 // lost is twice what halving has added to the errors
		for i, a := range c[:c.Dim()] {
			e := int64(uint64(switched[i])<<dropped - a.v)
			halves, lost = halves+e/2, lost+2*(e/2)-e
		}
		switched[c.Dim()] = int((c[c.Dim()].v + uint64(halves-lost/2)) >> dropped)
	}
	return switched
}
