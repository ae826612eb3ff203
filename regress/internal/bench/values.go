package bench

import (
	"math/rand/v2"
	"reflect"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
)

// Words returns the words of field elements.
func Words(elements ...refmodel.Element) []uint64 { return refmodel.Poly(elements).Words() }

// RandomWords returns n uniform field elements.
func RandomWords(rng *rand.Rand, n int) []uint64 {
	words := make([]uint64, n)
	for i := range words {
		words[i] = rng.Uint64N(refmodel.Q)
	}
	return words
}

// EdgePairs returns every pair of the field's edge values.
func EdgePairs() []gens.Pair {
	var pairs []gens.Pair
	for _, x := range gens.Edges() {
		for _, y := range gens.Edges() {
			pairs = append(pairs, gens.Pair{X: x, Y: y})
		}
	}
	return pairs
}

// AroundBound returns the words that tell whether a comparison with a bound heeds each of its bits: the bound and
// the word below it, and each of those with any one bit flipped, added or taken away. Some may wrap round.
func AroundBound(bound uint64) (words []uint64) {
	for _, side := range []uint64{bound - 1, bound} {
		words = append(words, side)
		for bit := range 64 {
			words = append(words, side+1<<bit, side-1<<bit) // One of the two is the flip.
		}
	}
	return words
}

// CornerPolys returns five polynomials of degree n: a dense one, which meets
// every twiddle factor; the edge values in turn; 0; all q − 1; and X^(n−1).
func CornerPolys(n int) []refmodel.Poly {
	edges := gens.Edges()
	var polys []refmodel.Poly
	for _, coefficient := range []func(i int) refmodel.Element{
		func(i int) refmodel.Element { return refmodel.Reduce(0x9e3779b97f4a7c15).Pow(uint64(i*i + 1)) },
		func(i int) refmodel.Element { return edges[i%len(edges)] },
		func(int) refmodel.Element { return refmodel.Element{} },
		func(int) refmodel.Element { return refmodel.ReduceInt(-1) },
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

// CornerGLWEs returns ciphertexts that have each of CornerPolys in each place.
func CornerGLWEs(p refmodel.Params) []refmodel.GLWE {
	polys := CornerPolys(p.Degree())
	ciphertexts := make([]refmodel.GLWE, len(polys))
	for i := range ciphertexts {
		for j := range p.GLWEDim() + 1 {
			ciphertexts[i] = append(ciphertexts[i], polys[(i+j)%len(polys)])
		}
	}
	return ciphertexts
}

// CornerRotations returns the exponents at which a rotation changes lane or sign.
func CornerRotations(c Config) []int {
	n, beats := c.Degree(), c.Degree()/c.Lanes
	return []int{1, 0, n, 2*n - 1, n - 1, n + 1, beats, beats - 1, beats + 1, 2*n - beats}
}

// RandomKey returns uniform words as a bootstrapping key. It encrypts nothing, but it pins the arithmetic.
func RandomKey(p refmodel.Params, rng *rand.Rand) refmodel.NTTBootstrapKey {
	polys := p.LWEDim() * p.Gadget().Levels() * (p.GLWEDim() + 1) * (p.GLWEDim() + 1)
	return Must(p.NTTBootstrapKeyFromWords(RandomWords(rng, polys*p.Degree())))
}

// RandomGLWE returns uniform words as a ciphertext.
func RandomGLWE(p refmodel.Params, rng *rand.Rand) refmodel.GLWE {
	return Must(p.GLWEFromWords(RandomWords(rng, (p.GLWEDim()+1)*p.Degree())))
}

// Struct returns a generator of T, given one for each of its fields in order.
func Struct[T any](fields ...gopter.Gen) gopter.Gen {
	named := map[string]gopter.Gen{}
	for i, field := range fields {
		named[reflect.TypeFor[T]().Field(i).Name] = field
	}
	return gen.Struct(reflect.TypeFor[T](), named)
}

// Flag yields a bool that shrinks to false.
func Flag() gopter.Gen {
	return gen.Bool().WithShrinker(func(value any) gopter.Shrink {
		set := value.(bool)
		return func() (any, bool) {
			was := set
			set = false
			return false, was
		}
	})
}

// Secret returns a real secret key, and the randomness for what it will encrypt.
func Secret(p refmodel.Params, rng *rand.Rand) (refmodel.SecretKey, *refmodel.Random) {
	random := refmodel.Seeded(rng.Uint64())
	return Must(refmodel.GenerateSecretKey(p, random)), random
}
