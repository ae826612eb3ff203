package vip

import (
	"cmp"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/refmodel"
)

// Parts of the specs' names.
const (
	cornerSpec = "corner cases"
	resetSpec  = "a reset"
	noiseSpec  = "predicted noise"
)

// A trial runs a suite on RTL. Without a failure it must pass, and in the nightly tier all its specs do on every simulator.
type trial struct {
	name    string
	suite   interface{ Specs() }
	focus   string // the specs that run; by default the corner cases
	failure string // a pattern
	nightly bool
}

const trialVariable = "VIP_TRIAL"

// runTrials gives each trial a process, as Ginkgo runs one suite in each. In that process it runs the suite.
func runTrials(t *testing.T, trials ...trial) {
	for _, c := range trials {
		t.Run(c.name, func(t *testing.T) {
			if os.Getenv(trialVariable) == t.Name() {
				Run(t, c.suite)
				return
			}
			if c.nightly {
				tiers.Nightly(t, "each trial builds a design of its own")
			}
			t.Parallel()
			cmd := exec.Command(os.Args[0], "-test.run=^"+strings.ReplaceAll(regexp.QuoteMeta(t.Name()), "/", "$/^")+"$", "-ginkgo.no-color")
			cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool {
				return slices.ContainsFunc(settings.Names, func(name string) bool { return strings.HasPrefix(v, settings.Variable(name)+"=") })
			})
			cmd.Env = append(cmd.Env, trialVariable+"="+t.Name(), settings.Variable("seed")+"=1")
			if c.failure != "" || !tiers.More(t, "every spec, on every simulator") {
				cmd.Env, cmd.Args = append(cmd.Env, settings.Variable("sim")+"=icarus"), append(cmd.Args, "-ginkgo.focus="+cmp.Or(c.focus, cornerSpec))
			}
			printed, err := cmd.CombinedOutput()
			want := cmp.Or(c.failure, `SUCCESS! -- [1-9]\d* Passed`)
			if (err != nil) != (c.failure != "") || !regexp.MustCompile(want).Match(printed) {
				t.Errorf("want %s, and got %v:\n%s", want, err, printed)
			}
		})
	}
}

// The suites of examples/accelerator show that its units pass as they are.

func TestReduction(t *testing.T) {
	fold := example("gl_fold", "s_wide", lanes("m_lazy", 66))
	runTrials(t,
		trial{name: "reduced", suite: Reduction{Wiring: builtin("modred", nil, nil, nil)}, nightly: true},
		trial{name: "not reduced", suite: Reduction{Wiring: fold}, failure: `output 0: result 0 is not reduced`},
		trial{name: "not signed", suite: Reduction{Wiring: fold, Results: Signed}, failure: `result 0 is wrong`, nightly: true},
		trial{
			name: "a borrow is lost", suite: Reduction{Wiring: planted(fold, "gl_fold.sv", " + Prime", ""), Results: Congruent},
			failure: `result 0 is wrong.*\n.*want 0xffffffff00000000\n.*got  0x3ffffffffffffffff, which stands for`,
		},
		trial{name: "no Width", suite: Reduction{Wiring: example("gl_fold", "s_wide", lanes("m_lazy", 0))}, failure: `m_lazy has 66 bits, which are not whole values of 64`},
	)
}

// A test in cmd/toroid/e2e plants a wrong result, a lost item and a missing reset.
func TestMultiplication(t *testing.T) {
	mul := example("gl_mul", "s_left s_right", lanes("m_lazy", 66))
	picky := planted(mul, "gl_mul.sv", "96'(s_right[31:0])", "96'(&s_right[63:32] ? 32'd0 : s_right[31:0])")
	late := mul
	late.Latency = 2
	runTrials(t,
		trial{name: "reduced operands", suite: Multiplication{Wiring: picky, Results: Congruent}, focus: "corner cases|operands", nightly: true},
		trial{name: "any operands", suite: Multiplication{Wiring: picky, Results: Congruent, AnyOperands: true}, focus: "operands", failure: `result 0 is wrong`},
		trial{name: "a stated latency", suite: Multiplication{Wiring: late, Results: Congruent}, failure: `latency is wrong.*\n.*want 2\n.*got  3`, nightly: true},
	)
}

