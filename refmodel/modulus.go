package refmodel

import (
	"fmt"
	"math/bits"
)

// A Modulus is that of a set's ciphertexts. Its methods are the arithmetic of their words.
type Modulus int

const (
	// Prime is Q. Its arithmetic is that of [Element]'s own methods.
	Prime Modulus = iota
	// Native is 2^64, as in the ciphertexts of tfhe-rs. Only the external product is then computed modulo Q.
	Native
)

// String returns "q" or "2^64".
func (m Modulus) String() string {
	switch m {
	case Prime:
		return "q"
	case Native:
		return "2^64"
	}
	return fmt.Sprintf("Modulus(%d)", int(m))
}

// word returns the modulus, which as a word is 0 for Native.
func (m Modulus) word() uint64 {
	if m == Native {
		return 0
	}
	return Q
}

// Element returns word as an Element, or an error if it is not below m.
func (m Modulus) Element(word uint64) (Element, error) {
	if m == Native {
		return Element{word}, nil
	}
	return NewElement(word)
}

// Reduce returns x mod m.
func (m Modulus) Reduce(x uint64) Element {
	if x >= Q {
		x -= m.word()
	}
	return Element{x}
}

// ReduceInt returns x mod m, so that −1 gives m − 1.
func (m Modulus) ReduceInt(x int64) Element { return Element{uint64(x) + m.word()&uint64(x>>63)} }

// Int64 returns the representative of x in [−m/2, m/2).
func (m Modulus) Int64(x Element) int64 {
	if m == Native {
		return int64(x.v)
	}
	return x.Int64()
}

// Add returns x + y mod m.
func (m Modulus) Add(x, y Element) Element { return m.Sub(x, Element{m.word() - y.v}) }

// Sub returns x − y mod m.
func (m Modulus) Sub(x, y Element) Element {
	d, borrow := bits.Sub64(x.v, y.v, 0)
	return Element{d + m.word()&-borrow}
}

// Mul returns x·y mod m.
func (m Modulus) Mul(x, y Element) Element {
	if m == Native {
		return Element{x.v * y.v}
	}
	return x.Mul(y)
}

// toField returns the element of the field that is nearest to x·Q/m.
func (m Modulus) toField(x Element) Element {
	if m != Native {
		return x
	}
	hi, lo := bits.Mul64(x.v, Q)
	return Element{hi + lo>>63}
}

// FromField returns the word that is nearest to y·m/Q, which is how an external product leaves the field.
// With y = hi·2^32 + lo, Native gives y + hi, plus 1 if lo > 2^31.
func (m Modulus) FromField(y Element) Element {
	if m != Native {
		return y
	}
	return Element{y.v + (y.v+1<<31-1)>>32}
}
