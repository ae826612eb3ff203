package refmodel_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/toroid-hdl/toroid/refmodel"
)

func TestNoiseOfTheNamedSets(t *testing.T) {
	p := refmodel.Paper()
	equal(t, fmt.Sprintf("%.2e %.2e %.2e %.2e", math.Sqrt(p.FreshVariance()), math.Sqrt(p.BlindRotateVariance()),
		math.Sqrt(p.KeySwitchVariance()), math.Sqrt(p.ModSwitchVariance())), "2.44e-05 4.30e-03 2.71e-03 2.23e-03", "σ at paper")
	equal(t, p.BlindRotateVariance(), 2*inOrder(p, refmodel.RotateFirst).BlindRotateVariance(), "rotating last")
	for p, want := range map[refmodel.Params]float64{refmodel.Paper(): -95, refmodel.Std128(): -75} {
		equal(t, math.Round(p.Log2Failure(p.BlindRotateVariance()+p.KeySwitchVariance()+p.ModSwitchVariance())), want, "failure at %v", p)
	}
}

func TestLog2FailureFromCertainToImpossible(t *testing.T) {
	p := refmodel.Toy()
	for _, x := range []float64{0.01, 1, 24.9, 25.1, 26} {
		got, want := p.Log2Failure(1/(2*16*16*x*x)), math.Log2(math.Erfc(x))
		if math.Abs(got-want) > 1e-5 {
			t.Errorf("at erfc(%v): %v, want %v", x, got, want)
		}
	}
	equal(t, math.Round(p.Log2Failure(1/(2*16*16*1e4))), -14434, "past erfc's underflow")
	equal(t, p.Log2Failure(0), math.Inf(-1), "no noise")
	equal(t, p.Log2Failure(math.Inf(1)), 0, "endless noise")
}

// The formulas are averages over keys, so each few samples have new keys.
func TestNoiseModelMatchesRealCiphertexts(t *testing.T) {
	const keySets, samples = 100, 10
	for _, order := range orders {
		p, rng := inOrder(refmodel.Toy(), order), refmodel.Seeded(1)
		eval, zeros := must(refmodel.NewEvaluator(p)), must(p.Table(0, 0, 0, 0))
		var rotated, switched float64
		for range keySets {
			k := newKeys(p, rng)
			bootstrap := k.bootstrap.NTT()
			power := func(c refmodel.LWE) float64 {
				return math.Pow(float64(must(k.secret.Phase(c)).Int64())/float64(refmodel.Q), 2) / (keySets * samples)
			}
			for range samples {
				table := must(k.secret.EncryptGLWE(zeros[1], rng)) // a mask, so that the first step is as noisy as the rest
				rotated += power(must(eval.PBS(must(k.secret.Encrypt(1, rng)), table, bootstrap, 0)))
				switched += power(must(eval.KeySwitch(must(k.secret.EncryptLWE(refmodel.Element{}, p.ExtractedDim(), rng)), k.keySwitch)))
			}
		}
		for what, ratio := range map[string]float64{"bootstrap": rotated / p.BlindRotateVariance(), "key switch": switched / p.KeySwitchVariance()} {
			if ratio < 0.8 || ratio > 1.2 {
				t.Errorf("%v, %s: the measured variance is %.2f times the model's", order, what, ratio)
			}
		}
	}
}
