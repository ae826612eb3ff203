package gens

import (
	"fmt"
	"math/bits"
	"math/rand"

	"github.com/leanovate/gopter"

	"github.com/toroid-hdl/toroid/refmodel"
)

const q = refmodel.Q

var edges = []uint64{
	0, 1, 2,
	1<<32 - 1, 1 << 32, 1<<32 + 1,
	(q - 1) / 2, (q + 1) / 2, 1<<63 - 1, 1 << 63,
	q - 1<<32, q - 2, q - 1,
}

// Edges returns the field elements that [Element] favours, for directed tests.
func Edges() []refmodel.Element {
	return convert(edges, refmodel.Reduce)
}

// Element yields a refmodel.Element: one of [Edges], a value near a power of
// two, a run of ones, a value whose 16-bit limbs are extreme, or a uniform one.
func Element() gopter.Gen { return generator(element, simplerElements) }

func element(rng *rand.Rand) refmodel.Element {
	switch rng.Intn(8) {
	case 0, 1, 2:
		return refmodel.Reduce(oneOf(rng, edges...))
	case 3:
		return eitherSign(rng, nudge(rng, refmodel.Reduce(1<<rng.Intn(64))))
	case 4:
		return refmodel.Reduce(^uint64(0) >> rng.Intn(64) << rng.Intn(64))
	case 5:
		return refmodel.Reduce(extremeLimbs(rng))
	}
	return uniform(rng)
}

func uniform(rng *rand.Rand) refmodel.Element { return refmodel.Reduce(rng.Uint64()) }

// nudge returns x − 1, x or x + 1.
func nudge(rng *rand.Rand, x refmodel.Element) refmodel.Element {
	return x.Add(refmodel.ReduceInt(rng.Int63n(3) - 1))
}

func eitherSign(rng *rand.Rand, x refmodel.Element) refmodel.Element { return oneOf(rng, x, x.Neg()) }

// extremeLimbs returns a word that makes carries cross the limbs of a
// Karatsuba multiplier.
func extremeLimbs(rng *rand.Rand) (word uint64) {
	for range 4 {
		word = word<<16 | oneOf[uint64](rng, 0, 1, 0x7fff, 0x8000, 0xffff, 0xffff)
	}
	return word
}

// A Pair is the two operands of a field operation.
type Pair struct{ X, Y refmodel.Element }

// Operands yields a [Pair]. In most, the sum, the difference or the product is
// one of [Edges], so that the result sits at a conditional correction.
func Operands() gopter.Gen {
	return generator(func(rng *rand.Rand) Pair {
		x, result := element(rng), refmodel.Reduce(oneOf(rng, edges...))
		switch rng.Intn(5) {
		case 0:
			return Pair{x, result.Sub(x)}
		case 1:
			return Pair{x, x.Sub(result)}
		case 2:
			return Pair{x, result.Mul(x.Pow(q - 2))}
		}
		return Pair{x, element(rng)}
	}, func(p Pair) []Pair {
		return append(
			convert(simplerElements(p.X), func(x refmodel.Element) Pair { return Pair{x, p.Y} }),
			convert(simplerElements(p.Y), func(y refmodel.Element) Pair { return Pair{p.X, y} })...)
	})
}

// A Uint128 is Hi·2^64 + Lo.
type Uint128 struct{ Hi, Lo uint64 }

// String returns x as 0x and 32 hexadecimal digits.
func (x Uint128) String() string { return fmt.Sprintf("0x%016x%016x", x.Hi, x.Lo) }

// ReductionInput yields a [Uint128] from the whole 128-bit range: extreme
// 32-bit limbs, a multiple of q plus one of [Edges], a product of two field
// elements, or uniform bits. These reach both corrections of a Solinas
// reduction, the addition of q and the subtraction.
func ReductionInput() gopter.Gen {
	return generator(reductionInput, func(x Uint128) []Uint128 {
		return append(
			convert(simplerWords(x.Hi), func(hi uint64) Uint128 { return Uint128{hi, x.Lo} }),
			convert(simplerWords(x.Lo), func(lo uint64) Uint128 { return Uint128{x.Hi, lo} })...)
	})
}

func reductionInput(rng *rand.Rand) Uint128 {
	switch rng.Intn(5) {
	case 0, 1:
		limb := func() uint64 { return oneOf(rng, 0, 0, 1, 1<<32-1, 1<<32-1, uint64(rng.Uint32())) }
		return Uint128{limb()<<32 | limb(), limb()<<32 | limb()}
	case 2:
		hi, lo := bits.Mul64(element(rng).Uint64(), q)
		lo, carry := bits.Add64(lo, oneOf(rng, edges...), 0)
		return Uint128{hi + carry, lo}
	case 3:
		hi, lo := bits.Mul64(element(rng).Uint64(), element(rng).Uint64())
		return Uint128{hi, lo}
	}
	return Uint128{rng.Uint64(), rng.Uint64()}
}
