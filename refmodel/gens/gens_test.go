package gens_test

import (
	"math/big"
	"reflect"
	"slices"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
)

const q = refmodel.Q

func sample[T any](gen gopter.Gen, seed int64, count int) []T {
	params := gopter.DefaultGenParameters().CloneWithSeed(seed)
	values := make([]T, count)
	for i := range values {
		values[i] = gen(params).Result.(T)
	}
	return values
}

// hits fails unless each corner holds for at least 1 in 400 values.
func hits[T any](t *testing.T, gen gopter.Gen, corners map[string]func(T) bool) {
	t.Helper()
	values := sample[T](gen, 1, 4000)
	for name, corner := range corners {
		count := 0
		for _, v := range values {
			if corner(v) {
				count++
			}
		}
		if count < len(values)/400 {
			t.Errorf("%s: %d hits in %d values", name, count, len(values))
		}
	}
}

func is(want uint64) func(refmodel.Element) bool {
	return func(x refmodel.Element) bool { return x.Uint64() == want }
}

func TestElementHitsEdges(t *testing.T) {
	corners := map[string]func(refmodel.Element) bool{
		"0": is(0), "q-1": is(q - 1), "2^32-1": is(1<<32 - 1), "2^32+1": is(1<<32 + 1),
		"run of 40 ones": func(x refmodel.Element) bool { return x.Uint64()>>8&(1<<40-1) == 1<<40-1 },
	}
	for _, edge := range gens.Edges() {
		corners[edge.String()] = is(edge.Uint64())
	}
	hits(t, gens.Element(), corners)

	distinct := map[refmodel.Element]bool{}
	for _, x := range sample[refmodel.Element](gens.Element(), 1, 1000) {
		distinct[x] = true
	}
	if len(distinct) < 400 {
		t.Errorf("only %d distinct values in 1000", len(distinct))
	}
}

func TestOperandsHitCorrections(t *testing.T) {
	ordinary := func(p gens.Pair) bool { return !slices.Contains(gens.Edges(), p.X) }
	hits(t, gens.Operands(), map[string]func(gens.Pair) bool{
		"sum q":         func(p gens.Pair) bool { return ordinary(p) && is(0)(p.X.Add(p.Y)) },
		"sum q-1":       func(p gens.Pair) bool { return ordinary(p) && is(q-1)(p.X.Add(p.Y)) },
		"difference 0":  func(p gens.Pair) bool { return ordinary(p) && p.X == p.Y },
		"difference -1": func(p gens.Pair) bool { return ordinary(p) && is(q-1)(p.X.Sub(p.Y)) },
		"product 1":     func(p gens.Pair) bool { return ordinary(p) && is(1)(p.X.Mul(p.Y)) },
	})
}

func TestReductionInputHitsCorrections(t *testing.T) {
	word := func(w uint64) *big.Int { return new(big.Int).SetUint64(w) }
	// With 32-bit limbs a, b, c, d from the top, the sum is 2^32·(b+c) − a − b + d.
	sum := func(x gens.Uint128) *big.Int {
		a, b, c, d := x.Hi>>32, x.Hi&(1<<32-1), x.Lo>>32, x.Lo&(1<<32-1)
		s := new(big.Int).Lsh(word(b+c), 32)
		return s.Add(s, big.NewInt(int64(d)-int64(a+b)))
	}
	hits(t, gens.ReductionInput(), map[string]func(gens.Uint128) bool{
		"negative sum":     func(x gens.Uint128) bool { return sum(x).Sign() < 0 },
		"sum exactly q":    func(x gens.Uint128) bool { return sum(x).Cmp(word(q)) == 0 },
		"sum in (q, 2^64)": func(x gens.Uint128) bool { return sum(x).Cmp(word(q)) > 0 && sum(x).IsUint64() },
		"sum over 2^64":    func(x gens.Uint128) bool { return sum(x).BitLen() > 64 },
		"all ones":         func(x gens.Uint128) bool { return x.Hi&x.Lo == 1<<64-1 },
		"zero":             func(x gens.Uint128) bool { return x == gens.Uint128{} },
	})
}

func TestRotationHitsWraps(t *testing.T) {
	ring := refmodel.Paper().Ring()
	hits(t, gens.Rotation(ring), map[string]func(int) bool{
		"0":    func(e int) bool { return e == 0 },
		"N":    func(e int) bool { return e == 1024 },
		"2N-1": func(e int) bool { return e == 2047 },
	})
	values := sample[int](gens.Rotation(ring), 1, 20000)
	if slices.Min(values) < 0 || slices.Max(values) > 2047 {
		t.Errorf("rotations run from %d to %d, want 0 to 2047", slices.Min(values), slices.Max(values))
	}
}

func modSwitchCorners(ring *refmodel.Ring) map[string]func(refmodel.Element) bool {
	one, n := refmodel.Reduce(1), ring.Degree()
	stepsAt := func(x refmodel.Element) bool { return ring.ModSwitch(x) != ring.ModSwitch(x.Sub(one)) }
	return map[string]func(refmodel.Element) bool{
		"first of a slot": stepsAt,
		"last of a slot":  func(x refmodel.Element) bool { return stepsAt(x.Add(one)) },
		"wraps to 0":      func(x refmodel.Element) bool { return stepsAt(x) && ring.ModSwitch(x) == 0 },
		"gives N":         func(x refmodel.Element) bool { return ring.ModSwitch(x) == n },
		"gives 2N-1":      func(x refmodel.Element) bool { return ring.ModSwitch(x) == 2*n-1 },
		"top bits are wrong": func(x refmodel.Element) bool {
			halfSlots := x.Uint64() / (1 << 62 / uint64(n))
			return int(halfSlots+1)/2%(2*n) != ring.ModSwitch(x)
		},
	}
}

