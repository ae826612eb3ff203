package refmodel

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"sync"
)

const (
	maxDegree = 16384
	// rootOfUnity has order 2·maxDegree.
	rootOfUnity = 3333600369887534767
)

// A Ring is Z_q[X]/(X^N + 1) with its negacyclic number-theoretic transform.
// It is read-only and safe for concurrent use.
type Ring struct {
	n             int
	psi, nInverse Element
	// Entry i is ψ^bitrev(i) and ψ^−bitrev(i).
	twiddles, inverseTwiddles []factor
}

// rings maps a degree to its one *Ring, which keeps Params comparable.
var rings sync.Map

// NewRing returns the ring of degree N = n, a power of two from 2 to 16384.
func NewRing(n int) (*Ring, error) {
	if err := checkPowerOfTwo("the degree N", n, 2, maxDegree); err != nil {
		return nil, err
	}
	r, ok := rings.Load(n)
	if !ok {
		r, _ = rings.LoadOrStore(n, buildRing(n))
	}
	return r.(*Ring), nil
}

func buildRing(n int) *Ring {
	psi := Element{rootOfUnity}.Pow(uint64(maxDegree / n))
	return &Ring{
		n:               n,
		psi:             psi,
		nInverse:        Element{uint64(n)}.Pow(Q - 2),
		twiddles:        bitReversedPowers(psi, n),
		inverseTwiddles: bitReversedPowers(psi.Pow(Q-2), n),
	}
}

func bitReversedPowers(w Element, n int) []factor {
	table := make([]factor, n)
	power := Element{1}
	for i := range uint64(n) {
		table[bits.Reverse64(i)>>(64-bits.TrailingZeros(uint(n)))] = newFactor(power)
		power = power.Mul(w)
	}
	return table
}

// Degree returns N.
func (r *Ring) Degree() int { return r.n }

// Psi returns ψ, the root of unity of order 2N that the transform uses.
func (r *Ring) Psi() Element { return r.psi }

// InverseDegree returns 1/N modulo Q.
func (r *Ring) InverseDegree() Element { return r.nInverse }

// ModSwitch rounds x from modulus Q to modulus 2N: it returns
// ⌊(2N·x + (Q+1)/2) / Q⌋ mod 2N.
func (r *Ring) ModSwitch(x Element) int {
	hi, lo := bits.Mul64(uint64(2*r.n), x.v)
	lo, carry := bits.Add64(lo, (Q+1)/2, 0)
	quotient, _ := bits.Div64(hi+carry, lo, Q)
	return int(quotient) % (2 * r.n)
}

// NTT returns the transform of f.
func (r *Ring) NTT(f Poly) (NTTPoly, error) {
	if err := checkCoefficients(len(f), r.n); err != nil {
		return nil, fmt.Errorf("NTT: %w", err)
	}
	return r.forward(slices.Clone(f)), nil
}

// InverseNTT returns the polynomial whose transform is f.
func (r *Ring) InverseNTT(f NTTPoly) (Poly, error) {
	out, err := r.InverseNTTUnscaled(f)
	if err != nil {
		return nil, err
	}
	scale(out, r.nInverse)
	return out, nil
}

// InverseNTTUnscaled returns N times [Ring.InverseNTT] of f. This is the
// inverse that hardware computes, as its key already holds the 1/N.
func (r *Ring) InverseNTTUnscaled(f NTTPoly) (Poly, error) {
	if err := checkCoefficients(len(f), r.n); err != nil {
		return nil, fmt.Errorf("inverse NTT: %w", err)
	}
	return r.inverseUnscaled(slices.Clone(f)), nil
}

// Mul returns f·g modulo X^N + 1.
func (r *Ring) Mul(f, g Poly) (Poly, error) {
	if err := cmp.Or(checkCoefficients(len(f), r.n), checkCoefficients(len(g), r.n)); err != nil {
		return nil, fmt.Errorf("polynomial product: %w", err)
	}
	product := make(NTTPoly, r.n)
	addProductTo(product, r.forward(slices.Clone(f)), r.forward(slices.Clone(g)))
	return r.InverseNTT(product)
}

// forward transforms f in place with Cooley-Tukey butterflies, from natural
// to bit-reversed order. The last rank has a loop of its own, as a call for each
// of its groups would cost more than the one butterfly in it.
func (r *Ring) forward(f Poly) NTTPoly {
	for groups, half := 1, r.n/2; half > 1; groups, half = 2*groups, half/2 {
		for g, w := range r.twiddles[groups : 2*groups] {
			cooleyTukey(f[2*g*half:][:half], f[(2*g+1)*half:], w)
		}
	}
	for g, w := range r.twiddles[r.n/2:] {
		pair := f[2*g:][:2]
		a, wb := pair[0], w.times(pair[1])
		pair[0], pair[1] = Reduce(a.looseAdd(wb).v), Reduce(a.Sub(wb).v)
	}
	return NTTPoly(f)
}

// inverseUnscaled undoes forward in place with Gentleman-Sande butterflies,
// but for a factor of N.
func (r *Ring) inverseUnscaled(f NTTPoly) Poly {
	for g, w := range r.inverseTwiddles[r.n/2:] {
		pair := f[2*g:][:2]
		a, b := pair[0], pair[1]
		pair[0], pair[1] = a.Add(b), w.times(a.Sub(b))
	}
	for groups, half := r.n/4, 2; groups >= 1; groups, half = groups/2, 2*half {
		for g, w := range r.inverseTwiddles[groups : 2*groups] {
			gentlemanSande(f[2*g*half:][:half], f[(2*g+1)*half:], w)
		}
	}
	return Poly(f)
}

// cooleyTukey maps each pair (a, b) to (a + w·b, a − w·b). It does not reduce them fully.
func cooleyTukey(as, bs []Element, w factor) {
	bs = bs[:len(as)]
	for i, a := range as {
		wb := w.times(bs[i])
		as[i], bs[i] = a.looseAdd(wb), a.Sub(wb)
	}
}

// gentlemanSande maps each pair (a, b) to (a + b, w·(a − b)).
func gentlemanSande(as, bs []Element, w factor) {
	bs = bs[:len(as)]
	for i, a := range as {
		as[i], bs[i] = a.Add(bs[i]), w.times(a.Sub(bs[i]))
	}
}

// foldedNTT returns the transforms of the polynomials modulo m that lie back to back
// in flat, each times 1/N. A product with one needs only the unscaled inverse.
func (r *Ring) foldedNTT(m Modulus, flat []Element) []Element {
	out := make([]Element, len(flat))
	for i, x := range flat {
		out[i] = m.toField(x)
	}
	for f := range slices.Chunk(out, r.n) {
		scale(r.forward(f), r.nInverse)
	}
	return out
}
