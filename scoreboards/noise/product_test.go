package noise

import (
	"fmt"
	"math"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/refmodel"
)

// A multiplier computes an external product, and is told the predicted variance.
type multiplier func(m machine, input refmodel.GLWE, key refmodel.GGSW, variance float64) refmodel.GLWE

func byTheModel(m machine, input refmodel.GLWE, key refmodel.GGSW, _ float64) refmodel.GLWE {
	return must(m.ExternalProduct(input, key.NTT()))
}

// byUniformDigits has digits from −B/2 to B/2 − 1.
func byUniformDigits(m machine, input refmodel.GLWE, key refmodel.GGSW, _ float64) refmodel.GLWE {
	baseLog, levels := m.Gadget().BaseLog(), m.Gadget().Levels()
	output := must(m.GLWEFromWords(make([]uint64, len(input.Words()))))
	for i, polynomial := range input {
		rest := polynomial.Words()
		for t, x := range polynomial {
			rest[t] = (uint64(x.Int64())>>(63-baseLog*levels) + 1) >> 1
		}
		for _, entry := range must(key.Row(i)) {
			digits := make(refmodel.Poly, len(rest))
			for t := range rest {
				digit := int64(rest[t]) << (64 - baseLog) >> (64 - baseLog)
				digits[t], rest[t] = refmodel.ReduceInt(digit), (rest[t]-uint64(digit))>>baseLog
			}
			for column := range output {
				for t, x := range must(m.Ring().Mul(digits, entry[column])) {
					output[column][t] = output[column][t].Add(x)
				}
			}
		}
	}
	return output
}

// products judges external products with a key of bit, until there are enough.
func (m machine) products(bit int, options Options, multiply multiplier) *outcome {
	key := must(m.secret.EncryptGGSW(int64(bit), m.random))
	return judge(func(t test) {
		for b := newExternalProduct(t, m.secret, key, bit, options); !b.Enough(); {
			input := must(m.secret.EncryptGLWE(m.identity()[m.GLWEDim()], m.random))
			b.Check(input, multiply(m, input, key, b.predicted.variance))
		}
	})
}

func TestProductsPassWithAnyKeyAndEitherRuleForDigits(t *testing.T) {
	keys := tiers.Cases[uint64](t, 5, 300)
	smallBase := must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) { l.Degree, l.BaseLog, l.Levels, l.GLWESigma = 16, 2, 6, 0x1p-16 }))
	for _, p := range []refmodel.Params{refmodel.Toy(), smallBase} {
		for bit := range 2 {
			var ratio, ofVariance float64
			for seed := range keys {
				what := fmt.Sprint(p, ", bit ", bit, ", key ", seed)
				newMachine(p, seed).products(bit, Options{}, byUniformDigits).expect(t, what+", uniform digits", "")
				o := newMachine(p, seed).products(bit, Options{}, byTheModel)
				o.expect(t, what, "")
				ratio += o.ratio() / float64(keys)
				ofVariance += square(square(o.ratio())-1) * float64(o.Independent) / 2 / float64(keys)
			}
			t.Logf("%v, bit %d, %d keys: σ is %.4f of the prediction; the variance's deviation is %.2f", p, bit, keys, ratio, ofVariance)
			if math.Abs(ratio-1) > 0.02 || ofVariance > 2.5 {
				t.Error("want each near 1")
			}
		}
	}
}

func TestWrongProductsFail(t *testing.T) {
	noisy := func(m machine, input refmodel.GLWE, key refmodel.GGSW, variance float64) refmodel.GLWE {
		output := byTheModel(m, input, key, variance)
		for t, x := range output[m.GLWEDim()] {
			output[m.GLWEDim()][t] = x.Add(sigmas(m.rng.NormFloat64(), variance))
		}
		return output
	}
	unchanged := func(_ machine, input refmodel.GLWE, _ refmodel.GGSW, _ float64) refmodel.GLWE { return input }
	toy := func() machine { return newMachine(refmodel.Toy(), 1) }
	for bit, idle := range []string{"decrypts wrongly", "is too small"} {
		o := toy().products(bit, Options{}, noisy)
		o.expect(t, "twice the variance", "is too large")
		toy().products(bit, Options{Allowance: square(o.PredictedSigma)}, noisy).expect(t, "an allowance for it", "")
		toy().products(bit, Options{}, unchanged).expect(t, "no product", idle)
	}

	m := toy()
	key := must(m.secret.EncryptGGSW(1, m.random))
	for _, c := range []struct {
		key     refmodel.GGSW
		bit     int
		failure string
	}{{key, 0, "is no encryption of 0"}, {key, 2, "want 0 or 1"}, {refmodel.GGSW{}, 1, "does not fit parameter set toy"}} {
		judge(func(t test) { newExternalProduct(t, m.secret, c.key, c.bit, Options{}) }).expect(t, c.bit, c.failure)
	}
}