func TestModSwitchInputHitsTies(t *testing.T) {
	for _, p := range []refmodel.Params{refmodel.Toy(), refmodel.Paper(), refmodel.Large()} {
		hits(t, gens.ModSwitchInput(p.Ring()), modSwitchCorners(p.Ring()))
	}
}

func decomposeCorners(g refmodel.Gadget) map[string]func(refmodel.Element) bool {
	unit, half := g.Weights()[0].Int64(), int64(1)<<(g.BaseLog()-1)
	return map[string]func(refmodel.Element) bool{
		"positive tie": func(x refmodel.Element) bool { return x.Int64()%unit == unit/2 },
		"negative tie": func(x refmodel.Element) bool { return x.Int64()%unit == -unit/2 },
		"below a tie":  func(x refmodel.Element) bool { return x.Int64()%unit == unit/2-1 },
		"digit B/2":    func(x refmodel.Element) bool { return g.Decompose(x)[0] == half },
		"digit -B/2":   func(x refmodel.Element) bool { return g.Decompose(x)[0] == -half },
		"rounding carries to the top": func(x refmodel.Element) bool {
			topWeight := g.Weights()[g.Levels()-1].Int64()
			return x.Int64()%topWeight >= topWeight-unit/2
		},
	}
}

func TestDecomposeInputHitsTiesAndCarries(t *testing.T) {
	for _, p := range []refmodel.Params{refmodel.Paper(), refmodel.Std128(), refmodel.Large()} {
		for _, g := range []refmodel.Gadget{p.Gadget(), p.SwitchGadget()} {
			t.Run(g.String(), func(t *testing.T) { hits(t, gens.DecomposeInput(g), decomposeCorners(g)) })
		}
	}
}

// somewhere lifts corners of a word to corners of a value that holds words.
func somewhere[T any](corners map[string]func(refmodel.Element) bool, words func(T) []refmodel.Element) map[string]func(T) bool {
	lifted := map[string]func(T) bool{}
	for name, corner := range corners {
		lifted[name] = func(v T) bool { return slices.ContainsFunc(words(v), corner) }
	}
	return lifted
}

func TestVectorsHitEdges(t *testing.T) {
	p := refmodel.Toy()
	all := func(f refmodel.Poly, w uint64) bool { return slices.Max(f.Words()) == w && slices.Min(f.Words()) == w }
	hits(t, gens.Poly(p.Ring()), map[string]func(refmodel.Poly) bool{
		"all 0":       func(f refmodel.Poly) bool { return all(f, 0) },
		"all q-1":     func(f refmodel.Poly) bool { return all(f, q-1) },
		"only X^N-1":  func(f refmodel.Poly) bool { return all(f[:63], 0) && !is(0)(f[63]) },
		"mixed edges": func(f refmodel.Poly) bool { return slices.ContainsFunc(f, is(q-1)) && slices.ContainsFunc(f, is(1)) },
	})
	ofLWE := func(c refmodel.LWE) []refmodel.Element { return c }
	hits(t, gens.LWE(p), somewhere(modSwitchCorners(p.Ring()), ofLWE))
	hits(t, gens.ExtractedLWE(p), somewhere(decomposeCorners(p.SwitchGadget()), ofLWE))
	hits(t, gens.GLWE(p), somewhere(decomposeCorners(p.Gadget()), func(c refmodel.GLWE) []refmodel.Element { return c[1] }))
}

func TestSeedReplays(t *testing.T) {
	gen := gens.GLWE(refmodel.Toy())
	first := sample[refmodel.GLWE](gen, 5, 10)
	if !reflect.DeepEqual(first, sample[refmodel.GLWE](gen, 5, 10)) || reflect.DeepEqual(first, sample[refmodel.GLWE](gen, 6, 10)) {
		t.Error("values do not follow the seed")
	}
}

func shrinksTo[T any](t *testing.T, gen gopter.Gen, faulty func(T) bool, want T) {
	t.Helper()
	result := prop.ForAll(func(v T) bool { return !faulty(v) }, gen).Check(gopter.DefaultTestParametersWithSeed(1))
	if result.Status != gopter.TestFailed {
		t.Fatalf("status %v (%v), want a counterexample", result.Status, result.Error)
	}
	if got := result.Args[0].Arg; !reflect.DeepEqual(got, want) {
		t.Errorf("shrunk to %v, want %v", got, want)
	}
}

func TestShrinking(t *testing.T) {
	p, minimal := refmodel.Toy(), refmodel.Reduce(1<<40|1<<35)
	faulty := func(x refmodel.Element) bool { return x.Uint64()&minimal.Uint64() == minimal.Uint64() }
	shrinksTo(t, gens.Element(), faulty, minimal)
	shrinksTo(t, gens.Operands(), func(o gens.Pair) bool { return faulty(o.Y) }, gens.Pair{Y: minimal})
	shrinksTo(t, gens.ReductionInput(), func(x gens.Uint128) bool { return x.Hi >= 1<<63 }, gens.Uint128{Hi: 1 << 63})
	shrinksTo(t, gens.Rotation(p.Ring()), func(e int) bool { return e >= 64 }, 64)

	lwe := make(refmodel.LWE, 9)
	lwe[8] = minimal
	shrinksTo(t, gens.LWE(p), func(c refmodel.LWE) bool { return faulty(c[8]) }, lwe)

	glwe := refmodel.GLWE{make(refmodel.Poly, 1024), make(refmodel.Poly, 1024)}
	glwe[0][3], glwe[1][517] = minimal, minimal
	shrinksTo(t, gens.GLWE(refmodel.Paper()), func(c refmodel.GLWE) bool { return faulty(c[0][3]) && faulty(c[1][517]) }, glwe)
}
