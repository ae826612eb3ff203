package program_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
)

const noiseHead = ".input a, b\n.output y\n.const one = 1\n.lut f = 0, 1, 0, 0\n.lut shifted = 0, 0, 1, 0\n.lut g = 0, 1, 1, 0\n"

// noisy returns a program of instructions that are separated by " / ". They start on line 7.
func noisy(code string) []byte { return []byte(noiseHead + strings.ReplaceAll(code, " / ", "\n")) }

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9*math.Abs(want)) {
		t.Errorf("%s: %g, want %g", what, got, want)
	}
}

// The variance of y, in units of a fresh ciphertext's, a bootstrap's and a key switch's.
var variances = []struct {
	code           string
	fresh, pbs, ks float64
	bound          bool // the true variance is lower
}{
	{code: "muladd y,-2,a,b", fresh: 5},
	{code: "muladd y,1,a,a", fresh: 4},
	{code: "muladd y,-1,a,a"},
	{code: "muladd y,3,one,a", fresh: 1},
	{code: "muladd y,0,a,b", fresh: 1},
	{code: "muladd t,2,a,b / muladd y,1,t,a", fresh: 10},
	{code: "muladd t,0x1000000000000000,a,a / muladd y,-0x1000000000000000,a,t", fresh: 1},
	{code: "pbs u,a,f / ks y,u", pbs: 1, ks: 1},
	{code: "pbs u,a,f / pbs v,b,f / muladd y,2,u,v", pbs: 5},
	{code: "pbs u,a,f / pbs v,a,g / muladd y,1,u,v", pbs: 2},
	{code: "pbs u,a,f / pbs v,a,f,key=1 / muladd y,1,u,v", pbs: 2},
	{code: "pbs u,a,f / pbs v,a,f / muladd y,1,u,v", pbs: 4},
	{code: "pbs u,a,f / muladd t,1,one,a / pbs v,t,shifted / muladd y,1,u,v", pbs: 4},
	{code: "pbs u,a,f / pbs v,a,f,extract=16 / muladd y,1,u,v", pbs: 4, bound: true},
	{code: "pbs u,a,f / ks s,u / ks t,u,key=1 / muladd y,1,s,t", pbs: 4, ks: 2},
	{code: "pbs u,a,f / pbs v,a,f / ks s,u / ks t,v / muladd y,1,s,t", pbs: 4, ks: 4},
	{code: "pbs u,a,f / ks s,u / muladd u,-1,u,one / ks t,u / muladd y,-1,s,t", pbs: 4, ks: 4},
}

func TestVariancesFollowTheFormulas(t *testing.T) {
	p := refmodel.Paper()
	for _, c := range variances {
		near(t, c.code, must(program.Assemble(p, noisy(c.code), allowNoise)).ResultNotes().Variance,
			c.fresh*p.FreshVariance()+c.pbs*p.BlindRotateVariance()+c.ks*p.KeySwitchVariance())
	}
}

// The formulas are averages over keys, so each few samples have new keys.
func TestVariancesMatchRealCiphertexts(t *testing.T) {
	const users, samples = 50, 4
	// With this much noise in the keys, the first step of a rotation is like the others.
	p := must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) {
		l.LWEDim, l.Degree, l.GLWESigma, l.LWESigma = 16, 32, 0x1p-28, 0x1p-21
	}))
	measured := make([]float64, len(variances))
	for seed := range uint64(users) {
		u := newUser(p, seed)
		for i, c := range variances {
			prog := must(program.Assemble(p, noisy(c.code), allowNoise))
			for range samples {
				phase := must(u.Phase(u.run(t, prog, u.encrypt(1, 1))[0]))
				drift := phase.Sub(p.Delta().Mul(refmodel.Reduce(uint64(p.Decode(phase)))))
				measured[i] += math.Pow(float64(drift.Int64())/float64(refmodel.Q), 2) / (users * samples)
			}
		}
	}
	for i, c := range variances {
		want := must(program.Assemble(p, noisy(c.code), allowNoise)).ResultNotes().Variance
		if measured[i] > 1.3*want+1e-30 || !c.bound && measured[i] < 0.7*want {
			t.Errorf("%s: measured %.3g, predicted %.3g", c.code, measured[i], want)
		}
	}
}

