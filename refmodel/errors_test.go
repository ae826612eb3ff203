package refmodel_test

import (
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/tfhe/knownanswers"
	"github.com/toroid-hdl/toroid/refmodel"
)

func errorOf[T any](_ T, err error) error { return err }

func rejects(t *testing.T, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("got error %v, want one with %q", err, cause)
	}
}

func TestBadValuesNameTheirCause(t *testing.T) {
	p := refmodel.Toy()
	ring, sk := p.Ring(), must(refmodel.GenerateSecretKey(p, refmodel.Seeded(1)))
	f, key := knownanswers.Poly(p), knownanswers.BootstrapKey(p)
	notBinary := sk.Words()
	notBinary[70] = 2

	rejects(t, errorOf(refmodel.NewElement(refmodel.Q)), "not below q")
	rejects(t, errorOf(refmodel.PolyFromWords([]uint64{0, 1<<64 - 1})), "polynomial, word 1")
	rejects(t, errorOf(refmodel.NTTPolyFromWords([]uint64{refmodel.Q})), "NTT-domain polynomial, word 0")
	for _, n := range []int{-4, 0, 1, 48, 32768} {
		rejects(t, errorOf(refmodel.NewRing(n)), "want a power of two from 2 to 16384")
	}
	rejects(t, errorOf(ring.NTT(f[1:])), "63 coefficients, want N = 64")
	rejects(t, errorOf(ring.InverseNTT(nil)), "0 coefficients, want N = 64")
	rejects(t, errorOf(ring.Mul(f, f[1:])), "63 coefficients")
	rejects(t, errorOf(ring.Mul(f[1:], f)), "63 coefficients")
	rejects(t, errorOf(sk.Encrypt(4, nil)), "the message is 4, want 0 to 3")
	rejects(t, errorOf(sk.Encrypt(-1, nil)), "the message is -1")
	rejects(t, errorOf(sk.EncryptLWE(f[0], 9, nil)), "dimension 9")
	rejects(t, errorOf(sk.EncryptGLWE(f[1:], nil)), "63 coefficients")
	rejects(t, errorOf(sk.EncryptGLev(f[1:], nil)), "63 coefficients")
	rejects(t, errorOf(sk.Decrypt(make(refmodel.LWE, 8))), "8 words, want n + 1 = 9 or k·N + 1 = 65")
	rejects(t, errorOf(sk.PhaseGLWE(refmodel.GLWE{f})), "1 polynomials, want k + 1 = 2")
	rejects(t, errorOf(p.SecretKeyFromWords(notBinary)), "word 70: neither 0 nor 1")
	rejects(t, errorOf(p.SecretKeyFromWords(nil)), "secret key has 0 words, want 72")
	rejects(t, errorOf(p.Table(0, 1, 2)), "3 values, want p = 4")
	rejects(t, errorOf(p.Table(0, 1, 4, 3)), "entry 2: the message is 4")
	rejects(t, errorOf(key.Entry(8)), "entry is 8, want 0 to 7")
	rejects(t, errorOf(key.NTT().Entry(-1)), "entry is -1")
	rejects(t, errorOf(knownanswers.GGSW(p).Row(2)), "row is 2, want 0 to 1")
	rejects(t, errorOf(refmodel.GLWE{f}.Extract(0)), "want at least 2")
	rejects(t, errorOf(refmodel.GLWE{f[1:], f}.Extract(0)), "polynomial 0 has 63 coefficients")
	rejects(t, errorOf(refmodel.GLWE{f, f}.Extract(-1)), "extraction index is -1, want 0 to 63")
	rejects(t, errorOf(refmodel.MulAdd(1, knownanswers.LWE(p), knownanswers.ExtractedLWE(p))), "dimensions 8 and 64")
	rejects(t, errorOf(refmodel.MulAdd(1, nil, nil)), "empty")
}

func TestEvaluatorRejectsMismatches(t *testing.T) {
	p := refmodel.Toy()
	// The same shapes as toy, so only the keys' own record tells them apart.
	other := must(p.With(func(l *refmodel.ParamsLiteral) { l.BaseLog = 11 }))
	const wrongSet = "is for parameter set custom(n=8 k=1 N=64 gadget=11x2"
	eval := must(refmodel.NewEvaluator(p))
	small, extracted, c := knownanswers.LWE(p), knownanswers.ExtractedLWE(p), knownanswers.GLWE(p)
	g, key, ragged := knownanswers.GGSW(p).NTT(), knownanswers.BootstrapKey(p).NTT(), refmodel.GLWE{c[0], c[1][1:]}

	rejects(t, errorOf(eval.ExternalProduct(c, knownanswers.GGSW(other).NTT())), wrongSet)
	rejects(t, errorOf(eval.ExternalProduct(ragged, g)), "polynomial 1 has 63 coefficients")
	rejects(t, errorOf(eval.CMUX(g, c, ragged)), "polynomial 1 has 63 coefficients")
	rejects(t, errorOf(eval.CMUX(refmodel.GGSW{}.NTT(), c, c)), "GGSW ciphertext is missing")
	rejects(t, errorOf(eval.BlindRotateStep(c, 128, g)), "rotation is 128, want 0 to 127")
	rejects(t, errorOf(eval.BlindRotateStep(c[:1], 0, g)), "1 polynomials")
	rejects(t, errorOf(eval.BlindRotate(extracted, c, key)), "65 words, want n + 1 = 9")
	rejects(t, errorOf(eval.PBS(small, c, knownanswers.BootstrapKey(other).NTT(), 0)), wrongSet)
	rejects(t, errorOf(eval.PBS(small, nil, key, 0)), "0 polynomials")
	rejects(t, errorOf(eval.PBS(small, c, key, 64)), "extraction index is 64")
	rejects(t, errorOf(eval.KeySwitch(small, knownanswers.SwitchKey(p))), "9 words, want k·N + 1 = 65")
	rejects(t, errorOf(eval.KeySwitch(extracted, knownanswers.SwitchKey(other))), wrongSet)
	rejects(t, errorOf(eval.KeySwitch(extracted, refmodel.SwitchKey{})), "key-switching key is missing")
}

func TestZeroValuesAreErrors(t *testing.T) {
	var p refmodel.Params
	var sk refmodel.SecretKey
	for _, err := range []error{
		errorOf(refmodel.NewEvaluator(p)), errorOf(refmodel.GenerateSecretKey(p, nil)),
		errorOf(p.Encode(0)), errorOf(p.Table()), errorOf(p.LWEFromWords([]uint64{0})), errorOf(p.GGSWFromWords(nil)),
		errorOf(sk.Encrypt(0, nil)), errorOf(sk.EncryptLWE(refmodel.Element{}, 0, nil)), errorOf(sk.EncryptGLWE(nil, nil)),
		errorOf(sk.EncryptGGSW(0, nil)), errorOf(sk.GenerateBootstrapKey(nil)), errorOf(sk.GenerateSwitchKey(nil)),
		errorOf(sk.Decrypt(nil)), errorOf(sk.PhaseGLWE(nil)),
		errorOf(refmodel.BootstrapKey{}.Entry(0)), errorOf(refmodel.GGSW{}.Row(0)),
	} {
		rejects(t, err, "no parameter set")
	}
}
