package refmodel

import (
	"fmt"
	"slices"
)

// Words returns a copy of the coefficients.
func (f Poly) Words() []uint64 { return toWords(f) }

// Words returns a copy of the slots.
func (f NTTPoly) Words() []uint64 { return toWords(f) }

// Words returns a copy of the mask and then the body.
func (c LWE) Words() []uint64 { return toWords(c) }

// Words returns a copy of the ciphertext as [k+1][N].
func (c GLWE) Words() []uint64 { return toWords(slices.Concat(c...)) }

// Words returns a copy of the ciphertext as [l][k+1][N].
func (c GLev) Words() []uint64 { return slices.Concat(c...).Words() }

// PolyFromWords is the inverse of [Poly.Words], for any length, modulo Q.
func PolyFromWords(words []uint64) (Poly, error) { return Prime.elements("polynomial", words) }

// NTTPolyFromWords is the inverse of [NTTPoly.Words], for any length.
func NTTPolyFromWords(words []uint64) (NTTPoly, error) {
	return Prime.elements("NTT-domain polynomial", words)
}

// LWEFromWords returns the ciphertext stored in n + 1 or k·N + 1 words.
func (p Params) LWEFromWords(words []uint64) (LWE, error) {
	if err := p.checkLWELength(len(words)); err != nil {
		return nil, err
	}
	return p.Modulus().elements("LWE ciphertext", words)
}

// GLWEFromWords returns the ciphertext stored as [k+1][N].
func (p Params) GLWEFromWords(words []uint64) (GLWE, error) {
	s, err := p.load(p.Modulus(), "GLWE ciphertext", words, p.glweSize())
	if err != nil {
		return nil, err
	}
	return p.viewGLWE(s.data), nil
}

// GLevFromWords returns the ciphertext stored as [l][k+1][N].
func (p Params) GLevFromWords(words []uint64) (GLev, error) {
	s, err := p.load(p.Modulus(), "GLev ciphertext", words, p.gadget.levels*p.glweSize())
	if err != nil {
		return nil, err
	}
	return p.viewGLev(s.data), nil
}

// GGSWFromWords returns the ciphertext stored as [l][k+1][k+1][N].
func (p Params) GGSWFromWords(words []uint64) (GGSW, error) {
	s, err := p.load(p.Modulus(), "GGSW ciphertext", words, p.ggswSize())
	return GGSW{s}, err
}

// NTTGGSWFromWords returns the ciphertext stored as [l][k+1][k+1][N], in the
// NTT domain and with 1/N folded in.
func (p Params) NTTGGSWFromWords(words []uint64) (NTTGGSW, error) {
	s, err := p.load(Prime, "NTT-domain GGSW ciphertext", words, p.ggswSize())
	return NTTGGSW{s}, err
}

// BootstrapKeyFromWords returns the key stored as [n][l][k+1][k+1][N].
func (p Params) BootstrapKeyFromWords(words []uint64) (BootstrapKey, error) {
	s, err := p.load(p.Modulus(), "bootstrapping key", words, p.bootstrapKeySize())
	return BootstrapKey{s}, err
}

// NTTBootstrapKeyFromWords returns the key stored as [n][l][k+1][k+1][N], in
// the NTT domain and with 1/N folded in.
func (p Params) NTTBootstrapKeyFromWords(words []uint64) (NTTBootstrapKey, error) {
	s, err := p.load(Prime, "NTT-domain bootstrapping key", words, p.bootstrapKeySize())
	return NTTBootstrapKey{s}, err
}

// SwitchKeyFromWords returns the key stored as [k·N][levels][n+1].
func (p Params) SwitchKeyFromWords(words []uint64) (SwitchKey, error) {
	s, err := p.load(p.Modulus(), "key-switching key", words, p.switchKeySize())
	return SwitchKey{s}, err
}

// SecretKeyFromWords returns the key stored as the n bits of the LWE key and
// then the k·N bits of the GLWE key, one to a word.
func (p Params) SecretKeyFromWords(words []uint64) (SecretKey, error) {
	s, err := p.load(p.Modulus(), "secret key", words, p.LWEDim()+p.ExtractedDim())
	if err != nil {
		return SecretKey{}, err
	}
	if i := slices.IndexFunc(words, func(w uint64) bool { return w > 1 }); i >= 0 {
		return SecretKey{}, fmt.Errorf("secret key, word %d: neither 0 nor 1", i)
	}
	return newSecretKey(s), nil
}

// load checks and copies the size words of the value called what.
func (p Params) load(m Modulus, what string, words []uint64, size int) (stored, error) {
	if err := p.check(); err != nil {
		return stored{}, err
	}
	if len(words) != size {
		return stored{}, fmt.Errorf("%s has %d words, want %d for parameter set %v", what, len(words), size, p)
	}
	data, err := m.elements(what, words)
	if err != nil {
		return stored{}, err
	}
	return stored{p, data}, nil
}

func (m Modulus) elements(what string, words []uint64) ([]Element, error) {
	elements := make([]Element, len(words))
	for i, word := range words {
		if word > m.word()-1 {
			_, err := NewElement(word)
			return nil, fmt.Errorf("%s, word %d: %w", what, i, err)
		}
		elements[i] = Element{word}
	}
	return elements, nil
}

func toWords(elements []Element) []uint64 {
	words := make([]uint64, len(elements))
	for i, x := range elements {
		words[i] = x.v
	}
	return words
}
