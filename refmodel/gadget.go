package refmodel

import (
	"cmp"
	"fmt"
)

// maxGadgetBits leaves one bit of a word to round on.
const maxGadgetBits = 63

// A Gadget is a signed decomposition into l digits of base B = 2^baseLog.
// Digits, weights and key rows all run from the least significant level to the
// most significant. Make one with [NewGadget].
type Gadget struct{ baseLog, levels int }

// NewGadget returns the gadget of base 2^baseLog with the given number of
// levels. Both are at least 1, and their product is at most 63.
func NewGadget(baseLog, levels int) (Gadget, error) {
	if err := cmp.Or(
		checkRange("the base's logarithm", baseLog, 1, maxGadgetBits),
		checkRange("the number of levels", levels, 1, maxGadgetBits),
		checkRange("the base's logarithm times the levels", baseLog*levels, 1, maxGadgetBits),
	); err != nil {
		return Gadget{}, err
	}
	return Gadget{baseLog, levels}, nil
}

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
// weight with ties away from zero.
func (g Gadget) Decompose(x Element) []int64 {
	digits := make([]int64, g.levels)
	g.decomposeTo(digits, x)
	return digits
}

// decomposeTo has no branch that depends on x: a processor would mispredict
// half of them.
func (g Gadget) decomposeTo(digits []int64, x Element) {
	baseLog := uint(g.baseLog) & 63
	dropped := uint(64-g.baseLog*g.levels) & 63
	mask := uint64(1)<<baseLog - 1
	half := mask/2 + 1

	centred := x.Int64()
	sign := centred >> 63 // 0 or −1, so that (y ^ sign) − sign is ±y
	v := (uint64((centred^sign)-sign) + 1<<dropped>>1) >> dropped
	for i := range digits {
		r := v & mask
		v >>= baseLog
		// Carry if r > B/2, or if r = B/2 and v mod B ≥ B/2.
		tieBreak := (v & half) << 1 >> baseLog
		carry := (half - r - tieBreak) >> 63
		v += carry
		digits[i] = (int64(r-carry<<baseLog) ^ sign) - sign
	}
}
