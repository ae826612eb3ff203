package refmodel

import (
	"cmp"
	"fmt"
	"math"
)

// maxGadgetBits leaves one bit of a word to round on.
const maxGadgetBits = 63

// A Gadget is a signed decomposition into l digits of base B = 2^baseLog.
// Digits, weights and key rows all run from the least significant level to the
// most significant. Make one with [NewGadget].
type Gadget struct {
	baseLog, levels int
	modulus         Modulus
}

// NewGadget returns the gadget of base 2^baseLog with the given number of
// levels, for words modulo Q. Both are at least 1, and their product is at most 63.
func NewGadget(baseLog, levels int) (Gadget, error) {
	if err := cmp.Or(
		checkRange("the base's logarithm", baseLog, 1, maxGadgetBits),
		checkRange("the number of levels", levels, 1, maxGadgetBits),
		checkRange("the base's logarithm times the levels", baseLog*levels, 1, maxGadgetBits),
	); err != nil {
		return Gadget{}, err
	}
	return Gadget{baseLog, levels, Prime}, nil
}

// For returns the gadget of the same size that decomposes words modulo m.
func (g Gadget) For(m Modulus) Gadget {
	g.modulus = m
	return g
}

// Modulus returns that of the words that g decomposes.
func (g Gadget) Modulus() Modulus { return g.modulus }

// BaseLog returns log2(B).
func (g Gadget) BaseLog() int { return g.baseLog }

// Levels returns l.
func (g Gadget) Levels() int { return g.levels }

// String returns the gadget in the form "10x2": the base's logarithm, then the levels.
func (g Gadget) String() string { return fmt.Sprintf("%dx%d", g.baseLog, g.levels) }

// Weights returns what each digit stands for: entry i is
// 2^(64 − baseLog·(l − i)).
func (g Gadget) Weights() []Element {
	weights := make([]Element, g.levels)
	for i := range weights {
		weights[i] = Element{1 << (64 - g.baseLog*(g.levels-i))}
	}
	return weights
}

// Decompose returns the l digits of x, each in [−B/2, B/2] with both ends
// included. Their weighted sum is x, rounded to a multiple of the smallest
// weight. Ties go away from zero modulo Q, and up modulo 2^64.
func (g Gadget) Decompose(x Element) []int64 {
	digits := make([]int64, g.levels)
	g.decomposeTo(digits, x)
	return digits
}

// decomposeTo has no branch that goes either way at random: a processor would
// mispredict half of them.
func (g Gadget) decomposeTo(digits []int64, x Element) {
	baseLog := uint(g.baseLog) & 63
	dropped := uint(64-g.baseLog*g.levels) & 63
	mask := uint64(1)<<baseLog - 1
	half := mask/2 + 1

	var v, sign int64 // sign is 0 or −1, so that (y ^ sign) − sign is ±y
	if g.modulus == Native {
		// The result lies from −2^63 to 2^63, and a word that rounds to an end takes the other one.
		v = int64(x.v+1<<dropped>>1) >> dropped
		if least := int64(math.MinInt64) >> dropped; v == least && int64(x.v) < 0 {
			v = -least
		}
	} else {
		centred := x.Int64()
		sign = centred >> 63
		v = int64((uint64((centred^sign)-sign) + 1<<dropped>>1) >> dropped)
	}
	for i := range digits {
		r := uint64(v) & mask
		v >>= baseLog
		// Carry if r > B/2, or if r = B/2 and v mod B ≥ B/2.
		tieBreak := (uint64(v) & half) << 1 >> baseLog
		carry := (half - r - tieBreak) >> 63
		v += int64(carry)
		digits[i] = (int64(r-carry<<baseLog) ^ sign) - sign
	}
}