func TestNTT(t *testing.T) {
	slots := lanes("m_slots", 100)
	slots.Order = BitReversed(8)
	ntt8, shape := example("gl_ntt8", "s_poly", slots), map[string]any{"N": 8, "T": 2}
	intt, inverse := builtin("intt", shape, BitReversed(8), Strided(8, 2)), fixture("inverse", nil)
	inverse.In.Width = 65
	// With the inverse root, slot i is slot N − 1 − i.
	backwards := inverse
	backwards.In.Order = func(position int) int { return 3 - position }
	root := refmodel.Reduce(2).Pow(72)
	threeLanes := ntt8
	threeLanes.Out.Data = []string{"m_slots[299:0]"}
	runTrials(t,
		trial{name: "strided to bit-reversed", suite: NTT{Wiring: builtin("ntt", shape, Strided(8, 2), BitReversed(8)), Degree: 8}, nightly: true},
		trial{name: "unscaled", suite: NTT{Wiring: intt, Degree: 8, Inverse: true, Unscaled: true}},
		trial{name: "not scaled", suite: NTT{Wiring: intt, Degree: 8, Inverse: true}, failure: `coefficient 0 is wrong`, nightly: true},
		trial{name: "scaled", suite: NTT{Wiring: inverse, Degree: 4, Inverse: true, Root: root.Uint64()}},
		trial{name: "a custom order", suite: NTT{Wiring: backwards, Degree: 4, Inverse: true, Root: root.Pow(7).Uint64()}, nightly: true},
		trial{name: "another root", suite: NTT{Wiring: ntt8, Results: Signed, Degree: 8}, failure: `slot 0 is wrong`, nightly: true},
		trial{name: "another order", suite: NTT{Wiring: example("gl_ntt8", "s_poly", lanes("m_slots", 100)), Results: Signed, Degree: 8, Root: 1 << 36}, failure: `slot 1 is wrong`, nightly: true},
		trial{name: "part of a beat", suite: NTT{Wiring: threeLanes, Results: Signed, Degree: 8, Root: 1 << 36}, failure: `an item of 16 words is not whole beats`},
		trial{
			name: "a sign is lost", suite: NTT{Wiring: planted(ntt8, "gl_ntt8.sv", "{96{x[99]}}", "96'd0"), Results: Signed, Degree: 8, Root: 1 << 36},
			failure: `slot \d is wrong`,
		},
	)
}

func TestDecomposition(t *testing.T) {
	digits := example("gl_digits", "s_word", lanes("m_digits", 4))
	loosely := func(w Wiring) Decomposition {
		return Decomposition{Wiring: w, Results: Signed, BaseLog: 4, Levels: 3, AnyTies: true, Wraps: true}
	}
	ours, shape := builtin("decompose", map[string]any{"BaseLog": 4, "Levels": 3}, nil, nil), Decomposition{BaseLog: 4, Levels: 3}
	exact, tied := shape, shape
	exact.Wiring, tied.Wiring, tied.AnyTies = ours, ours, true
	otherTies, wraps, unsigned := loosely(digits), loosely(digits), loosely(planted(digits, "gl_digits.sv", "12'h888", "12'h000"))
	otherTies.AnyTies, otherTies.Wraps, wraps.Wraps, unsigned.Results = false, false, false, Reduced
	words, prime := exact, exact
	words.Wiring = builtin("decompose", map[string]any{"BaseLog": 4, "Levels": 3, "Native": 1}, nil, nil)
	words.Modulus, prime.Modulus = refmodel.Native, refmodel.Native
	looseWords := words
	looseWords.AnyTies = true
	runTrials(t,
		trial{name: "elements", suite: exact},
		trial{name: "native", suite: words},
		trial{name: "native with any ties", suite: looseWords, nightly: true},
		trial{name: "not native", suite: prime, failure: `digit \d is wrong`, nightly: true},
		trial{name: "elements with any ties", suite: tied, nightly: true},
		trial{name: "other ties", suite: otherTies, failure: `digit \d is wrong`, nightly: true},
		trial{name: "wraps", suite: wraps, failure: `the digits do not add up to the input`},
		trial{name: "truncates", suite: loosely(planted(digits, "gl_digits.sv", "1'b1, 51'b0", "52'b0")), failure: `the digits do not add up to the input`},
		trial{name: "unsigned digits", suite: unsigned, failure: `digit \d of .* is out of range.*\n.*want from -8 to 8`},
	)
}

