package refmodel

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// A SecretKey is a binary LWE key s of n bits and a binary GLWE key S of k
// polynomials, stored in that order. Read as k·N bits, S is also the LWE key of
// extracted samples. A SecretKey is read-only and safe for concurrent use.
type SecretKey struct {
	stored
	glweNTT []Element // S in the NTT domain, times 1/N
}

// GenerateSecretKey draws a key for p. A nil rng is the system's secure
// randomness.
func GenerateSecretKey(p Params, rng *Random) (SecretKey, error) {
	if err := p.check(); err != nil {
		return SecretKey{}, err
	}
	rng = rng.orSystem()
	key := make([]Element, p.LWEDim()+p.ExtractedDim())
	for i := range key {
		key[i] = Element{rng.stream.Uint64() & 1}
	}
	return newSecretKey(stored{p, key}), nil
}

func newSecretKey(s stored) SecretKey {
	sk := SecretKey{stored: s}
	sk.glweNTT = s.params.ring.foldedNTT(Prime, sk.glweKey())
	return sk
}

// Format prints only the key's parameter set, whatever the verb, to keep its
// bits out of logs.
func (sk SecretKey) Format(f fmt.State, _ rune) { fmt.Fprintf(f, "secret key for %v", sk.params) }

func (sk SecretKey) lweKey() []Element  { return sk.data[:sk.params.LWEDim()] }
func (sk SecretKey) glweKey() []Element { return sk.data[sk.params.LWEDim():] }

// keyOf returns the key and the fresh noise of ciphertexts of c's dimension.
func (sk SecretKey) keyOf(c LWE) (key []Element, _ distribution) {
	if c.Dim() == sk.params.LWEDim() {
		return sk.lweKey(), sk.params.lweNoise()
	}
	return sk.glweKey(), sk.params.glweNoise()
}

// Phase returns b − ⟨a, s⟩, the plaintext plus the noise, for a ciphertext of
// dimension n or k·N.
func (sk SecretKey) Phase(c LWE) (Element, error) {
	if err := sk.params.checkLWELength(len(c)); err != nil {
		return Element{}, fmt.Errorf("decryption: %w", err)
	}
	key, _ := sk.keyOf(c)
	m := sk.params.Modulus()
	return m.Sub(c[c.Dim()], m.dotBits(c, key)), nil
}

// Decrypt returns [Params.Decode] of the phase of c, from 0 to 2p − 1.
func (sk SecretKey) Decrypt(c LWE) (int, error) {
	phase, err := sk.Phase(c)
	if err != nil {
		return 0, err
	}
	return sk.params.Decode(phase), nil
}

// PhaseGLWE returns B − Σ A_i·S_i, the plaintext plus the noise.
func (sk SecretKey) PhaseGLWE(c GLWE) (Poly, error) {
	p := sk.params
	if err := cmp.Or(p.check(), p.checkGLWE(c)); err != nil {
		return nil, fmt.Errorf("decryption: %w", err)
	}
	phase, masked := slices.Clone(c[p.GLWEDim()]), make(Poly, p.Degree())
	sk.dotGLWETo(masked, c, make(Poly, p.Degree()))
	p.Modulus().subFrom(phase, masked)
	return phase, nil
}

// dotBits returns ⟨a, key⟩ for a binary key.
func (m Modulus) dotBits(a LWE, key []Element) Element {
	var sum Element
	for i, bit := range key {
		sum = m.Add(sum, Element{a[i].v & -bit.v})
	}
	return sum
}

// dotGLWETo sets out to Σ A_i·S_i over the mask of c.
func (sk SecretKey) dotGLWETo(out Poly, c GLWE, scratch Poly) {
	if sk.params.Modulus() != Native {
		sk.dotPartTo(out, c, scratch, 0, math.MaxUint64)
		return
	}
	// The sums for each half of the words are below 2^50 in size, so the field holds them exactly.
	high := make(Poly, len(out))
	sk.dotPartTo(high, c, scratch, 32, math.MaxUint32)
	sk.dotPartTo(out, c, scratch, 0, math.MaxUint32)
	for i, low := range out {
		out[i].v = uint64(high[i].Int64()<<32 + low.Int64())
	}
}

// dotPartTo sets out to Σ A_i·S_i modulo Q, where A_i has only some bits of each word of c's mask.
func (sk SecretKey) dotPartTo(out Poly, c GLWE, scratch Poly, shift uint, mask uint64) {
	p := sk.params
	sum := NTTPoly(out)
	clear(sum)
	for i, a := range c[:p.GLWEDim()] {
		for j, x := range a {
			scratch[j].v = x.v >> shift & mask
		}
		addProductTo(sum, p.ring.forward(scratch), block(sk.glweNTT, i, p.Degree()))
	}
	p.ring.inverseUnscaled(sum)
}
