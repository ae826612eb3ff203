package noise

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/tb"
)

var orders = []refmodel.Order{refmodel.RotateFirst, refmodel.RotateLast}

var nativeToy = must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) {
	l.Modulus, l.CentredSwitch, l.LWESigma, l.GLWESigma, l.LWETUniform, l.GLWETUniform = refmodel.Native, true, 0, 0, 38, 30
}))

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func inOrder(p refmodel.Params, order refmodel.Order) refmodel.Params {
	return must(p.With(func(l *refmodel.ParamsLiteral) { l.Order = order }))
}

// An outcome stands in for a simulation, as the model needs none.
type outcome struct {
	tb.Noise
	failure string
	atEnd   func()
}

func (o *outcome) Checked(int)            {}
func (o *outcome) AtVerdict(check func()) { o.atEnd = check }
func (o *outcome) RecordNoise(n tb.Noise) { o.Noise = n }
func (o *outcome) Failf(format string, args ...any) {
	o.failure = fmt.Sprintf(format, args...)
	panic(o)
}

func (o *outcome) ratio() float64 { return o.Sigma / o.PredictedSigma }

// judge runs a test with one scoreboard to its end.
func judge(body func(test)) (o *outcome) {
	o = &outcome{}
	defer func() {
		if p := recover(); p != nil && p != o {
			panic(p)
		}
	}()
	body(o)
	o.atEnd()
	return o
}

// expect wants a failure that has the given text, or for "" a pass.
func (o *outcome) expect(t *testing.T, what any, failure string) {
	t.Helper()
	if !strings.Contains(o.failure, failure) || (failure == "") != o.Passed || (failure == "") != (o.failure == "") {
		t.Errorf("%v: got the failure %q, want %q", what, o.failure, failure)
	}
}

// A machine is the model with a key of its own.
type machine struct {
	refmodel.Params
	*refmodel.Evaluator
	secret refmodel.SecretKey
	random *refmodel.Random
	rng    *rand.Rand
}

func newMachine(p refmodel.Params, seed uint64) machine {
	random := refmodel.Seeded(seed)
	return machine{p, must(refmodel.NewEvaluator(p)), must(refmodel.GenerateSecretKey(p, random)), random, rand.New(rand.NewPCG(seed, 0))}
}

func (m machine) bootstrapKey() refmodel.NTTBootstrapKey {
	return must(m.secret.GenerateBootstrapKey(m.random)).NTT()
}

func (m machine) extracted() refmodel.LWE {
	return must(m.secret.EncryptLWE(m.Delta(), m.ExtractedDim(), m.random))
}

// identity returns the plain table of f(m) = m.
func (m machine) identity() refmodel.GLWE {
	values := make([]int, m.Messages())
	for i := range values {
		values[i] = i
	}
	return must(m.Table(values...))
}

// rotations judges accumulators, for as long as more says.
func (m machine) rotations(kind tableKind, more func(*Bootstrap) bool) *outcome {
	key := m.bootstrapKey()
	return judge(func(t test) {
		b := newBootstrap(t, m.secret, Options{})
		_, used := b.Operands(m.rng)
		for more(b) {
			input, table := b.Operands(m.rng)
			table = []refmodel.GLWE{newTable: table, usedTable: used, plainTable: m.identity()}[kind]
			b.CheckAccumulator(input, table, must(m.BlindRotate(input, table, key)))
		}
	})
}

// switches judges key switches, and adds fault(i) predicted standard deviations to output i.
func (m machine) switches(count int, options Options, fault func(i int) float64) *outcome {
	key := must(m.secret.GenerateSwitchKey(m.random))
	return judge(func(t test) {
		b := newKeySwitch(t, m.secret, key, options)
		for i := range count {
			input := m.extracted()
			output := must(m.KeySwitch(input, key))
			output[m.LWEDim()] = m.Modulus().Add(output[m.LWEDim()], sigmas(fault(i), b.predicted.variance))
			b.Check(input, output)
		}
	})
}

func noFault(int) float64 { return 0 }