// truncating plants a fault that only adds noise.
func truncating(w Wiring) Wiring { return planted(w, "cipher.sv", " + (64'd1 << (Dropped - 1))", "") }

func TestExternalProduct(t *testing.T) {
	p, noisy := tiny(4, 5, 10, 2), tiny(8, 5, 10, 1)
	ours := builtin("external_product", map[string]any{"N": 4, "T": 2, "BaseLog": 10, "Levels": 2}, Strided(4, 2), Strided(4, 2))
	exact, uniform := cipher(product, p, 0, 0), cipher(product, noisy, 1, 0)
	stale := planted(exact, "cipher.sv", "always @(posedge clock) if (key_ready) answer <= product(operand, key_data);", `
		logic [64*Key:0] kept = '0;
		always @(posedge clock) if (key_ready) {kept, answer} <= {1'b1, key_data, product(operand, kept[64*Key] ? kept[64*Key-1:0] : key_data)};`)
	byNoise := func(w Wiring, allowance float64) ExternalProduct {
		return ExternalProduct{Wiring: w, Params: noisy, Key: streamed[refmodel.GGSW]("key"), ByNoise: true, Allowance: allowance}
	}
	// The input's low bits add a uniform error of up to 2^-24 of q to the body, whose variance is 2^-48/3.
	dithered := planted(uniform, "cipher.sv", "reduced(sums[96*t+:96])", "reduced(sums[96*t+:96] + (t < N ? 96'd0 : 96'(c[64*t+:41]) - (96'd1 << 40)))")
	words := builtin("external_product", map[string]any{"N": 4, "T": 2, "BaseLog": 10, "Levels": 2, "Native": 1}, Strided(4, 2), Strided(4, 2))
	runTrials(t,
		trial{name: "native", suite: ExternalProduct{Wiring: words, Params: native(p, false), Key: keyRAM}},
		trial{name: "not native", suite: ExternalProduct{Wiring: ours, Params: native(p, false), Key: keyRAM}, failure: `coefficient \d is wrong`, nightly: true},
		trial{name: "a key in RAM", suite: ExternalProduct{Wiring: ours, Params: p, Key: keyRAM}, nightly: true},
		trial{name: "a key for each", suite: ExternalProduct{Wiring: exact, Params: p, Key: streamed[refmodel.GGSW]("key")}, focus: cornerSpec + "|" + resetSpec},
		trial{name: "a stale key", suite: ExternalProduct{Wiring: stale, Params: p, Key: streamed[refmodel.GGSW]("key")}, failure: `output [1-9]: coefficient \d is wrong`},
		trial{name: "other digits", suite: ExternalProduct{Wiring: uniform, Params: noisy, Key: held[refmodel.GGSW]("key")}, failure: `coefficient \d+ is wrong`, nightly: true},
		trial{name: "by noise", suite: byNoise(uniform, 0), focus: cornerSpec + "|" + noiseSpec},
		trial{name: "cyclic", suite: byNoise(planted(uniform, "cipher.sv", "] - d *", "] + d *"), 0), failure: `output 0: it decrypts wrongly`},
		trial{name: "truncates", suite: byNoise(truncating(uniform), 0), focus: "key of 1", failure: `the noise of the external product is (too large|biased)`, nightly: true},
		trial{name: "noisy", suite: byNoise(dithered, 0), focus: "key of 0", failure: `the noise of the external product is too large`},
		trial{name: "an allowance", suite: byNoise(dithered, 0x1p-48/3), focus: "key of 0", nightly: true},
	)
}

