package refmodel

import (
	"fmt"
	"math/bits"
)

// Q is the field's modulus, the prime 2^64 − 2^32 + 1.
const Q uint64 = 1<<64 - 1<<32 + 1

// epsilon is 2^64 mod Q.
const epsilon uint64 = 1<<32 - 1

// An Element is an integer modulo Q. It is always reduced, so == compares
// values. The zero value is 0.
//
// In the keys and ciphertexts of a set whose [Modulus] is Native, an Element is
// an integer modulo 2^64 instead. Compute on those with the modulus's methods.
type Element struct{ v uint64 }

// NewElement returns word as an Element, or an error if it is not below Q.
func NewElement(word uint64) (Element, error) {
	if word >= Q {
		return Element{}, fmt.Errorf("%#016x is not below q = %#016x", word, Q)
	}
	return Element{word}, nil
}

// Reduce returns x mod Q.
func Reduce(x uint64) Element {
	if x >= Q {
		x -= Q
	}
	return Element{x}
}

// ReduceInt returns x mod Q, so that −1 gives Q − 1.
func ReduceInt(x int64) Element {
	return Element{uint64(x) + Q&uint64(x>>63)}
}

// Reduce128 returns (hi·2^64 + lo) mod Q, for every hi and lo.
func Reduce128(hi, lo uint64) Element {
	// Solinas reduction: 2^96 = −1 and 2^64 = epsilon, modulo Q.
	lo, borrow := bits.Sub64(lo, hi>>32, 0)
	lo, carry := bits.Add64(lo-epsilon&-borrow, (hi&epsilon)*epsilon, 0)
	return Reduce(lo + epsilon&-carry)
}

// Uint64 returns x as a word in [0, Q).
func (x Element) Uint64() uint64 { return x.v }

// Int64 returns the representative of x in [−(Q−1)/2, (Q−1)/2].
func (x Element) Int64() int64 {
	v := x.v
	if v > (Q-1)/2 {
		v -= Q
	}
	return int64(v)
}

// String returns x as 0x and sixteen hexadecimal digits.
func (x Element) String() string { return fmt.Sprintf("%#016x", x.v) }

// Add returns x + y.
func (x Element) Add(y Element) Element { return x.Sub(Element{Q - y.v}) }

// Sub returns x − y.
func (x Element) Sub(y Element) Element {
	d, borrow := bits.Sub64(x.v, y.v, 0)
	return Element{d - uint64(uint32(-borrow))} // taking epsilon from a word adds Q
}

// looseAdd is Add for an x of any 64 bits, and gives such a word. Sub and [factor.times] take one too.
func (x Element) looseAdd(y Element) Element {
	sum, carry := bits.Add64(x.v, y.v, 0)
	return Element{sum + uint64(uint32(-carry))}
}

// Neg returns −x. The negation of 0 is 0.
func (x Element) Neg() Element { return Element{}.Sub(x) }

// Mul returns x·y.
func (x Element) Mul(y Element) Element { return Reduce128(bits.Mul64(x.v, y.v)) }

// Pow returns x^e, by square and multiply. For x ≠ 0, x.Pow(Q − 2) is 1/x.
func (x Element) Pow(e uint64) Element {
	power := Element{1}
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			power = power.Mul(x)
		}
		x = x.Mul(x)
	}
	return power
}

// A factor is an Element prepared for many multiplications: it holds the
// Montgomery form w·2^64 mod Q, whose products are cheaper to reduce.
type factor uint64

func newFactor(w Element) factor { return factor(w.Mul(Element{epsilon}).v) }

// times returns w·x, by Montgomery reduction with 1/Q = 2^32 + 1 mod 2^64.
func (w factor) times(x Element) Element {
	hi, lo := bits.Mul64(uint64(w), x.v)
	m, _ := bits.Mul64(lo+lo<<32, Q)
	return Element{hi}.Sub(Element{m})
}
