package corners

import (
	"slices"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
)

// Polys returns five polynomials of degree n: a dense one, which meets
// every twiddle factor; the edge values in turn; 0; all q − 1; and X^(n−1).
func Polys(n int) []refmodel.Poly { return PolysOf(refmodel.Prime, n) }

// PolysOf is [Polys] for a modulus.
func PolysOf(m refmodel.Modulus, n int) []refmodel.Poly {
	edges := gens.EdgesOf(m)
	var polys []refmodel.Poly
	for _, coefficient := range []func(i int) refmodel.Element{
		func(i int) refmodel.Element { return refmodel.Reduce(0x9e3779b97f4a7c15).Pow(uint64(i*i + 1)) },
		func(i int) refmodel.Element { return edges[i%len(edges)] },
		func(int) refmodel.Element { return refmodel.Element{} },
		func(int) refmodel.Element { return m.ReduceInt(-1) },
		func(i int) refmodel.Element { return refmodel.Reduce(uint64(i / (n - 1))) },
	} {
		f := make(refmodel.Poly, n)
		for i := range f {
			f[i] = coefficient(i)
		}
		polys = append(polys, f)
	}
	return polys
}

// GLWEs returns ciphertexts that have each of Polys in each place.
func GLWEs(p refmodel.Params) []refmodel.GLWE {
	polys := PolysOf(p.Modulus(), p.Degree())
	ciphertexts := make([]refmodel.GLWE, len(polys))
	for i := range ciphertexts {
		for j := range p.GLWEDim() + 1 {
			ciphertexts[i] = append(ciphertexts[i], polys[(i+j)%len(polys)])
		}
	}
	return ciphertexts
}

// ExtractedLWEs returns inputs of a key switch: 0, all q − 1, and the edge values in turn.
func ExtractedLWEs(p refmodel.Params) (inputs []refmodel.LWE) {
	size := p.ExtractedDim() + 1
	for _, elements := range []refmodel.LWE{{{}}, {p.Modulus().ReduceInt(-1)}, gens.EdgesOf(p.Modulus())} {
		inputs = append(inputs, slices.Repeat(elements, size)[:size])
	}
	return inputs
}

// Rotations returns the exponents at which the rotation of a polynomial of degree n changes lane or sign.
func Rotations(n, lanes int) []int {
	beats := n / lanes
	return []int{1, 0, n, 2*n - 1, n - 1, n + 1, beats, beats - 1, beats + 1, 2*n - beats}
}

// Steps returns both sides of the points (r + 1/2)·q/2n where a modulus switch steps, for each r of [Rotations].
func Steps(m refmodel.Modulus, n, lanes int) (inputs []refmodel.Element) {
	for _, r := range Rotations(n, lanes) {
		step := uint64(2*r+1) * HalfStep(m, n)
		inputs = append(inputs, m.Reduce(step-1), m.Reduce(step), m.Reduce(step+1))
	}
	return inputs
}

// HalfStep returns half of the distance between the steps of a switch from a modulus to 2n.
func HalfStep(m refmodel.Modulus, n int) uint64 {
	if m == refmodel.Native {
		return 1 << 62 / uint64(n)
	}
	return refmodel.Q / uint64(4*n)
}

// CentredLWEs returns inputs on both sides of a step of the centred modulus switch. Their masks' rounding errors are
// all extreme in either sign, or are odd in every balance of signs. So half of their sum must round both ways.
func CentredLWEs(p refmodel.Params) (inputs []refmodel.LWE) {
	const m = refmodel.Native
	n, half := p.LWEDim(), int64(HalfStep(m, p.Degree()))
	for i, dropped := range [][]int64{{-half}, {half - 1}, {0}, {1}, {-1}, {1, -1}, {-1, 1}, {1, 0}, {-1, 0}, {3, -1, -1}, {-3, 1, 1}, {2, -5, 1 - half}} {
		var sum int64
		c := make(refmodel.LWE, n+1)
		for j := range n {
			c[j], sum = m.ReduceInt(2*half*int64(i*j+j)+dropped[j%len(dropped)]), sum+dropped[j%len(dropped)]
		}
		for _, near := range []int64{-1, 0, 1} {
			c[n] = m.ReduceInt(2*half*int64(i) + sum/2 + near)
			inputs = append(inputs, slices.Clone(c))
		}
	}
	return inputs
}

// Indices returns the ends of a polynomial of degree n and of its first lane, for an extraction.
func Indices(n, lanes int) []int { return []int{0, 1, n/lanes - 1, n / lanes, n - 1} }