func TestKeySwitch(t *testing.T) {
	p := tiny(4, 2, 10, 2)
	exact, key := cipher(keySwitch, p, 0, 0), held[refmodel.SwitchKey]("key")
	uniform := cipher(keySwitch, tiny(4, 2, 10, 1), 1, 0)
	byNoise := func(w Wiring, allowance float64) KeySwitch {
		return KeySwitch{Wiring: w, Params: tiny(4, 2, 10, 1), Key: key, ByNoise: true, Allowance: allowance}
	}
	// The low bits of a mask word add a uniform error of up to 2^-10 of q, whose variance is 2^-20/3.
	noisy := planted(uniform, "cipher.sv", "96'(c[64*N+:64]) :", "96'(c[64*N+:64]) + {{41{c[44]}}, c[44:0], 10'd0} :")
	runTrials(t,
		trial{name: "exact", suite: KeySwitch{Wiring: exact, Params: p, Key: streamed[refmodel.SwitchKey]("key")}},
		trial{name: "native", suite: KeySwitch{Wiring: cipher(keySwitch, native(p, false), 0, 0), Params: native(p, false), Key: key}},
		trial{name: "not native", suite: KeySwitch{Wiring: exact, Params: native(p, false), Key: key}, failure: `word \d is wrong`, nightly: true},
		trial{name: "other digits", suite: KeySwitch{Wiring: cipher(keySwitch, p, 1, 0), Params: p, Key: key}, failure: `word \d is wrong`, nightly: true},
		trial{name: "adds", suite: byNoise(planted(uniform, "cipher.sv", "sum - digit", "sum + digit"), 0), failure: `it decrypts wrongly`},
		trial{name: "noisy", suite: byNoise(noisy, 0), focus: noiseSpec, failure: `the noise of the key switch is too large`, nightly: true},
		trial{name: "an allowance", suite: byNoise(noisy, 0x1p-20/3), focus: noiseSpec, nightly: true},
		trial{
			name: "a waiting result is not reset", focus: resetSpec, failure: `a beat came out after the last expected output|decrypts wrongly`,
			suite: byNoise(planted(uniform, "cipher.sv", "if (clear) full <= 0;", "if (clear && (full && !drain) !== 1'b1) full <= 0;"), 0),
		},
	)
}

func TestPBS(t *testing.T) {
	p, noisy := tiny(4, 2, 10, 2), tiny(4, 5, 14, 1)
	key := held[refmodel.BootstrapKey]("key")
	whole, apart, uniform := indexed(cipher(bootstrapping, p, 0, 8)), cipher(bootstrapping, p, 0, 0), indexed(cipher(bootstrapping, noisy, 1, 8))
	byNoise := func(w Wiring) PBS { return PBS{Wiring: w, Params: noisy, Key: key, ByNoise: true} }
	topBits := func(w Wiring) Wiring {
		return planted(w, "cipher.sv", "if (scaled >= 96'(Q) * 96'(32'(amount + 1))) amount = amount + 1;", "")
	}
	rotateLast := must(p.With(func(l *refmodel.ParamsLiteral) { l.Order = refmodel.RotateLast }))
	several := func(p refmodel.Params, stride int) PBS {
		w := indexed(cipher(bootstrapping, p, 0, 8))
		w.Design.Parameters["Further"], w.Design.Parameters["Stride"] = 2, stride
		return PBS{Wiring: w, Params: p, Key: key, ByNoise: p.Modulus() == refmodel.Native, Further: 2, Stride: 3}
	}
	runTrials(t,
		trial{name: "several samples", suite: several(p, 3)},
		trial{name: "another stride", suite: several(p, 2), failure: `word 5 is wrong`, nightly: true},
		trial{name: "native, with several samples, by noise", suite: several(native(noisy, false), 3)},
		trial{name: "native, with another stride", suite: several(native(noisy, false), 2), failure: `it decrypts wrongly`, nightly: true},
		trial{name: "a table in the input", suite: PBS{Wiring: whole, Params: p, Key: streamed[refmodel.BootstrapKey]("key")}},
		trial{name: "a plain table in the input", suite: PBS{Wiring: cipher(bootstrapping, p, 0, 4), Params: p, Key: key, PlainTables: true}, nightly: true},
		trial{name: "a table for each", suite: PBS{Wiring: apart, Params: p, Key: key, Table: streamed[refmodel.GLWE]("lut")}},
		trial{name: "one plain table", suite: PBS{Wiring: apart, Params: p, Key: key, Table: held[refmodel.GLWE]("lut"), PlainTables: true}, nightly: true},
		trial{name: "another order", suite: PBS{Wiring: whole, Params: rotateLast, Key: key}, failure: `word \d is wrong`, nightly: true},
		trial{name: "ignores the index", suite: PBS{Wiring: planted(whole, "cipher.sv", "(h + j * Stride)", "(j * Stride)"), Params: p, Key: key}, failure: `word \d is wrong`, nightly: true},
		trial{name: "rounds the top bits", suite: PBS{Wiring: topBits(whole), Params: p, Key: key}, failure: `word \d is wrong`},
		trial{name: "by noise", suite: byNoise(topBits(uniform))},
		trial{name: "turns the wrong way", suite: byNoise(planted(uniform, "cipher.sv", "e = 2 * N - amount", "e = amount")), failure: `it decrypts wrongly`},
		trial{name: "is off by one", suite: byNoise(planted(uniform, "cipher.sv", " + 96'(Q / 2)", "")), focus: noiseSpec, failure: `blind rotation, output \d decrypts wrongly`, nightly: true},
		trial{name: "truncates", suite: byNoise(truncating(uniform)), focus: noiseSpec, failure: `the noise of the blind rotation is too large`, nightly: true},
	)
}

