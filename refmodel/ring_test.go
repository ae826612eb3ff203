package refmodel_test

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/internal/tfhe/knownanswers"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
)

func TestNTTEvaluatesAtOddPowersOfPsi(t *testing.T) {
	for n := 2; n <= 16384; n *= 2 {
		ring := must(refmodel.NewRing(n))
		psi := ring.Psi()
		equal(t, psi.Pow(uint64(n)), refmodel.ReduceInt(-1), "ψ^N at N = %d", n)
		if n >= 32 {
			equal(t, psi.Pow(uint64(n/32)).Uint64(), 8, "ψ^(N/32) at N = %d", n)
		}
		f := must(refmodel.PolyFromWords(knownanswers.Stream(9, n)))
		transformed := must(ring.NTT(f))
		for slot := 0; slot < n; slot += 1 + n/256*2 {
			point := psi.Pow(2*(bits.Reverse64(uint64(slot))>>(65-bits.Len(uint(n)))) + 1)
			var want refmodel.Element
			for _, c := range slices.Backward(f) {
				want = want.Mul(point).Add(c)
			}
			equal(t, transformed[slot], want, "slot %d at N = %d", slot, n)
		}
		equal(t, must(ring.InverseNTT(transformed)), f, "round trip at N = %d", n)
		for i, c := range must(ring.InverseNTTUnscaled(transformed)) {
			equal(t, c, f[i].Mul(refmodel.Reduce(uint64(n))), "unscaled inverse at N = %d", n)
		}
		equal(t, ring.InverseDegree().Mul(refmodel.Reduce(uint64(n))).Uint64(), 1, "N/N at N = %d", n)
	}
}

func TestMulAgreesWithSchoolbook(t *testing.T) {
	for _, n := range []int{2, 8, 64} {
		ring := must(refmodel.NewRing(n))
		forAll(t, func(f, g refmodel.Poly) bool {
			return slices.Equal(must(ring.Mul(f, g)), schoolbook(f, g))
		}, gens.Poly(ring), gens.Poly(ring))
	}
}

func TestRotateIsRepeatedMultiplicationByX(t *testing.T) {
	const n = 16
	x := make(refmodel.Poly, n)
	x[1] = refmodel.Reduce(1)
	f := must(refmodel.PolyFromWords(knownanswers.Stream(9, n)))
	f[3] = refmodel.Element{}
	want := f
	for e := -4 * n; e <= 4*n; e++ {
		equal(t, f.Rotate(e), want, "rotation by %d", e)
		want = schoolbook(want, x)
	}
	equal(t, f.Rotate(math.MinInt), f, "rotation by the least int")
	equal(t, f.Rotate(math.MaxInt), f.Rotate(-1), "rotation by the greatest int")
	equal(t, refmodel.Poly{}.Rotate(1), refmodel.Poly{}, "empty polynomial")
}

func TestModSwitchAgreesWithBig(t *testing.T) {
	for n := 2; n <= 16384; n *= 2 {
		ring := must(refmodel.NewRing(n))
		forAll(t, func(x refmodel.Element) bool {
			v := new(big.Int).Mul(toBig(x.Uint64()), big.NewInt(int64(2*n)))
			v.Add(v, toBig((refmodel.Q+1)/2)).Div(v, bigQ)
			return ring.ModSwitch(x) == int(v.Int64())%(2*n)
		}, gens.ModSwitchInput(ring))
	}
}
