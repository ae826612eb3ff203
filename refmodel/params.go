package refmodel

import (
	"cmp"
	"errors"
	"fmt"
)

// An Order says where a blind-rotation step multiplies by X^ã − 1. The two
// orders decrypt alike and share keys, but their results differ bit for bit.
type Order int

const (
	// RotateFirst is acc += ((X^ã − 1)·acc) ⊡ BSK_i.
	RotateFirst Order = iota + 1
	// RotateLast is acc += (X^ã − 1)·(acc ⊡ BSK_i). It has twice the noise
	// variance of RotateFirst.
	RotateLast
)

// String returns "rotate-first" or "rotate-last".
func (o Order) String() string {
	switch o {
	case RotateFirst:
		return "rotate-first"
	case RotateLast:
		return "rotate-last"
	}
	return fmt.Sprintf("Order(%d)", int(o))
}

const (
	maxLWEDim   = 16384
	maxGLWEDim  = 16
	maxKeyWords = 1 << 29
)

// A ParamsLiteral describes a parameter set for [NewParams]. Every field up to
// Order must be set, but for a sigma that TUniform noise replaces.
type ParamsLiteral struct {
	// LWEDim is n, from 1 to 16384. It must differ from k·N, so that a
	// ciphertext's length tells which key it is under.
	LWEDim int
	// GLWEDim is k, from 1 to 16.
	GLWEDim int
	// Degree is N, a power of two from 4 to 16384.
	Degree int
	// BaseLog and Levels are the bootstrapping key's gadget: see [NewGadget].
	BaseLog, Levels int
	// SwitchBaseLog and SwitchLevels are the key-switching key's gadget.
	SwitchBaseLog, SwitchLevels int
	// LWESigma and GLWESigma are the standard deviations of fresh noise, as
	// fractions of Q, from 2^−62 to 2^−5.
	LWESigma, GLWESigma float64
	// Messages is p, the number of messages: a power of two from 2 to N/2.
	Messages int
	// Order is the order of a blind-rotation step.
	Order Order
	// Modulus is that of the ciphertexts.
	Modulus Modulus
	// CentredSwitch chooses the centred [Params.ModSwitch]. It needs the modulus Native.
	CentredSwitch bool
	// LWETUniform and GLWETUniform are 0 for Gaussian noise. With b from 2 to 59, noise is
	// uniform from −2^b to 2^b, with half the weight at those two ends.
	LWETUniform, GLWETUniform int
}

// Params is a validated, read-only parameter set. Two are == when their
// literals are. The zero value is no set, and is an error wherever one can be
// returned.
type Params struct {
	lit                  ParamsLiteral
	ring                 *Ring
	gadget, switchGadget Gadget
}

// NewParams checks lit against the limits on its fields, and that neither
// evaluation key exceeds 2^29 words (4 GiB). It does not judge security, nor
// whether the noise leaves messages readable.
func NewParams(lit ParamsLiteral) (Params, error) {
	p, err := validate(lit)
	if err != nil {
		return Params{}, fmt.Errorf("invalid parameters: %w", err)
	}
	return p, nil
}

func validate(lit ParamsLiteral) (p Params, err error) {
	if err := cmp.Or(
		checkRange("LWEDim (n)", lit.LWEDim, 1, maxLWEDim),
		checkRange("GLWEDim (k)", lit.GLWEDim, 1, maxGLWEDim),
		checkPowerOfTwo("Degree (N)", lit.Degree, 4, maxDegree),
		checkPowerOfTwo("Messages (p)", lit.Messages, 2, lit.Degree/2),
		distribution{lit.LWESigma, lit.LWETUniform}.check("LWE"),
		distribution{lit.GLWESigma, lit.GLWETUniform}.check("GLWE"),
	); err != nil {
		return p, err
	}
	if lit.Order != RotateFirst && lit.Order != RotateLast {
		return p, fmt.Errorf("the Order is %d, want RotateFirst or RotateLast", lit.Order)
	}
	if lit.Modulus != Prime && lit.Modulus != Native {
		return p, fmt.Errorf("the Modulus is %d, want Prime or Native", lit.Modulus)
	}
	if lit.CentredSwitch && lit.Modulus != Native {
		return p, errors.New("the centred modulus switch needs the modulus 2^64")
	}
	p.lit = lit
	if p.LWEDim() == p.ExtractedDim() {
		return p, fmt.Errorf("LWEDim (n) and k·N are both %d: they must differ, so that a ciphertext's length tells its key", lit.LWEDim)
	}
	if p.gadget, err = NewGadget(lit.BaseLog, lit.Levels); err != nil {
		return p, fmt.Errorf("BaseLog and Levels: %w", err)
	}
	if p.switchGadget, err = NewGadget(lit.SwitchBaseLog, lit.SwitchLevels); err != nil {
		return p, fmt.Errorf("SwitchBaseLog and SwitchLevels: %w", err)
	}
	if err := cmp.Or(
		checkRange("the bootstrapping key's size in words", p.bootstrapKeySize(), 1, maxKeyWords),
		checkRange("the key-switching key's size in words", p.switchKeySize(), 1, maxKeyWords),
	); err != nil {
		return p, err
	}
	p.gadget, p.switchGadget = p.gadget.For(lit.Modulus), p.switchGadget.For(lit.Modulus)
	p.ring, err = NewRing(lit.Degree)
	return p, err
}