func TestBadOptionsStopTheRun(t *testing.T) {
	w, p, key := fixture("absent", nil), refmodel.Toy(), held[refmodel.SwitchKey]("key")
	narrow, sided, unordered := w, w, w
	narrow.In.Width, sided.In.Side = 32, "index"
	var trials []trial
	for name, c := range map[string]trial{
		"no wiring":    {suite: Multiplication{}, failure: `its Wiring needs a Design`},
		"results":      {suite: Multiplication{Wiring: w, Results: 3}, failure: `vip.Multiplication of "absent": its Results are 3`},
		"narrow":       {suite: Multiplication{Wiring: narrow}, failure: `want at least 64 for In`},
		"halves":       {suite: Reduction{Wiring: narrow}, failure: `In has a Width of 32`},
		"side":         {suite: Reduction{Wiring: sided}, failure: `only the input of a PBS`},
		"degree":       {suite: NTT{Wiring: w, Degree: 12}, failure: `the degree N is 12`},
		"root":         {suite: NTT{Wiring: w, Degree: 8, Root: 1 << 24}, failure: `0x1000000 is not a primitive root of unity of order 2N = 16`},
		"unscaled":     {suite: NTT{Wiring: w, Degree: 8, Unscaled: true}, failure: `only an Inverse`},
		"gadget":       {suite: Decomposition{Wiring: w, BaseLog: 32, Levels: 2}, failure: `times the levels is 64`},
		"wraps":        {suite: Decomposition{Wiring: w, BaseLog: 4, Levels: 2, Wraps: true}, failure: `needs AnyTies`},
		"modulus":      {suite: Decomposition{Wiring: w, BaseLog: 4, Levels: 2, Modulus: 2}, failure: `its Modulus is 2`},
		"further":      {suite: PBS{Wiring: w, Params: p, Key: held[refmodel.BootstrapKey]("key"), Further: 8}, failure: `its Further is 8`},
		"no params":    {suite: PBS{Wiring: w}, failure: `it has no Params`},
		"no key":       {suite: ExternalProduct{Wiring: w, Params: p}, failure: `it has no Key`},
		"allowance":    {suite: KeySwitch{Wiring: w, Params: p, Key: key, Allowance: 1e-9}, failure: `needs ByNoise`},
		"negative":     {suite: KeySwitch{Wiring: w, Params: p, Key: key, ByNoise: true, Allowance: -1}, failure: `its Allowance is -1`},
		"too coarse":   {suite: KeySwitch{Wiring: w, Params: tiny(4, 2, 2, 1), Key: key, ByNoise: true}, failure: `rounds away too much`},
		"bit-reversed": {suite: declared(func() { unordered.In.Order = BitReversed(12); NTT{Wiring: unordered, Degree: 8}.Specs() }), failure: `vip.BitReversed: the degree is 12`},
		"strided":      {suite: declared(func() { unordered.In.Order = Strided(8, 3); NTT{Wiring: unordered, Degree: 8}.Specs() }), failure: `the lanes are 3`},
	} {
		c.name, c.failure = name, `(?s)`+c.failure+`.* 0 Passed`
		trials = append(trials, c)
	}
	runTrials(t, trials...)
}

type declared func()

func (d declared) Specs() { d() }
