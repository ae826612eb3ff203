package refmodel_test

import (
	"bytes"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
)

const native = refmodel.Native

var big2To64 = new(big.Int).Lsh(big.NewInt(1), 64)

func nativeToy(edit func(*refmodel.ParamsLiteral)) refmodel.Params {
	return must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) {
		l.Modulus, l.CentredSwitch = native, true
		edit(l)
	}))
}

func TestEachModulusAgreesWithBigIntegers(t *testing.T) {
	for m, size := range map[refmodel.Modulus]*big.Int{refmodel.Prime: bigQ, native: big2To64} {
		forAll(t, func(x, y, inField refmodel.Element) bool {
			is := func(got refmodel.Element, want *big.Int) bool { return got.Uint64() == want.Mod(want, size).Uint64() }
			a, b, scaled := toBig(x.Uint64()), toBig(y.Uint64()), new(big.Int).Mul(toBig(inField.Uint64()), size)
			var back refmodel.Element
			return is(m.Add(x, y), new(big.Int).Add(a, b)) && is(m.Sub(x, y), new(big.Int).Sub(a, b)) && is(m.Mul(x, y), new(big.Int).Mul(a, b)) &&
				is(x, big.NewInt(m.Int64(x))) && m.ReduceInt(m.Int64(x)) == x &&
				is(m.FromField(inField), scaled.Div(scaled.Add(scaled, toBig(refmodel.Q/2)), bigQ)) &&
				back.UnmarshalText(must(x.MarshalText())) == nil && back == x
		}, gens.Word(m), gens.Word(m), gens.Word(refmodel.Prime))
	}
}

func TestNativeDigitsAreBalancedAndRoundUp(t *testing.T) {
	for _, size := range [][2]int{{23, 1}, {4, 4}, {1, 63}, {63, 1}, {10, 2}, {1, 1}} {
		g := must(refmodel.NewGadget(size[0], size[1])).For(native)
		least, half := g.Weights()[0].Uint64(), int64(1)<<(size[0]-1)
		forAll(t, func(x refmodel.Element) bool {
			digits, sum := g.Decompose(x), uint64(0)
			for i, digit := range digits {
				sum += uint64(digit) * g.Weights()[i].Uint64()
			}
			return sum == (x.Uint64()+least/2)/least*least && slices.Min(digits) >= -half && slices.Max(digits) <= half
		}, gens.DecomposeInput(g))
	}
}

func TestTUniformHasHalfTheWeightAtItsEnds(t *testing.T) {
	const each = 4000
	p, rng := nativeToy(func(l *refmodel.ParamsLiteral) { l.LWESigma, l.LWETUniform = 0, 2 }), refmodel.Seeded(1)
	secret, counts, squares := must(refmodel.GenerateSecretKey(p, rng)), map[int64]float64{}, 0.0
	for range 8 * each {
		e := native.Int64(must(secret.Phase(must(secret.Encrypt(0, rng)))))
		counts[e], squares = counts[e]+1, squares+float64(e*e)
	}
	for e := int64(-4); e <= 4; e++ {
		if want := each / float64(1+e*e/16); math.Abs(counts[e]-want) > 4*math.Sqrt(want) || len(counts) != 9 {
			t.Errorf("the noise is %d in %g of them, want about %g: %v", e, counts[e], want, counts)
		}
	}
	if ratio := squares / (8 * each) * 0x1p-128 / p.FreshVariance(); math.Abs(ratio-1) > 0.03 {
		t.Errorf("the variance is %g times FreshVariance", ratio)
	}
}

func TestOneRotationGivesEachEntryAndItsNegation(t *testing.T) {
	for _, order := range orders {
		p := nativeToy(func(l *refmodel.ParamsLiteral) { l.Order = order })
		k, eval, entries := newKeys(p, refmodel.Seeded(1)), must(refmodel.NewEvaluator(p)), []int{3, 1, 0, 2, 5, 7, 0, 6}
		for m := range 4 {
			acc := must(eval.BlindRotate(must(k.secret.Encrypt(m, k.rng)), must(p.Table(entries[:4]...)), k.bootstrap.NTT()))
			for j := range 8 {
				switched := must(eval.KeySwitch(must(native.Extract(acc, j*p.Degree()/4)), k.keySwitch))
				equal(t, must(k.secret.Decrypt(switched)), entries[(m+j)%8], "%v: sample %d of message %d", order, j, m)
			}
		}
	}
}

