package refmodel_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
)

// plainDigits is the definition of the decomposition, branches and all.
func plainDigits(x uint64, baseLog, levels int) []int64 {
	sign, base, dropped := int64(1), uint64(1)<<baseLog, 64-baseLog*levels
	if x > (refmodel.Q-1)/2 {
		sign, x = -1, refmodel.Q-x
	}
	v := (x + 1<<(dropped-1)) >> dropped
	var digits []int64
	for range levels {
		r := v % base
		v /= base
		if r > base/2 || r == base/2 && v%base >= base/2 {
			r -= base
			v++
		}
		digits = append(digits, sign*int64(r))
	}
	return digits
}

func TestDecomposeWithEveryGadget(t *testing.T) {
	for baseLog := 1; baseLog <= 63; baseLog++ {
		for levels := 1; baseLog*levels <= 63; levels++ {
			g := must(refmodel.NewGadget(baseLog, levels))
			weights, half := g.Weights(), int64(1)<<(baseLog-1)
			t.Run(g.String(), func(t *testing.T) {
				forAll(t, func(x refmodel.Element) bool {
					digits := g.Decompose(x)
					residue := big.NewInt(x.Int64())
					for i, digit := range digits {
						residue.Sub(residue, new(big.Int).Mul(big.NewInt(digit), toBig(weights[i].Uint64())))
					}
					return slices.Equal(digits, plainDigits(x.Uint64(), baseLog, levels)) &&
						slices.Min(digits) >= -half && slices.Max(digits) <= half &&
						residue.CmpAbs(toBig(weights[0].Uint64()/2)) <= 0
				}, gens.DecomposeInput(g))
			})
		}
	}
}
