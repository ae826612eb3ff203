package refmodel_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/refmodel"
)

// checkGaussian holds the mean, variance and kurtosis of noise, and the
// correlation of neighbours, to within six standard errors of those of
// independent rounded Gaussians.
func checkGaussian(t *testing.T, what string, noise []refmodel.Element, sigma float64) {
	t.Helper()
	deviation := math.Sqrt(math.Pow(sigma*float64(refmodel.Q), 2) + 1.0/12)
	count := float64(len(noise))
	for _, moment := range []struct{ power, want, variance float64 }{{1, 0, 1}, {2, 1, 2}, {4, 3, 96}} {
		var got float64
		for _, e := range noise {
			got += math.Pow(float64(e.Int64())/deviation, moment.power) / count
		}
		if !(math.Abs(got-moment.want) < 6*math.Sqrt(moment.variance/count)) {
			t.Errorf("%s, σ = %g: moment %v is %.4f, want %v", what, sigma, moment.power, got, moment.want)
		}
	}
	var correlation float64
	for i, e := range noise[1:] {
		correlation += float64(e.Int64()) / deviation * float64(noise[i].Int64()) / deviation / count
	}
	if !(math.Abs(correlation) < 6/math.Sqrt(count)) {
		t.Errorf("%s, σ = %g: neighbours have correlation %.4f", what, sigma, correlation)
	}
}

// checkFairBit holds the share of ones in a bit of words to six standard errors.
func checkFairBit(t *testing.T, what string, words []uint64, bit int) {
	t.Helper()
	var excess float64
	for _, w := range words {
		excess += float64(w>>bit&1) - 0.5
	}
	if !(math.Abs(excess) < 3*math.Sqrt(float64(len(words)))) {
		t.Errorf("%s: bit %d is off balance by %v in %d words", what, bit, excess, len(words))
	}
}

func TestFreshNoise(t *testing.T) {
	for _, sigmas := range [][2]float64{{2.44e-5, 7.18e-9}, {0x1p-62, 0x1p-5}, {0x1p-40, 0x1p-62}} {
		p := must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) { l.LWESigma, l.GLWESigma = sigmas[0], sigmas[1] }))
		rng := refmodel.Seeded(7)
		sk := must(refmodel.GenerateSecretKey(p, rng))
		var small, extracted, glwe refmodel.Poly
		for len(glwe) < 40000 {
			glwe = append(glwe, must(sk.PhaseGLWE(must(sk.EncryptGLWE(make(refmodel.Poly, p.Degree()), rng))))...)
		}
		for range glwe {
			small = append(small, must(sk.Phase(must(sk.Encrypt(0, rng)))))
			extracted = append(extracted, must(sk.Phase(must(sk.EncryptLWE(refmodel.Element{}, p.ExtractedDim(), rng)))))
		}
		checkGaussian(t, "LWE", small, sigmas[0])
		checkGaussian(t, "LWE of dimension k·N", extracted, sigmas[1])
		checkGaussian(t, "GLWE", glwe, sigmas[1])

		magnitudes := make([]uint64, len(glwe))
		for i, e := range glwe {
			magnitudes[i] = min(e.Uint64(), e.Neg().Uint64())
		}
		checkFairBit(t, "noise", magnitudes, 0)
	}
}

