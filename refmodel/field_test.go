package refmodel_test

import (
	"math"
	"math/big"
	"testing"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
)

func agreesWithBig(p gens.Pair) bool {
	x, y := toBig(p.X.Uint64()), toBig(p.Y.Uint64())
	return p.X.Add(p.Y) == modQ(new(big.Int).Add(x, y)) &&
		p.X.Sub(p.Y) == modQ(new(big.Int).Sub(x, y)) &&
		p.X.Mul(p.Y) == modQ(new(big.Int).Mul(x, y)) &&
		p.X.Neg() == modQ(new(big.Int).Neg(x)) &&
		p.X.Pow(p.Y.Uint64()) == modQ(new(big.Int).Exp(x, y, bigQ)) &&
		// MulAdd multiplies by the Montgomery route, as the NTT does.
		must(refmodel.MulAdd(p.X.Int64(), refmodel.LWE{p.Y}, refmodel.LWE{{}}))[0] == p.X.Mul(p.Y)
}

func TestFieldAgreesWithBig(t *testing.T) {
	for _, x := range gens.Edges() {
		for _, y := range gens.Edges() {
			equal(t, agreesWithBig(gens.Pair{X: x, Y: y}), true, "%v and %v", x, y)
		}
	}
	forAll(t, agreesWithBig, gens.Operands())
}

func TestReduce128(t *testing.T) {
	agrees := func(x gens.Uint128) bool {
		wide := new(big.Int).Lsh(toBig(x.Hi), 64)
		return refmodel.Reduce128(x.Hi, x.Lo) == modQ(wide.Add(wide, toBig(x.Lo)))
	}
	limbs := []uint64{0, 1, 2, 1<<31 - 1, 1 << 31, 1<<32 - 3, 1<<32 - 2, 1<<32 - 1}
	for i := range 1 << 12 {
		x := gens.Uint128{Hi: limbs[i>>9]<<32 | limbs[i>>6&7], Lo: limbs[i>>3&7]<<32 | limbs[i&7]}
		equal(t, agrees(x), true, "%v", x)
	}
	forAll(t, agrees, gens.ReductionInput())
}

func TestElementConversions(t *testing.T) {
	const half = int64(refmodel.Q / 2)
	for _, x := range []int64{0, 1, -1, half, -half, half + 1, math.MaxInt64, math.MinInt64} {
		equal(t, refmodel.ReduceInt(x), modQ(big.NewInt(x)), "ReduceInt(%d)", x)
	}
	for _, x := range []int64{0, 1, -1, half, -half} {
		equal(t, refmodel.ReduceInt(x).Int64(), x, "centred value")
	}
	for _, x := range []uint64{refmodel.Q - 1, refmodel.Q, math.MaxUint64} {
		equal(t, refmodel.Reduce(x), modQ(toBig(x)), "Reduce(%d)", x)
	}
	equal(t, refmodel.Reduce(1<<32-1).String(), "0x00000000ffffffff", "String")
}
