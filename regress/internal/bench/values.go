package bench

import (
	"math/rand/v2"
	"reflect"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/refmodel"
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

// CornerRotations returns the exponents at which a rotation changes lane or sign.
func CornerRotations(c Config) []int {
	return corners.Rotations(c.Degree(), c.Lanes)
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

// Samples returns the words of an accumulator's samples at an index, and at so many further ones a stride apart.
func Samples(p refmodel.Params, acc refmodel.GLWE, index, further, stride int) (words []uint64) {
	for j := range 1 + further {
		words = append(words, Must(p.Modulus().Extract(acc, (index+j*stride)%(2*p.Degree()))).Words()...)
	}
	return words
}

// Choice returns the value on a port that asks for those.
func Choice(p refmodel.Params, index, further, stride int) uint64 {
	return uint64((further*p.Degree()+stride)*2*p.Degree() + index)
}
