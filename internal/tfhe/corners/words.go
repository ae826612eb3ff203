// Package corners lists the inputs that a suite of TFHE hardware must try, whoever's the hardware is.
package corners

import (
	"math"
	"slices"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
)

// Pairs returns every pair of the field's edge values.
func Pairs() []gens.Pair { return PairsOf(refmodel.Prime) }

// PairsOf is [Pairs] for a modulus.
func PairsOf(m refmodel.Modulus) (pairs []gens.Pair) {
	for _, x := range gens.EdgesOf(m) {
		for _, y := range gens.EdgesOf(m) {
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

// UnreducedPairs returns operands of which one or both are q or more.
func UnreducedPairs() [][2]uint64 {
	const q, top = refmodel.Q, math.MaxUint64
	return [][2]uint64{{q, 1}, {1, q + 1}, {q, q}, {q - 1, top}, {top, q + 1}, {top, top}}
}

// Reduction returns every input whose four 32-bit words are extreme. They reach
// both corrections and their bounds: 2^96 needs q added, and q needs it subtracted.
// Then come the sums that are one bit from q.
func Reduction() (inputs []gens.Uint128) {
	var halves []uint64
	extremes := []uint64{0, 1, 2, 1<<32 - 2, 1<<32 - 1}
	for _, upper := range extremes {
		for _, lower := range extremes {
			halves = append(halves, upper<<32|lower)
		}
	}
	for _, hi := range halves {
		for _, lo := range halves {
			inputs = append(inputs, gens.Uint128{Hi: hi, Lo: lo})
		}
	}
	for _, sum := range AroundBound(refmodel.Q) {
		inputs = append(inputs, gens.Uint128{Lo: sum})
	}
	return inputs
}

// Decomposition returns [Ties], and then the inputs that are one bit from a decision.
func Decomposition(gadget refmodel.Gadget) []refmodel.Element {
	return append(Ties(gadget), digitBounds(gadget)...)
}

// digitBounds returns what is one bit from the least negative input, and at each level, a digit of B/2 with one bit
// flipped in it or in the digit above it.
func digitBounds(gadget refmodel.Gadget) (inputs []refmodel.Element) {
	for _, x := range AroundBound(refmodel.Q/2 + 1) {
		inputs = append(inputs, refmodel.Reduce(x))
	}
	if gadget.Modulus() == refmodel.Native { // The sign changes three times round 2^63.
		for _, x := range slices.Concat(AroundBound(1<<63-gadget.Weights()[0].Uint64()/2), AroundBound(1<<63), AroundBound(1<<63+gadget.Weights()[0].Uint64()/2)) {
			inputs = append(inputs, refmodel.Native.Reduce(x))
		}
	}
	baseLog := gadget.BaseLog()
	halves := uint64(1)<<(baseLog-1) | 1<<(2*baseLog-1)
	for _, weight := range gadget.Weights() {
		for bit := range 2 * baseLog {
			for _, digits := range []uint64{halves, halves - 1<<baseLog} {
				inputs = append(inputs, refmodel.Reduce((digits^1<<bit)*weight.Uint64()%(1<<63)))
			}
		}
	}
	return inputs
}

// Ties returns the edge values and, in both signs, each side of every tie:
// half a weight, with the digit above it 0, B/2 − 1, B/2 or B − 1.
func Ties(gadget refmodel.Gadget) []refmodel.Element {
	m := gadget.Modulus()
	inputs := gens.EdgesOf(m)
	half := uint64(1) << (gadget.BaseLog() - 1)
	for _, weight := range gadget.Weights() {
		for _, above := range []uint64{0, half - 1, half, 2*half - 1} {
			tie := above*weight.Uint64() + weight.Uint64()/2
			for _, x := range []uint64{tie - 1, tie, tie + gadget.Weights()[0].Uint64(), tie - gadget.Weights()[0].Uint64()} {
				inputs = append(inputs, m.Reduce(x), m.Sub(refmodel.Element{}, m.Reduce(x)))
			}
		}
	}
	return inputs
}
