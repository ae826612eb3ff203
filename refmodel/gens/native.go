package gens

import (
	"math/rand"

	"github.com/leanovate/gopter"

	"github.com/toroid-hdl/toroid/refmodel"
)

var nativeEdges = []uint64{
	0, 1, 2,
	1<<32 - 1, 1 << 32,
	1<<63 - 1, 1 << 63, 1<<63 + 1,
	q - 1, q, q + 1, 1<<64 - 2, 1<<64 - 1,
}

// EdgesOf is [Edges] for the words of a modulus. Modulo 2^64, they include those at which the field would wrap.
func EdgesOf(m refmodel.Modulus) []refmodel.Element {
	if m == refmodel.Native {
		return convert(nativeEdges, m.Reduce)
	}
	return Edges()
}

// Word is [Element] for the words of a modulus.
func Word(m refmodel.Modulus) gopter.Gen { return generator(wordOf(m), simplerElements) }

func wordOf(m refmodel.Modulus) draw[refmodel.Element] {
	if m != refmodel.Native {
		return element
	}
	return func(rng *rand.Rand) refmodel.Element {
		x := element(rng).Uint64()
		return m.Reduce(oneOf(rng, x, -x, oneOf(rng, nativeEdges...), rng.Uint64()))
	}
}

// nativeLWE draws words at and beside the steps of a plain modulus switch and their middles, so that many rounding errors
// are odd, extreme or 0. The body is often at a step of the centred switch.
func nativeLWE(p refmodel.Params) draw[refmodel.LWE] {
	const m = refmodel.Native
	result, half := rotation(p.Ring()), 1<<62/uint64(p.Degree())
	beside := func(rng *rand.Rand, x uint64) refmodel.Element { return m.Reduce(x + uint64(rng.Intn(3)-1)) }
	words := vector[refmodel.LWE](p.LWEDim()+1, func(rng *rand.Rand) refmodel.Element {
		middle := uint64(2*result(rng)) * half
		return oneOf(rng, beside(rng, middle), beside(rng, middle+half), wordOf(m)(rng))
	})
	return func(rng *rand.Rand) refmodel.LWE {
		c := words(rng)
		if p.Literal().CentredSwitch && rng.Intn(2) == 0 {
			var dropped int64
			for _, a := range c[:c.Dim()] {
				dropped += int64((a.Uint64()+half)%(2*half) - half)
			}
			c[c.Dim()] = beside(rng, uint64(2*result(rng))*half+uint64(dropped/2))
		}
		return c
	}
}