// A reader of version 1 would take the words for those of another set.
func TestOnlySetsThatNeedItGetVersion2(t *testing.T) {
	for p, version := range map[refmodel.Params]string{
		refmodel.Std128(): "TOROID1\n", smallSets()[2]: "TOROID1\n", refmodel.TFHERS(): "TOROID2\n",
		nativeToy(func(*refmodel.ParamsLiteral) {}):                                                       "TOROID2\n",
		must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) { l.GLWESigma, l.GLWETUniform = 0, 9 })): "TOROID2\n",
	} {
		var file bytes.Buffer
		want := []refmodel.LWE{slices.Repeat(refmodel.LWE{p.Modulus().ReduceInt(-1)}, p.LWEDim()+1)}
		equal(t, refmodel.WriteCiphertexts(&file, p, want, refmodel.FileNotes{Bits: "2"}), nil, "writing for %v", p)
		f := reader(file.Bytes())
		equal(t, []any{file.String()[:8], f.Header().Params == p, f.Header().Bits, must(f.Ciphertexts())}, []any{version, true, "2", want}, "the file for %v", p)
	}
	for _, bits := range []string{`"3"`, `"11"`, `2`} {
		rejects(t, errorOf(refmodel.NewFileReader(bytes.NewReader(handmade(strings.Replace(toyHeader, "{", `{"bits":`+bits+",", 1), toyWords...)))), `"bits"`)
	}
}

func TestParseParams(t *testing.T) {
	const text = `{"format": 1, "n": 918, "k": 1, "N": 2048, "base_log": 23, "levels": 1, "ks_base_log": 4, "ks_levels": 4, "p": 16,
		"order": "first", "modulus": "2^64", "centred_switch": true, "tuniform_lwe": 45, "tuniform_glwe": 17}`
	equal(t, must(refmodel.ParseParams([]byte(text))) == refmodel.TFHERS(), true, "the set is tfhers")
	for _, c := range [][3]string{
		{`"format": 1`, `"format": 2`, "reads format 1"}, {`"k": 1,`, ``, `"k"`}, {`"k": 1`, `"k": 1, "k": 2`, `"k" is given twice`},
		{`"k": 1`, `"K": 1`, `unknown field "K"`}, {`"k": 1`, `"k": "1"`, `"k"`}, {`17}`, `17,}`, "line 2: not JSON"}, {text, "[]", "not a JSON object"},
		{text, "null", "not a JSON object"}, {text, "", "not JSON"}, {`"2^64"`, `"2^32"`, `"modulus" is "2^32"`}, {`"2^64"`, `"q"`, "needs the modulus 2^64"},
		{`"first"`, `"middle"`, `"order" is`}, {`45`, `60`, "LWETUniform is 60"}, {`45`, `45, "sigma_lwe": 1e-6`, "both set"}, {`, "tuniform_glwe": 17`, ``, "sigma_glwe"},
	} {
		rejects(t, errorOf(refmodel.ParseParams([]byte(strings.Replace(text, c[0], c[1], 1)))), c[2])
	}
}

// Never change these files: users keep such files.
func TestVersion2FilesStillWork(t *testing.T) {
	stored := func(name string) []byte { return must(os.ReadFile(filepath.Join("testdata", "version2", name))) }
	for _, name := range []string{"secret.key", "bootstrap.key", "switch.key", "five.ct"} {
		equal(t, must(rewrite(bytes.NewReader(stored(name)))), stored(name), "%s, written again", name)
	}
	p, five := must(refmodel.ParseParams(stored("set.json"))), reader(stored("five.ct"))
	equal(t, []any{five.Header().Params == p, five.Header().Bits}, []any{true, "21"}, "the header")
	eval := must(refmodel.NewEvaluator(p))
	switched := must(eval.KeySwitch(must(five.Ciphertexts())[1], must(reader(stored("switch.key")).SwitchKey())))
	result := must(eval.PBS(switched, tableOf(p, func(m int) int { return 15 - m }), must(reader(stored("bootstrap.key")).BootstrapKey()).NTT(), 0))
	equal(t, must(must(reader(stored("secret.key")).SecretKey()).Decrypt(result)), 14, "15 less the high block")
}