// The test reads the keys from their words, so it pins their storage order too.
func TestEvaluationKeysHoldTheSecretUnderFreshNoise(t *testing.T) {
	p := must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) { l.GLWEDim, l.Levels, l.LWEDim = 2, 3, 20 }))
	k := newKeys(p, refmodel.Seeded(8))
	secret := must(refmodel.PolyFromWords(k.secret.Words()))
	lweKey, glweKey := secret[:20], secret[20:]
	minusOne := make(refmodel.Poly, 64)
	minusOne[0] = refmodel.ReduceInt(-1)

	var noise []refmodel.Element
	for i, words := range slices.Collect(slices.Chunk(k.bootstrap.Words(), 3*64)) {
		entry, level, row := i/9, i/3%3, i%3
		c := must(p.GLWEFromWords(words))
		masked := plus(refmodel.GLWE{schoolbook(c[0], glweKey[:64])}, refmodel.GLWE{schoolbook(c[1], glweKey[64:])}, 1)[0]
		for j, s := range []refmodel.Poly{glweKey[:64], glweKey[64:], minusOne}[row] {
			message := s.Neg().Mul(lweKey[entry]).Mul(refmodel.Reduce(1 << (34 + 10*level)))
			noise = append(noise, c[2][j].Sub(masked[j]).Sub(message))
		}
	}
	checkGaussian(t, "bootstrapping key", noise, p.Literal().GLWESigma)

	noise = nil
	for i, words := range slices.Collect(slices.Chunk(k.keySwitch.Words(), 21)) {
		message := glweKey[i/5].Mul(refmodel.Reduce(1 << (44 + 4*(i%5))))
		noise = append(noise, must(k.secret.Phase(must(p.LWEFromWords(words)))).Sub(message))
	}
	checkGaussian(t, "key-switching key", noise, p.Literal().LWESigma)

	for bit := range 64 {
		checkFairBit(t, "bootstrapping key", k.bootstrap.Words(), bit)
		checkFairBit(t, "key-switching key", k.keySwitch.Words(), bit)
	}
}

func TestGLevHoldsTheMessageAtEachWeight(t *testing.T) {
	p, rng := refmodel.Toy(), refmodel.Seeded(9)
	sk := must(refmodel.GenerateSecretKey(p, rng))
	m := must(refmodel.PolyFromWords(slices.Repeat([]uint64{1, 0, 5, refmodel.Q - 1}, 16)))
	var noise []refmodel.Element
	for level, c := range must(sk.EncryptGLev(m, rng)) {
		for i, phase := range must(sk.PhaseGLWE(c)) {
			noise = append(noise, phase.Sub(m[i].Mul(p.Gadget().Weights()[level])))
		}
	}
	checkGaussian(t, "GLev", noise, p.Literal().GLWESigma)
}

func TestOnlyASeedRepeatsKeys(t *testing.T) {
	words := func(rng *refmodel.Random) []uint64 {
		k := newKeys(refmodel.Toy(), rng)
		return slices.Concat(k.secret.Words(), k.bootstrap.Words(), k.keySwitch.Words())
	}
	equal(t, words(refmodel.Seeded(1)), words(refmodel.Seeded(1)), "keys from one seed")
	seen := map[[72]uint64]bool{}
	for i, rng := range []*refmodel.Random{nil, nil, {}, {}, refmodel.Seeded(0), refmodel.Seeded(1)} {
		secret := [72]uint64(words(rng))
		equal(t, seen[secret], false, "generator %d repeats a secret key", i)
		seen[secret] = true
	}
}

func TestSecretKeyIsBalancedAndStaysOutOfLogs(t *testing.T) {
	sk := must(refmodel.GenerateSecretKey(refmodel.Large(), refmodel.Seeded(10)))
	checkFairBit(t, "secret key", sk.Words(), 0)
	for _, verb := range []string{"%v", "%+v", "%#v", "%d", "%x"} {
		equal(t, fmt.Sprintf(verb, sk), "secret key for large", "printed with %s", verb)
	}
}

func TestDecodeRoundsToTheNearestMessage(t *testing.T) {
	p := refmodel.Std128()
	equal(t, p.Delta().Uint64(), (refmodel.Q-1)/32, "Δ")
	for m := range 32 {
		boundary := uint64(m)*p.Delta().Uint64() + p.Delta().Uint64()/2
		equal(t, p.Decode(refmodel.Reduce(boundary-1)), m, "below boundary %d", m)
		equal(t, p.Decode(refmodel.Reduce(boundary)), (m+1)%32, "at boundary %d", m)
	}
	equal(t, p.Decode(refmodel.ReduceInt(-1)), 0, "q − 1")
}
