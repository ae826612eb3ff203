package refmodel

import "math/bits"

// A Poly is a polynomial modulo X^N + 1, where N is its length. Index i holds
// the coefficient of X^i.
type Poly []Element

// An NTTPoly is a polynomial f in the NTT domain. Slot i holds
// f(ψ^(2·bitrev(i)+1)), where ψ is [Ring.Psi].
type NTTPoly []Element

// Rotate returns f·X^e, for any e. As X^N = −1, coefficients that wrap around
// are negated, modulo Q.
func (f Poly) Rotate(e int) Poly {
	out := make(Poly, len(f))
	if len(f) > 0 {
		Prime.rotateTo(out, f, e)
	}
	return out
}

// rotateTo sets out to f·X^e. They must not overlap.
func (m Modulus) rotateTo(out, f Poly, e int) {
	n := len(f)
	e = (e%(2*n) + 2*n) % (2 * n)
	shift := e % n
	copy(out[shift:], f)
	copy(out, f[n-shift:])
	negated := out[:shift]
	if e >= n {
		negated = out[shift:]
	}
	for i, x := range negated {
		negated[i] = m.Sub(Element{}, x)
	}
}

// addTo adds x to acc, entry by entry.
func (m Modulus) addTo(acc, x []Element) {
	for i, v := range x[:len(acc)] {
		acc[i] = m.Add(acc[i], v)
	}
}

// subFrom subtracts x from acc, entry by entry.
func (m Modulus) subFrom(acc, x []Element) {
	for i, v := range x[:len(acc)] {
		acc[i] = m.Sub(acc[i], v)
	}
}

// scale multiplies every entry of x by c.
func scale(x []Element, c Element) {
	w := newFactor(c)
	for i, v := range x {
		x[i] = w.times(v)
	}
}

// addScaledTo adds c·x to acc.
func (m Modulus) addScaledTo(acc []Element, c Element, x []Element) {
	if m == Native {
		for i, v := range x[:len(acc)] {
			acc[i].v += c.v * v.v
		}
		return
	}
	w := newFactor(c)
	for i, v := range x[:len(acc)] {
		acc[i] = acc[i].Add(w.times(v))
	}
}

// addProductTo adds x·y to acc. In the NTT domain that is slot by slot.
func addProductTo(acc, x, y NTTPoly) {
	x, y = x[:len(acc)], y[:len(acc)]
	for i := range acc {
		acc[i] = acc[i].Add(Reduce128(bits.Mul64(x[i].v, y[i].v)))
	}
}

// block returns the i-th run of size elements of a flat array, sharing its
// storage.
func block(flat []Element, i, size int) []Element {
	return flat[i*size : (i+1)*size : (i+1)*size]
}
