package refmodel

import (
	"cmp"
	"fmt"
)

// Encrypt returns an LWE ciphertext of dimension n of the message m, from 0 to
// p − 1. Here and in every other method, a nil rng is the system's secure
// randomness.
func (sk SecretKey) Encrypt(m int, rng *Random) (LWE, error) {
	plaintext, err := sk.params.Encode(m)
	if err != nil {
		return nil, fmt.Errorf("encryption: %w", err)
	}
	return sk.EncryptLWE(plaintext, sk.params.LWEDim(), rng)
}

// EncryptLWE returns a ciphertext whose phase is plaintext plus noise. The
// dimension is n, with the LWE noise, or k·N, with the GLWE noise.
func (sk SecretKey) EncryptLWE(plaintext Element, dim int, rng *Random) (LWE, error) {
	if err := sk.params.checkLWELength(dim + 1); err != nil {
		return nil, fmt.Errorf("encryption at dimension %d: %w", dim, err)
	}
	c := make(LWE, dim+1)
	sk.encryptor(rng).lwe(c, plaintext)
	return c, nil
}

// EncryptGLWE returns a ciphertext whose phase is plaintext plus noise.
func (sk SecretKey) EncryptGLWE(plaintext Poly, rng *Random) (GLWE, error) {
	if err := sk.checkPlaintext(plaintext); err != nil {
		return nil, err
	}
	c := sk.params.zeroGLWE()
	sk.encryptor(rng).glwe(c, Element{1}, plaintext)
	return c, nil
}

// EncryptGLev returns a GLev ciphertext of m.
func (sk SecretKey) EncryptGLev(m Poly, rng *Random) (GLev, error) {
	if err := sk.checkPlaintext(m); err != nil {
		return nil, err
	}
	p := sk.params
	c := p.viewGLev(make([]Element, p.gadget.levels*p.glweSize()))
	sk.encryptor(rng).glev(c, Element{1}, m)
	return c, nil
}

// EncryptGGSW returns a GGSW ciphertext of the constant m. An external product
// multiplies noise by m, so m is small: 0 or 1 for a CMUX.
func (sk SecretKey) EncryptGGSW(m int64, rng *Random) (GGSW, error) {
	p := sk.params
	if err := p.check(); err != nil {
		return GGSW{}, fmt.Errorf("encryption: %w", err)
	}
	data := make([]Element, p.ggswSize())
	sk.encryptor(rng).ggsw(data, p.Modulus().ReduceInt(m))
	return GGSW{stored{p, data}}, nil
}

// GenerateBootstrapKey encrypts each bit of the LWE key under the GLWE key.
func (sk SecretKey) GenerateBootstrapKey(rng *Random) (BootstrapKey, error) {
	p := sk.params
	if err := p.check(); err != nil {
		return BootstrapKey{}, fmt.Errorf("bootstrapping key: %w", err)
	}
	e, data := sk.encryptor(rng), make([]Element, p.bootstrapKeySize())
	for i, bit := range sk.lweKey() {
		e.ggsw(block(data, i, p.ggswSize()), bit)
	}
	return BootstrapKey{stored{p, data}}, nil
}

// GenerateSwitchKey encrypts each bit of the GLWE key under the LWE key.
func (sk SecretKey) GenerateSwitchKey(rng *Random) (SwitchKey, error) {
	p := sk.params
	if err := p.check(); err != nil {
		return SwitchKey{}, fmt.Errorf("key-switching key: %w", err)
	}
	e, weights := sk.encryptor(rng), p.switchGadget.Weights()
	key := SwitchKey{stored{p, make([]Element, p.switchKeySize())}}
	for i, bit := range sk.glweKey() {
		for j, weight := range weights {
			e.lwe(key.entry(i, j), p.Modulus().Mul(bit, weight))
		}
	}
	return key, nil
}

func (sk SecretKey) checkPlaintext(f Poly) error {
	if err := cmp.Or(sk.params.check(), checkCoefficients(len(f), sk.params.Degree())); err != nil {
		return fmt.Errorf("encryption: %w", err)
	}
	return nil
}

// An encryptor fills ciphertexts in place.
type encryptor struct {
	sk           SecretKey
	modulus      Modulus
	rng          *Random
	weights      []Element
	one, scratch Poly
}

func (sk SecretKey) encryptor(rng *Random) *encryptor {
	n := sk.params.Degree()
	e := &encryptor{sk, sk.params.Modulus(), rng.orSystem(), sk.params.gadget.Weights(), make(Poly, n), make(Poly, n)}
	e.one[0] = Element{1}
	return e
}

func (e *encryptor) lwe(c LWE, plaintext Element) {
	key, noise := e.sk.keyOf(c)
	m := e.modulus
	e.rng.fillUniform(m, c[:c.Dim()])
	c[c.Dim()] = m.Add(m.Add(m.dotBits(c, key), plaintext), m.ReduceInt(e.rng.noise(noise)))
}

// glwe makes c an encryption of m·f.
func (e *encryptor) glwe(c GLWE, m Element, f Poly) {
	mask, body := c[:len(c)-1], c[len(c)-1]
	for _, a := range mask {
		e.rng.fillUniform(e.modulus, a)
	}
	e.sk.dotGLWETo(body, c, e.scratch)
	e.modulus.addScaledTo(body, m, f)
	for i := range body {
		body[i] = e.modulus.Add(body[i], e.modulus.ReduceInt(e.rng.noise(e.sk.params.glweNoise())))
	}
}

// glev makes c an encryption of m·f.
func (e *encryptor) glev(c GLev, m Element, f Poly) {
	for level, weight := range e.weights {
		e.glwe(c[level], e.modulus.Mul(m, weight), f)
	}
}

// ggsw stores an encryption of m in flat.
func (e *encryptor) ggsw(flat []Element, m Element) {
	p := e.sk.params
	for i := range p.GLWEDim() {
		e.glev(p.viewRow(flat, i), e.modulus.Sub(Element{}, m), block(e.sk.glweKey(), i, p.Degree()))
	}
	e.glev(p.viewRow(flat, p.GLWEDim()), m, e.one)
}
