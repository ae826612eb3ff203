package refmodel_test

import (
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
)

func plus(a, b refmodel.GLWE, sign int64) refmodel.GLWE {
	sum := make(refmodel.GLWE, len(a))
	for i := range sum {
		for j, x := range a[i] {
			sum[i] = append(sum[i], x.Add(b[i][j].Mul(refmodel.ReduceInt(sign))))
		}
	}
	return sum
}

// plainProduct is c ⊡ g in the coefficient domain.
func plainProduct(c refmodel.GLWE, g refmodel.GGSW) refmodel.GLWE {
	sum := plus(c, c, -1)
	for i, f := range c {
		for level, row := range must(g.Row(i)) {
			var digits refmodel.Poly
			for _, x := range f {
				digits = append(digits, refmodel.ReduceInt(g.Params().Gadget().Decompose(x)[level]))
			}
			var term refmodel.GLWE
			for _, key := range row {
				term = append(term, schoolbook(digits, key))
			}
			sum = plus(sum, term, 1)
		}
	}
	return sum
}

func TestBlindRotationStepByStep(t *testing.T) {
	for seed, p := range smallSets() {
		eval, key := must(refmodel.NewEvaluator(p)), newKeys(p, refmodel.Seeded(1)).bootstrap
		c, table := sample[refmodel.LWE](gens.LWE(p), int64(seed)), sample[refmodel.GLWE](gens.GLWE(p), int64(seed))
		for i, rotation := range []uint64{0, 2, 1, 3} { // 0, N, N/2 and 3N/2
			c[i] = refmodel.Reduce(refmodel.Q / 4 * rotation)
		}
		before := slices.Concat(c.Words(), table.Words())

		acc := table.Rotate(-p.Ring().ModSwitch(c[c.Dim()]))
		for i, a := range c[:c.Dim()] {
			entry, rotation := must(key.Entry(i)), p.Ring().ModSwitch(a)
			product := plainProduct(acc, entry)
			equal(t, must(eval.ExternalProduct(acc, entry.NTT())), product, "product %d at %v", i, p)
			change := plus(product.Rotate(rotation), product, -1)
			if p.Order() == refmodel.RotateFirst {
				change = plainProduct(plus(acc.Rotate(rotation), acc, -1), entry)
			}
			next := must(eval.BlindRotateStep(acc, rotation, must(key.NTT().Entry(i))))
			equal(t, next, plus(acc, change, 1), "step %d at %v", i, p)
			acc = next
		}
		equal(t, must(eval.BlindRotate(c, table, key.NTT())), acc, "blind rotation at %v", p)
		equal(t, must(eval.PBS(c, table, key.NTT(), 7)), must(acc.Extract(7)), "PBS at %v", p)
		equal(t, slices.Concat(c.Words(), table.Words()), before, "arguments afterwards")
	}
}

func TestResultsDoNotShareScratchSpace(t *testing.T) {
	p := refmodel.Toy()
	eval, k := must(refmodel.NewEvaluator(p)), newKeys(p, refmodel.Seeded(1))
	g := must(k.bootstrap.Entry(0)).NTT()
	first := must(eval.ExternalProduct(tableOf(p, func(m int) int { return m }), g))
	want := first.Words()
	must(eval.ExternalProduct(first, g))
	equal(t, first.Words(), want, "the first result after a second product")
}

func TestCMUXSelects(t *testing.T) {
	for _, p := range smallSets() {
		eval, rng := must(refmodel.NewEvaluator(p)), refmodel.Seeded(2)
		sk := must(refmodel.GenerateSecretKey(p, rng))
		plain := []refmodel.Poly{must(p.Table(0, 1, 2, 3))[p.GLWEDim()], must(p.Table(3, 3, 1, 0))[p.GLWEDim()]}
		c0, c1 := must(sk.EncryptGLWE(plain[0], rng)), must(sk.EncryptGLWE(plain[1], rng))
		for bit, want := range plain {
			selector := must(sk.EncryptGGSW(int64(bit), rng))
			out := must(eval.CMUX(selector.NTT(), c0, c1))
			equal(t, out, plus(c0, plainProduct(plus(c1, c0, -1), selector), 1), "CMUX at %v", p)
			for i, phase := range must(sk.PhaseGLWE(out)) {
				equal(t, p.Decode(phase), p.Decode(want[i]), "selector %d, coefficient %d at %v", bit, i, p)
			}
		}
	}
}

func TestExtractionKeepsThePhaseAtEveryIndex(t *testing.T) {
	for _, p := range smallSets() {
		rng := refmodel.Seeded(3)
		sk := must(refmodel.GenerateSecretKey(p, rng))
		c := must(sk.EncryptGLWE(make(refmodel.Poly, p.Degree()), rng))
		for h, want := range must(sk.PhaseGLWE(c)) {
			equal(t, must(sk.Phase(must(c.Extract(h)))), want, "index %d at %v", h, p)
		}
	}
}

func TestBootstrapAndKeySwitchDecrypt(t *testing.T) {
	sets := append(smallSets(), refmodel.Paper())
	if tiers.More(t, "the sets std128 and large") {
		// The real large set differs only in n, and its keys take gigabytes.
		sets = append(sets, refmodel.Std128(), must(refmodel.Large().With(func(l *refmodel.ParamsLiteral) { l.LWEDim = 10 })))
	}
	for _, p := range sets {
		k := newKeys(p, refmodel.Seeded(4))
		key := k.bootstrap.NTT()
		f := func(m int) int { return (3*m + 1) % p.Messages() }
		table := tableOf(p, f)
		for _, order := range orders {
			eval := must(refmodel.NewEvaluator(inOrder(p, order)))
			for _, m := range []int{0, 1, p.Messages() / 2, p.Messages() - 1} {
				extracted := must(eval.PBS(must(k.secret.Encrypt(m, k.rng)), table, key, 0))
				equal(t, must(k.secret.Decrypt(extracted)), f(m), "PBS of %d at %v, %v", m, p, order)
				switched := must(eval.KeySwitch(extracted, k.keySwitch))
				equal(t, switched.Dim(), p.LWEDim(), "dimension after the key switch")
				equal(t, must(k.secret.Decrypt(switched)), f(m), "key switch of %d at %v, %v", m, p, order)
			}
		}
	}
}

func TestMulAddInBothDimensions(t *testing.T) {
	p, rng := refmodel.Toy(), refmodel.Seeded(5)
	sk := must(refmodel.GenerateSecretKey(p, rng))
	for _, dim := range []int{p.LWEDim(), p.ExtractedDim()} {
		x, y := must(sk.EncryptLWE(must(p.Encode(3)), dim, rng)), must(sk.EncryptLWE(must(p.Encode(2)), dim, rng))
		for c := -9; c <= 9; c++ {
			equal(t, must(sk.Decrypt(must(refmodel.MulAdd(int64(c), x, y)))), (3*c+2)&7, "%d·3 + 2 at dimension %d", c, dim)
		}
	}
}

func TestPBSAllocatesOnlyItsResult(t *testing.T) {
	p := must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) { l.LWEDim = 100 }))
	eval, k := must(refmodel.NewEvaluator(p)), newKeys(p, refmodel.Seeded(6))
	c, table, key := must(k.secret.Encrypt(1, k.rng)), must(p.Table(0, 1, 2, 3)), k.bootstrap.NTT()
	if allocations := testing.AllocsPerRun(3, func() { must(eval.PBS(c, table, key, 0)) }); allocations > 10 {
		t.Errorf("a PBS of 100 steps allocates %v times, want at most 10", allocations)
	}
}
