package refmodel

import (
	"cmp"
	"fmt"
)

// An Evaluator computes on ciphertexts, with no secret. It owns its scratch
// space, so its methods allocate only their results and it is not for
// concurrent use: make one for each goroutine, and share the keys.
//
// It takes keys made for its own parameter set, or for one that differs only
// in the order.
type Evaluator struct {
	params           Params
	digits           []int64
	digitPolys       []Poly
	rotated, product GLWE
}

// NewEvaluator returns an evaluator for p.
func NewEvaluator(p Params) (*Evaluator, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	e := &Evaluator{
		params:  p,
		digits:  make([]int64, max(p.gadget.levels, p.switchGadget.levels)),
		rotated: p.zeroGLWE(),
		product: p.zeroGLWE(),
	}
	for range p.gadget.levels {
		e.digitPolys = append(e.digitPolys, make(Poly, p.Degree()))
	}
	return e, nil
}

// ExternalProduct returns c ⊡ g. If g encrypts m, its phase is close to m
// times the phase of c.
func (e *Evaluator) ExternalProduct(c GLWE, g NTTGGSW) (GLWE, error) {
	if err := e.checkProduct(c, g); err != nil {
		return nil, fmt.Errorf("external product: %w", err)
	}
	return e.externalProduct(c, g.data).clone(), nil
}

// CMUX returns c0 + (c1 − c0) ⊡ selector, which decrypts as c0 if the selector
// encrypts 0 and as c1 if it encrypts 1.
func (e *Evaluator) CMUX(selector NTTGGSW, c0, c1 GLWE) (GLWE, error) {
	if err := cmp.Or(e.checkProduct(c0, selector), e.params.checkGLWE(c1)); err != nil {
		return nil, fmt.Errorf("CMUX: %w", err)
	}
	out := c1.clone()
	for i := range out {
		e.params.Modulus().subFrom(out[i], c0[i])
	}
	for i, f := range e.externalProduct(out, selector.data) {
		copy(out[i], c0[i])
		e.params.Modulus().addTo(out[i], f)
	}
	return out, nil
}

func (e *Evaluator) checkProduct(c GLWE, g NTTGGSW) error {
	return cmp.Or(e.params.checkMadeFor("the GGSW ciphertext", g.params), e.params.checkGLWE(c))
}

// externalProduct returns c ⊡ ggsw in e.product: the sum, over rows i and
// levels j, of digit j of polynomial i of c times the GLWE ciphertext (j, i).
func (e *Evaluator) externalProduct(c GLWE, ggsw []Element) GLWE {
	ring, width := e.params.ring, len(c)
	for _, f := range e.product {
		clear(f)
	}
	for row, f := range c {
		for level, digits := range e.decompose(f) {
			transformed := ring.forward(digits)
			for column, sum := range e.product {
				addProductTo(NTTPoly(sum), transformed, block(ggsw, (level*width+row)*width+column, ring.n))
			}
		}
	}
	for _, sum := range e.product {
		ring.inverseUnscaled(NTTPoly(sum)) // the 1/N is in ggsw
		if e.params.Modulus() == Native {
			for i, y := range sum {
				sum[i] = Native.FromField(y)
			}
		}
	}
	return e.product
}

// decompose returns one polynomial of digits for each level, in e.digitPolys.
func (e *Evaluator) decompose(f Poly) []Poly {
	gadget := e.params.gadget
	digits := e.digits[:gadget.levels]
	for i, x := range f {
		gadget.decomposeTo(digits, x)
		for level, digit := range digits {
			e.digitPolys[level][i] = ReduceInt(digit)
		}
	}
	return e.digitPolys
}

// KeySwitch takes a ciphertext of dimension k·N to one of dimension n with
// nearly the same phase: (0, b) − Σ digit_ij·key_ij, where digit_ij is digit j
// of mask entry i.
func (e *Evaluator) KeySwitch(c LWE, key SwitchKey) (LWE, error) {
	p := e.params
	if err := cmp.Or(p.checkMadeFor("the key-switching key", key.params), c.checkDim("k·N", p.ExtractedDim())); err != nil {
		return nil, fmt.Errorf("key switch: %w", err)
	}
	out := make(LWE, p.LWEDim()+1)
	out[out.Dim()] = c[c.Dim()]
	m, digits := p.Modulus(), e.digits[:p.switchGadget.levels]
	for i, a := range c[:c.Dim()] {
		p.switchGadget.decomposeTo(digits, a)
		for j, digit := range digits {
			if digit != 0 {
				m.addScaledTo(out, m.ReduceInt(-digit), key.entry(i, j))
			}
		}
	}
	return out, nil
}