// With returns the set that edit makes of a copy of p's literal, validated by
// [NewParams].
func (p Params) With(edit func(*ParamsLiteral)) (Params, error) {
	edit(&p.lit)
	return NewParams(p.lit)
}

// Literal returns a copy of the description that p was made from.
func (p Params) Literal() ParamsLiteral { return p.lit }

// LWEDim returns n, the dimension of a bootstrap's input.
func (p Params) LWEDim() int { return p.lit.LWEDim }

// ExtractedDim returns k·N, the dimension of a bootstrap's output.
func (p Params) ExtractedDim() int { return p.lit.GLWEDim * p.lit.Degree }

// GLWEDim returns k, the number of polynomials in a GLWE ciphertext's mask.
func (p Params) GLWEDim() int { return p.lit.GLWEDim }

// Degree returns N, the number of coefficients in a polynomial.
func (p Params) Degree() int { return p.lit.Degree }

// Messages returns p, the number of messages.
func (p Params) Messages() int { return p.lit.Messages }

// Order returns the order of a blind-rotation step.
func (p Params) Order() Order { return p.lit.Order }

// Modulus returns that of the ciphertexts.
func (p Params) Modulus() Modulus { return p.lit.Modulus }

// Ring returns the ring of degree N.
func (p Params) Ring() *Ring { return p.ring }

// Gadget returns the gadget of the bootstrapping key.
func (p Params) Gadget() Gadget { return p.gadget }

// SwitchGadget returns the gadget of the key-switching key.
func (p Params) SwitchGadget() Gadget { return p.switchGadget }

// String returns a named set's name, or all the values of a custom set.
func (p Params) String() string {
	if name := p.Name(); name != customName {
		return name
	}
	var native string
	if p.Modulus() == Native {
		if native = " modulo 2^64"; p.lit.CentredSwitch {
			native += " centred"
		}
	}
	return fmt.Sprintf("%s(n=%d k=%d N=%d gadget=%v switch=%v σLWE=%v σGLWE=%v p=%d %v%s)",
		customName, p.LWEDim(), p.GLWEDim(), p.Degree(), p.gadget, p.switchGadget,
		p.lweNoise(), p.glweNoise(), p.Messages(), p.Order(), native)
}

// Sizes in words.

func (p Params) glweSize() int         { return (p.GLWEDim() + 1) * p.Degree() }
func (p Params) ggswSize() int         { return p.gadget.levels * (p.GLWEDim() + 1) * p.glweSize() }
func (p Params) bootstrapKeySize() int { return p.LWEDim() * p.ggswSize() }
func (p Params) switchKeySize() int {
	return p.ExtractedDim() * p.switchGadget.levels * (p.LWEDim() + 1)
}

// check rejects the zero Params.
func (p Params) check() error {
	if p.ring == nil {
		return errors.New("no parameter set: make one with NewParams or take a named one")
	}
	return nil
}

// checkMadeFor reports whether something made for the set other can be used
// with p. Only the order may differ, as no key depends on it.
func (p Params) checkMadeFor(what string, other Params) error {
	if other.ring == nil {
		return fmt.Errorf("%s is missing", what)
	}
	reordered := other.lit
	reordered.Order = p.lit.Order
	if reordered != p.lit {
		return fmt.Errorf("%s is for parameter set %v, want %v", what, other, p)
	}
	return nil
}
