package vip

import (
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/refmodel"
)

func TestTransformEvaluatesAtTheOddPowersOfEveryRoot(t *testing.T) {
	for _, degree := range []int{2, 4, 32} {
		f := corners.Polys(degree)[0]
		for exponent := range uint64(2 * degree) {
			root := must(refmodel.NewRing(degree)).Psi().Pow(exponent)
			slots, err := NTT{Degree: degree, Root: root.Uint64()}.Transform(f.Words())
			if (err != nil) != (exponent%2 == 0) {
				t.Fatalf("N = %d, ψ^%d: %v", degree, exponent, err)
			}
			for i, got := range slots {
				var want refmodel.Element
				for _, coefficient := range slices.Backward(f) {
					want = want.Mul(root.Pow(uint64(2*i + 1))).Add(coefficient)
				}
				if got != want.Uint64() {
					t.Fatalf("N = %d, ψ^%d: slot %d is %#x, want %v", degree, exponent, i, got, want)
				}
			}
			if back, _ := (NTT{Degree: degree, Root: root.Uint64(), Inverse: true}).Transform(slots); err == nil && !slices.Equal(back, f.Words()) {
				t.Fatalf("N = %d, ψ^%d: the inverse gives %#x", degree, exponent, back)
			}
		}
	}
}

func TestTransformRefusesBadInput(t *testing.T) {
	twice := NTT{Degree: 2, Wiring: Wiring{Out: Port{Order: func(int) int { return 0 }}}}
	for says, c := range map[string]struct {
		ntt   NTT
		words []uint64
	}{
		"not whole polynomials": {NTT{Degree: 2}, []uint64{1, 2, 3}},
		"0xffffffff00000001":    {NTT{Degree: 2}, []uint64{1, refmodel.Q}},
		"not a primitive root":  {NTT{Degree: 2, Root: refmodel.Q + 1}, []uint64{1, 2}},
		"each from 0 to 1 once": {twice, []uint64{1, 2}},
		"the degree N is 0":     {},
	} {
		if _, err := c.ntt.Transform(c.words); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want an error that says %q", err, says)
		}
	}
}
