package refmodel

import (
	"cmp"
	"fmt"
	"slices"
)

// A GLWE ciphertext is k mask polynomials A_i followed by the body B. Its
// phase under the key S is B − Σ A_i·S_i.
type GLWE []Poly

// A GLev ciphertext of m is one GLWE ciphertext for each gadget weight g, in
// the order of [Gadget.Weights], that encrypts m·g.
type GLev []GLWE

// Rotate returns c with every polynomial multiplied by X^e, modulo Q.
func (c GLWE) Rotate(e int) GLWE { return Prime.Rotate(c, e) }

// Rotate is [GLWE.Rotate] for a ciphertext modulo m.
func (m Modulus) Rotate(c GLWE, e int) GLWE {
	out := make(GLWE, len(c))
	for i, f := range c {
		if out[i] = make(Poly, len(f)); len(f) > 0 {
			m.rotateTo(out[i], f, e)
		}
	}
	return out
}

// Extract returns the LWE ciphertext of dimension k·N whose phase is
// coefficient h of c's phase, for h from 0 to N − 1, modulo Q.
func (c GLWE) Extract(h int) (LWE, error) { return Prime.extract(c, h, 1) }

// Extract is [GLWE.Extract] for a ciphertext modulo m, and for h from 0 to 2N − 1.
// As X^N = −1, the sample at h + N is the negation of that at h.
func (m Modulus) Extract(c GLWE, h int) (LWE, error) { return m.extract(c, h, 2) }

// extract takes an index below turns·N.
func (m Modulus) extract(c GLWE, h, turns int) (LWE, error) {
	if len(c) < 2 {
		return nil, fmt.Errorf("sample extraction: GLWE ciphertext has %d polynomials, want at least 2", len(c))
	}
	k := len(c) - 1
	n := len(c[k])
	if err := cmp.Or(c.checkShape(k, n), checkExtractionIndex(h, turns*n)); err != nil {
		return nil, fmt.Errorf("sample extraction: %w", err)
	}
	coefficient := func(f Poly, i int) Element {
		if (i+2*n)/n%2 == 1 {
			return m.Sub(Element{}, f[(i+n)%n])
		}
		return f[i%n]
	}
	out := make(LWE, 0, k*n+1)
	for _, a := range c[:k] {
		for j := range n {
			out = append(out, coefficient(a, h-j))
		}
	}
	return append(out, coefficient(c[k], h)), nil
}

func checkExtractionIndex(h, n int) error { return checkRange("the extraction index", h, 0, n-1) }

func (c GLWE) checkShape(k, n int) error {
	if len(c) != k+1 {
		return fmt.Errorf("GLWE ciphertext has %d polynomials, want k + 1 = %d", len(c), k+1)
	}
	for i, f := range c {
		if len(f) != n {
			return fmt.Errorf("GLWE ciphertext's polynomial %d has %d coefficients, want N = %d", i, len(f), n)
		}
	}
	return nil
}

func (c GLWE) clone() GLWE {
	out := make(GLWE, len(c))
	for i, f := range c {
		out[i] = slices.Clone(f)
	}
	return out
}

func (p Params) checkGLWE(c GLWE) error { return c.checkShape(p.GLWEDim(), p.Degree()) }

func (p Params) zeroGLWE() GLWE { return p.viewGLWE(make([]Element, p.glweSize())) }

// viewGLWE returns the ciphertext that is stored in flat.
func (p Params) viewGLWE(flat []Element) GLWE {
	c := make(GLWE, p.GLWEDim()+1)
	for i := range c {
		c[i] = block(flat, i, p.Degree())
	}
	return c
}

// viewGLev returns the ciphertext that is stored in flat.
func (p Params) viewGLev(flat []Element) GLev {
	c := make(GLev, p.gadget.levels)
	for level := range c {
		c[level] = p.viewGLWE(block(flat, level, p.glweSize()))
	}
	return c
}
