package gens

import (
	"math/rand"
	"slices"

	"github.com/leanovate/gopter"

	"github.com/toroid-hdl/toroid/refmodel"
)

// Poly yields a refmodel.Poly of the ring's degree: uniform, constant, with one
// coefficient set, or with every coefficient drawn as by [Element].
func Poly(ring *refmodel.Ring) gopter.Gen {
	return vectors[refmodel.Poly](ring.Degree(), element)
}

// LWE yields a refmodel.LWE of dimension n, the input of a bootstrap, with
// words drawn as by [ModSwitchInput], or at the same places modulo 2^64. Like the other ciphertexts here, it is
// arbitrary words and encrypts nothing in particular.
func LWE(p refmodel.Params) gopter.Gen {
	if p.Modulus() == refmodel.Native {
		return generator(nativeLWE(p), simplerVectors[refmodel.LWE])
	}
	return vectors[refmodel.LWE](p.LWEDim()+1, modSwitchInput(p.Ring()))
}

// ExtractedLWE yields a refmodel.LWE of dimension k·N, the input of a key
// switch, with words drawn as by [DecomposeInput] for p.SwitchGadget.
func ExtractedLWE(p refmodel.Params) gopter.Gen {
	return vectors[refmodel.LWE](p.ExtractedDim()+1, decomposeInput(p.SwitchGadget()))
}

// GLWE yields a refmodel.GLWE with words drawn as by [DecomposeInput] for
// p.Gadget.
func GLWE(p refmodel.Params) gopter.Gen {
	polynomial := vector[refmodel.Poly](p.Degree(), decomposeInput(p.Gadget()))
	return generator(func(rng *rand.Rand) refmodel.GLWE {
		c := make(refmodel.GLWE, p.GLWEDim()+1)
		for i := range c {
			c[i] = polynomial(rng)
		}
		return c
	}, func(c refmodel.GLWE) []refmodel.GLWE {
		return convert(simplerVectors(slices.Concat(c...)), func(flat refmodel.Poly) refmodel.GLWE {
			return slices.Collect(slices.Chunk(flat, p.Degree()))
		})
	})
}

func vectors[V ~[]refmodel.Element](length int, word draw[refmodel.Element]) gopter.Gen {
	return generator(vector[V](length, word), simplerVectors[V])
}

func vector[V ~[]refmodel.Element](length int, word draw[refmodel.Element]) draw[V] {
	return func(rng *rand.Rand) V {
		v, next := make(V, length), word
		switch rng.Intn(8) {
		case 0:
			v[oneOf(rng, 0, length-1, rng.Intn(length))] = word(rng)
			return v
		case 1:
			return slices.Repeat(V{oneOf(rng, word(rng), word(rng), refmodel.Element{}, refmodel.Reduce(q-1))}, length)
		case 2, 3:
			next = uniform
		}
		for i := range v {
			v[i] = next(rng)
		}
		return v
	}
}
