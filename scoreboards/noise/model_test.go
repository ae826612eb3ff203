package noise

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/refmodel"
)

func TestDigitPowerAgainstEveryInput(t *testing.T) {
	for i, size := range slices.Repeat([][2]int{{1, 9}, {2, 8}, {3, 5}, {4, 3}, {7, 1}}, 2) {
		m := refmodel.Modulus(i % 2)
		g, bits := must(refmodel.NewGadget(size[0], size[1])).For(m), size[0]*size[1]+int(m)
		var want float64
		_, products := digitMoments(g)
		for top := range uint64(1) << bits { // of a magnitude or a word, down to the bit that rounds
			digits := g.Decompose(m.Reduce(top << (63 + int(m) - bits)))
			for level, digit := range digits {
				if want += math.Ldexp(square(float64(digit)), -bits); level > 0 {
					products[level-1] -= math.Ldexp(float64(digit*digits[level-1]), -bits)
				}
			}
		}
		for level, excess := range products[:g.Levels()-1] {
			if math.Abs(excess) > 1e-12 {
				t.Errorf("gadget %v: the mean product of digit %d and the next is %v too large", g, level, excess)
			}
		}
		if got, _ := digitPower(g); math.Abs(got/want-1) > 1e-12 {
			t.Errorf("gadget %v: got %v, want %v", g, got, want)
		}
	}
}

// Over many keys the model must always pass, and its errors must have the
// predicted variance and correlation. Then the deviations of the mean and of the
// variance, over their predicted spreads, have a mean square near 1.
func TestTheModelPassesWithAnyKey(t *testing.T) {
	keys := tiers.Cases[uint64](t, 40, 1000)
	wide := must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) { l.GLWEDim, l.Degree = 2, 32 }))
	for _, p := range []refmodel.Params{refmodel.Toy(), inOrder(wide, refmodel.RotateLast), nativeToy} {
		var ratio, ofMean, ofVariance float64
		for seed := range keys {
			var total float64
			o := newMachine(p, seed).rotations(newTable, func(b *Bootstrap) bool {
				total = b.tally.predicted.total
				return !b.Enough()
			})
			o.expect(t, fmt.Sprint(p, ", key ", seed), "")
			ratio += o.ratio() / float64(keys)
			ofMean += square(o.Mean/o.PredictedSigma*float64(o.Samples)) / total / float64(keys)
			ofVariance += square(square(o.ratio())-1) * float64(o.Independent) / 2 / float64(keys)
		}
		t.Logf("%v, %d keys: σ is %.4f of the prediction; the mean's and the variance's deviations are %.2f and %.2f", p, keys, ratio, ofMean, ofVariance)
		if math.Abs(ratio-1) > 0.01 || min(ofMean, ofVariance) < 0.5 || max(ofMean, ofVariance) > 1.7 {
			t.Error("want each near 1")
		}
	}
	for seed := range keys {
		newMachine([]refmodel.Params{refmodel.Toy(), nativeToy}[seed%2], seed).switches(1100, Options{}, noFault).expect(t, fmt.Sprint("key switch, key ", seed), "")
	}
}

func TestTheModelPassesWhereTheKeysNoiseDominates(t *testing.T) {
	p := must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) {
		l.LWEDim, l.BaseLog, l.Levels, l.GLWESigma, l.SwitchBaseLog, l.SwitchLevels, l.LWESigma = 40, 2, 8, 0x1p-17, 2, 8, 0x1p-14
		l.Degree = 128
	}))
	for _, order := range orders {
		for _, kind := range []tableKind{newTable, usedTable, plainTable} {
			o := newMachine(inOrder(p, order), 1).rotations(kind, func(b *Bootstrap) bool { return b.outputs < 40 })
			if o.expect(t, order, ""); math.Abs(o.ratio()-1) > 0.04 {
				t.Errorf("%v, table kind %d: σ is %.3f of the prediction", order, kind, o.ratio())
			}
		}
	}
	newMachine(p, 1).switches(2000, Options{}, noFault).expect(t, "key switch", "")
}

// With other tables than new ones, a set as small as toy may be refused, but is never blamed.
func TestUsedAndPlainTablesRaiseNoFalseAlarm(t *testing.T) {
	for _, kind := range []tableKind{usedTable, plainTable} {
		passed := 0
		for seed := range uint64(20) {
			o := newMachine(inOrder(refmodel.Toy(), orders[seed%2]), seed).rotations(kind, func(b *Bootstrap) bool { return b.outputs < 400 })
			if o.Passed {
				passed++
			} else {
				o.expect(t, seed, "cannot be predicted closely enough")
			}
		}
		if passed < 5 {
			t.Errorf("table kind %d: only %d keys passed", kind, passed)
		}
	}
}

// TestNightlySigmaAtTheRealSets logs the figures of docs/noise.md.
func TestNightlySigmaAtTheRealSets(t *testing.T) {
	tiers.Nightly(t, "it takes minutes")
	const samples, leastRotations = 10_000, 200
	check := func(t *testing.T, o *outcome, outputs int, formula float64) {
		t.Logf("%d outputs, %d samples, %d independent: σ = %.3e, predicted %.3e (%+.2f%%), averaged over keys %.3e (%+.2f%%); failure 2^%.0f",
			outputs, o.Samples, o.Independent, o.Sigma, o.PredictedSigma, 100*(o.ratio()-1), math.Sqrt(formula), 100*(o.Sigma/math.Sqrt(formula)-1), o.Log2Failure)
		if o.expect(t, t.Name(), ""); math.Abs(o.ratio()-1) > 0.05 || o.Independent < samples {
			t.Errorf("want σ within 5%% of the prediction, over %d independent samples", samples)
		}
	}
	for _, set := range []refmodel.Params{refmodel.Paper(), refmodel.Std128(), refmodel.TFHERS()} {
		for i, order := range orders {
			t.Run(set.Name()+"/"+order.String(), func(t *testing.T) {
				p, outputs := inOrder(set, order), 0
				o := newMachine(p, uint64(1+i)).rotations(plainTable, func(b *Bootstrap) bool {
					outputs = b.outputs
					return outputs < leastRotations || b.tally.summary().Independent < samples
				})
				check(t, o, outputs, p.BlindRotateVariance())
			})
		}
		t.Run(set.Name()+"/key-switch", func(t *testing.T) {
			check(t, newMachine(set, 3).switches(samples, Options{}, noFault), samples, set.KeySwitchVariance())
		})
	}
}