func TestTheWorstRiskIsReportedAndLimited(t *testing.T) {
	p := refmodel.Paper()
	const gate = "pbs u,a,f / ks t,u / "
	for code, want := range map[string]string{
		"muladd y,1,one,one":                                     `0, in decrypting "y" of line 7`,
		"muladd y,1,a,b":                                         `below 2^-1000, in decrypting "y" of line 7`,
		gate + "pbs y,t,f":                                       "2^-95.3, in the pbs of line 9",
		gate + "pbs y,t,f,extract=256":                           "2^-95.3, in the pbs of line 9",
		gate + "pbs y,t,f,extract=32":                            "2^-55.9, in the pbs of line 9",
		gate + "pbs y,t,f,extract=224":                           "2^-55.9, in the pbs of line 9",
		gate + "pbs y,t,f,extract=128":                           "9:1: too much noise: the failure probability is 2^-1.0, in the pbs of line 9, and the limit is 2^-40",
		gate + "pbs v,b,f / ks s,v / muladd t,1,s,t / pbs y,t,f": "2^-53.2, in the pbs of line 12",
		gate + "muladd t,1,t,t /   pbs y,t,f":                    "10:3: too much noise: the failure probability is 2^-28.9, in the pbs of line 10, and the limit is 2^-40",
		gate + "muladd y,1000,t,t":                               `9:8: too much noise: the failure probability is about 1, in decrypting "y" of line 9, and the limit is 2^-40`,
	} {
		prog, err := program.Assemble(p, noisy(code), program.Options{})
		if err != nil {
			same(t, code, err.Error(), want)
			same(t, "ErrNoisy", errors.Is(err, program.ErrNoisy), true)
			same(t, "allowed", must(program.Assemble(p, noisy(code), allowNoise)).WorstRisk().Log2Failure > -40, true)
		} else {
			same(t, code, prog.WorstRisk().String(), want)
		}
	}
}

func TestNoiseCarriesFromOneRunToTheNext(t *testing.T) {
	p := refmodel.Paper()
	for code, correlated := range map[string]bool{
		".output z / muladd y,1,a,a / muladd z,1,b,b": false,
		".output z / muladd y,1,a,b / muladd z,1,b,b": true,
		".output z / pbs y,a,f / pbs z,a,f":           true,
	} {
		same(t, code, must(program.Assemble(p, noisy(code), allowNoise)).ResultNotes().Correlated, correlated)
	}
	sum := func(words int, notes refmodel.FileNotes) float64 {
		return must(program.Assemble(p, noisy("muladd y,1,a,b"), inputsOf(p, 2, words, notes))).ResultNotes().Variance
	}
	near(t, "independent", sum(501, refmodel.FileNotes{Variance: 1e-6}), 2e-6)
	near(t, "correlated", sum(501, refmodel.FileNotes{Variance: 1e-6, Correlated: true}), 4e-6)
	near(t, "wide, of unknown noise", sum(1025, refmodel.FileNotes{}), 2*p.BlindRotateVariance())
}

func TestLongSumsStayBounded(t *testing.T) {
	p, source := refmodel.Toy(), ".output y\n.const zero = 0\nmuladd y,0,zero,zero\n"
	for i := range 300 {
		source += fmt.Sprintf(".input x%d\nmuladd y,1,x%d,y\n", i, i)
	}
	sum := math.Sqrt(257) + math.Sqrt(43)
	near(t, "300 terms", must(assemble(p, source)).ResultNotes().Variance, sum*sum*p.FreshVariance())
	near(t, "twice that", must(assemble(p, source+"muladd y,-2,y,zero")).ResultNotes().Variance, 4*sum*sum*p.FreshVariance())
	_, err := assemble(p, source+strings.Repeat("muladd y,0x4000000000000000,y,y\n", 30)+"muladd y,0,y,y")
	refused(t, err, "about 1")
}
