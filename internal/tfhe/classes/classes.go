// Package classes sorts the values of TFHE into bins of functional coverage, whoever's the hardware is.
// Most of its functions add points to a watcher's group, and return their sampler.
package classes

import (
	"math"
	"slices"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/refmodel"
)

const q = refmodel.Q

// Elements returns the classes of a field element. No other word is legal.
func Elements() []coverage.Bin {
	return []coverage.Bin{
		coverage.Value("0", 0), coverage.Value("1", 1), coverage.Range("low word only", 2, 1<<32-1),
		coverage.Range("up to half", 1<<32, q/2), coverage.Range("above half", q/2+1, q-2), coverage.Value("q-1", q-1),
		coverage.Range("not reduced", q, math.MaxUint64).Illegal(),
	}
}

// Words covers the classes of a word modulo 2^64, in a point of the given name.
func Words(w *unit.Watcher, name string) *coverage.Point {
	return w.Point(name, coverage.Value("0", 0), coverage.Range("positive", 1, 1<<63-1), coverage.Value("2^63", 1<<63),
		coverage.Range("negative and below q", 1<<63+1, q-1), coverage.Range("from q", q, math.MaxUint64-1), coverage.Value("-1", math.MaxUint64))
}

// Factors returns the classes of a multiplier's operand. A word that is not reduced is left to [Unreduced].
func Factors() []coverage.Bin {
	return []coverage.Bin{
		coverage.Value("0", 0), coverage.Value("1", 1), coverage.Range("other", 2, q-2), coverage.Value("q-1", q-1),
		coverage.Range("not reduced", q, math.MaxUint64).Ignored(),
	}
}

// Operands covers every pair of some classes.
func Operands(w *unit.Watcher, bins []coverage.Bin) *coverage.Cross {
	return w.Cross("operands", w.Point("a", bins...), w.Point("b", bins...))
}

// Unreduced covers which of two operands are q or more.
func Unreduced(w *unit.Watcher) func(a, b uint64) {
	sample := w.Cases("not reduced", "a", "b", "both")
	return func(a, b uint64) { sample(a >= q && b < q, a < q && b >= q, a >= q && b >= q) }
}

// ReductionInput covers the ends of the range of 128 bits.
func ReductionInput(w *unit.Watcher) func(hi, lo uint64) {
	sample := w.Cases("input", "0", "greatest")
	return func(hi, lo uint64) { sample(hi|lo == 0, hi&lo == math.MaxUint64) }
}

// Polynomial covers the contents of polynomials, whose words may be in any order.
func Polynomial(w *unit.Watcher) func(words []uint64) {
	sample := w.Cases("polynomial", "0", "all q-1", "one term", "no zero term")
	return func(words []uint64) {
		terms := 0
		for _, word := range words {
			terms += int(min(word, 1))
		}
		sample(terms == 0, slices.Min(words) >= q-1, terms == 1, terms == len(words))
	}
}

// Digits covers a gadget's digits.
func Digits(w *unit.Watcher, gadget refmodel.Gadget) func(int64) {
	digits, half := w.Cases("digit", "least", "-1", "0", "1", "greatest"), int64(1)<<(gadget.BaseLog()-1)
	return func(d int64) { digits(d == -half, d == -1, d == 0, d == 1, d == half) }
}

// Decomposed covers a gadget's inputs, with both sides of the tie in their rounding.
func Decomposed(w *unit.Watcher, gadget refmodel.Gadget) func(uint64) {
	tie := gadget.Weights()[0].Uint64() / 2
	if gadget.Modulus() == refmodel.Native {
		words, rounding := Words(w, "word"), w.Cases("word's rounding", "just under half", "half", "up to 2^63", "down to 2^63")
		return func(x uint64) {
			words.Sample(x)
			rounding(x%(2*tie) == tie-1, x%(2*tie) == tie, 1<<63-1-x < tie, x-1<<63 < tie)
		}
	}
	elements := w.Point("input", append(Elements(), coverage.Value("greatest positive", q/2), coverage.Value("least negative", q/2+1))...)
	rounding := w.Cross("rounding", w.Point("sign", coverage.Enum("positive", "negative")...),
		w.Point("dropped bits", coverage.Enum("just under half", "half")...))
	return func(x uint64) {
		elements.Sample(x)
		rounding.Sample(x/(q/2+1), min(x, q-x)%(2*tie)-(tie-1))
	}
}

// Amount covers the exponents of X at which the rotation of a polynomial of degree n changes sign.
func Amount(w *unit.Watcher, n uint64) func(amount uint64) {
	sample := w.Cases("amount", "0", "1", "N-1", "N", "N+1", "2N-1")
	return func(a uint64) { sample(a == 0, a == 1, a == n-1, a == n, a == n+1, a == 2*n-1) }
}

// Index covers the index of an extraction from a polynomial of degree n, whose lanes have so many coefficients each.
func Index(w *unit.Watcher, n, beats uint64) func(index uint64) {
	sample := w.Cases("index", "0", "1", "last of lane 0", "first of lane 1", "N-1")
	return func(h uint64) { sample(h == 0, h == 1, h == beats-1, h == beats, h == n-1) }
}
