package refmodel_test

import (
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/internal/tfhe/knownanswers"
	"github.com/toroid-hdl/toroid/refmodel"
)

// checkWords holds a type's flat form to its size, in both directions.
func checkWords[T interface{ Words() []uint64 }](t *testing.T, what string, size int, fromWords func([]uint64) (T, error)) {
	t.Run(what, func(t *testing.T) {
		words := knownanswers.Stream(11, size)
		words[0] = refmodel.Q - 1
		value, want := must(fromWords(words)), slices.Clone(words)
		clear(words)
		clear(value.Words())
		equal(t, value.Words(), want, "round trip")

		rejects(t, errorOf(fromWords(words[1:])), what+" has")
		rejects(t, errorOf(fromWords(append(words, 0))), what+" has")
		words[5] = refmodel.Q
		rejects(t, errorOf(fromWords(words)), what+", word 5: 0xffffffff00000001 is not below q")
	})
}

func TestWords(t *testing.T) {
	p := must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) { l.GLWEDim = 2 }))
	checkWords(t, "LWE ciphertext", 8+1, p.LWEFromWords)
	checkWords(t, "LWE ciphertext", 2*64+1, p.LWEFromWords)
	checkWords(t, "GLWE ciphertext", 3*64, p.GLWEFromWords)
	checkWords(t, "GLev ciphertext", 2*3*64, p.GLevFromWords)
	checkWords(t, "GGSW ciphertext", 2*3*3*64, p.GGSWFromWords)
	checkWords(t, "NTT-domain GGSW ciphertext", 2*3*3*64, p.NTTGGSWFromWords)
	checkWords(t, "bootstrapping key", 8*2*3*3*64, p.BootstrapKeyFromWords)
	checkWords(t, "NTT-domain bootstrapping key", 8*2*3*3*64, p.NTTBootstrapKeyFromWords)
	checkWords(t, "key-switching key", 2*64*5*9, p.SwitchKeyFromWords)
}

func TestSecretKeyFromWordsDecrypts(t *testing.T) {
	p, rng := refmodel.Toy(), refmodel.Seeded(12)
	sk := must(refmodel.GenerateSecretKey(p, rng))
	loaded := must(p.SecretKeyFromWords(sk.Words()))
	c, table := must(sk.Encrypt(2, rng)), must(sk.EncryptGLWE(knownanswers.Poly(p), rng))
	equal(t, must(loaded.Phase(c)), must(sk.Phase(c)), "LWE phase")
	equal(t, must(loaded.PhaseGLWE(table)), must(sk.PhaseGLWE(table)), "GLWE phase")
	equal(t, loaded.Params(), p, "parameter set")
}

func TestNTTKeyIsEachTransformOverN(t *testing.T) {
	p := refmodel.Toy()
	key := knownanswers.BootstrapKey(p)
	var want []uint64
	for words := range slices.Chunk(key.Words(), p.Degree()) {
		for _, slot := range must(p.Ring().NTT(must(refmodel.PolyFromWords(words)))) {
			want = append(want, slot.Mul(p.Ring().InverseDegree()).Uint64())
		}
	}
	equal(t, key.NTT().Words(), want, "NTT-domain key")
	equal(t, must(refmodel.NTTPolyFromWords(want[:64])).Words(), want[:64], "one polynomial")
	equal(t, key.String(), "4096 words for toy", "printed key")
}
