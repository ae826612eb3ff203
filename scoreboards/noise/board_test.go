package noise

import (
	"math"
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/refmodel"
)

func sigmas(count, variance float64) refmodel.Element {
	return refmodel.ReduceInt(int64(count * math.Sqrt(variance) * float64(refmodel.Q)))
}

func TestEachFaultHasItsFailure(t *testing.T) {
	p := refmodel.Toy()
	doubled := func(i int) float64 { return float64(i%2*2 - 1) }
	once := func(size float64) func(int) float64 {
		return func(i int) float64 { return map[int]float64{7: size}[i] }
	}
	for name, c := range map[string]struct {
		count   int
		options Options
		fault   func(int) float64
		failure string
	}{
		"none":               {1100, Options{}, noFault, ""},
		"twice the variance": {1100, Options{Name: "switcher"}, doubled, "the noise of the switcher is too large"},
		"that, allowed":      {1100, Options{Allowance: p.KeySwitchVariance()}, doubled, ""},
		"more than allowed":  {1100, Options{Allowance: p.KeySwitchVariance()}, func(i int) float64 { return 2 * doubled(i) }, "is too large"},
		"a bias":             {1100, Options{}, func(int) float64 { return -0.4 }, "is biased"},
		"one glitch":         {4000, Options{}, once(12), "has an outlier"},
		"a wrong message":    {1100, Options{}, once(1e5), "key switch, output 7 decrypts wrongly\nwant message 1, phase"},
		"few samples":        {800, Options{}, noFault, "too few samples"},
		"one sample":         {1, Options{}, noFault, "too few samples"},
		"no samples":         {0, Options{}, noFault, "has no samples"},
		"a bad allowance":    {1100, Options{Allowance: math.NaN()}, noFault, "an Allowance of NaN"},
	} {
		newMachine(p, 1).switches(c.count, c.options, c.fault).expect(t, name, c.failure)
	}
}

func TestTheWrongOrderShowsEitherWay(t *testing.T) {
	for i, failure := range []string{"is too large", "is too small"} {
		m := newMachine(inOrder(refmodel.Toy(), orders[i]), 1)
		m.Evaluator = must(refmodel.NewEvaluator(inOrder(m.Params, orders[1-i])))
		m.rotations(newTable, func(b *Bootstrap) bool { return b.outputs < 400 }).expect(t, orders[i], failure)
	}
}

func TestAModulusSwitchThatTruncatesDecryptsWrongly(t *testing.T) {
	m := newMachine(refmodel.Toy(), 1)
	key := m.bootstrapKey()
	judge(func(t test) {
		b := newBootstrap(t, m.secret, Options{})
		for range 1000 {
			input, table := b.Operands(m.rng)
			truncated := slices.Clone(input)
			truncated[m.LWEDim()] = refmodel.Reduce(input[m.LWEDim()].Uint64() >> 57 << 57)
			b.Check(input, table, 5, must(m.PBS(truncated, table, key, 5)))
		}
	}).expect(t, "truncation", "decrypts wrongly")
}

// At this size, the top bits of about one ciphertext in thirty round the other way.
func TestOperandsSuitAModulusSwitchOfTheTopBits(t *testing.T) {
	p := must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) { l.LWEDim, l.Degree, l.Levels, l.SwitchLevels = 8000, 16384, 1, 1 }))
	m := newMachine(p, 1)
	b := &Bootstrap{board: board{secret: m.secret}}
	for range 100 {
		input, _ := b.Operands(m.rng)
		for _, x := range input {
			if top := int((x.Uint64() + 1<<48) >> 49); top != p.Ring().ModSwitch(x) {
				t.Fatalf("%v rounds to %d, and its top bits to %d", x, p.Ring().ModSwitch(x), top)
			}
		}
	}
}

func TestRelatedOutputsAreNotIndependentSamples(t *testing.T) {
	m := newMachine(refmodel.Toy(), 1)
	bootstrapKey, switchKey := m.bootstrapKey(), must(m.secret.GenerateSwitchKey(m.random))
	const sources = 20
	everyIndex := judge(func(t test) {
		b := newBootstrap(t, m.secret, Options{})
		for range sources {
			input, table := b.Operands(m.rng)
			for h := range m.Degree() {
				b.Check(input, table, h, must(m.PBS(input, table, bootstrapKey, h)))
			}
		}
	})
	everyExtraction := judge(func(t test) {
		b := newKeySwitch(t, m.secret, switchKey, Options{})
		for range sources {
			c := must(m.secret.EncryptGLWE(make(refmodel.Poly, m.Degree()), m.random))
			for h := range m.Degree() {
				b.Check(must(c.Extract(h)), must(m.KeySwitch(must(c.Extract(h)), switchKey)))
			}
		}
	})
	for name, o := range map[string]*outcome{"bootstrap": everyIndex, "key switch": everyExtraction} {
		if o.expect(t, name, "too few samples"); o.Samples != sources {
			t.Errorf("%s: %d samples, want %d", name, o.Samples, sources)
		}
	}
	whole := m.rotations(newTable, func(b *Bootstrap) bool { return b.outputs < sources })
	if whole.expect(t, "accumulators", "too few samples"); whole.Samples != sources*m.Degree() || whole.Independent > whole.Samples/4 {
		t.Errorf("accumulators: %d samples count as %d", whole.Samples, whole.Independent)
	}
}

func TestTheRecord(t *testing.T) {
	p := refmodel.Toy()
	o := newMachine(p, 1).switches(4000, Options{}, func(int) float64 { return 1 })
	within, all := 0, 0
	for i, count := range o.Histogram {
		if all += count; i >= bins/2 && i < bins/2+8 { // from 0 to 2σ
			within += count
		}
	}
	if all != 4000 || o.Independent != 4000 || math.Abs(float64(within)/4000-0.683) > 0.03 || math.Abs(o.Mean/o.PredictedSigma-1) > 0.06 {
		t.Errorf("for errors of mean σ: %+v", o.Noise)
	}
	if o.Largest < 4*o.PredictedSigma || o.Largest > 6*o.PredictedSigma {
		t.Errorf("the largest error is %g, with σ = %g", o.Largest, o.PredictedSigma)
	}
}

func TestTheFailureProbabilityAtPaper(t *testing.T) {
	p := refmodel.Paper()
	paper := newBootstrap(&outcome{}, newMachine(p, 1).secret, Options{})
	sigma := math.Sqrt(p.BlindRotateVariance())
	got := []float64{paper.log2Failure(0, sigma), paper.log2Failure(0, 2*sigma), paper.log2Failure(-1.0/32, sigma)}
	for i, want := range []float64{-95, -36, -26} {
		if math.Round(got[i]) != want {
			t.Errorf("failure probability %d at paper: 2^%.1f, want 2^%v", i, got[i], want)
		}
	}
}

func TestMisuseNamesItsCause(t *testing.T) {
	m, other := newMachine(refmodel.Toy(), 1), newMachine(refmodel.Toy(), 2)
	key, narrow, wide, table := must(m.secret.GenerateSwitchKey(m.random)), must(m.secret.Encrypt(0, m.random)), m.extracted(), m.identity()
	bootstrap := func(t test) *Bootstrap { return newBootstrap(t, m.secret, Options{}) }
	for cause, body := range map[string]func(test){
		"has no secret key":                 func(t test) { newBootstrap(t, refmodel.SecretKey{}, Options{}) },
		"does not belong to the secret key": func(t test) { newKeySwitch(t, other.secret, key, Options{}) },
		"does not fit parameter set toy":    func(t test) { newKeySwitch(t, m.secret, refmodel.SwitchKey{}, Options{}) },
		"the output has 65 words, want 9":   func(t test) { newKeySwitch(t, m.secret, key, Options{}).Check(wide, wide) },
		"the input has 0 words, want 9":     func(t test) { bootstrap(t).Check(nil, table, 0, wide) },
		"index is 64, want 0 to 63":         func(t test) { bootstrap(t).Check(narrow, table, 64, wide) },
		"output 0: the table: ":             func(t test) { bootstrap(t).Check(narrow, nil, 0, wide) },
		"has 1 polynomials":                 func(t test) { bootstrap(t).CheckAccumulator(narrow, table, table[:1]) },
	} {
		judge(body).expect(t, "misuse", cause)
	}
}
