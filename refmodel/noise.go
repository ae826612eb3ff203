package refmodel

import (
	"fmt"
	"math"
)

// Variances are fractions of the modulus squared, and are averages over keys.

// A distribution is that of fresh noise: TUniform(bound) or, if that is 0, a Gaussian.
type distribution struct {
	sigma float64
	bound int
}

func (p Params) lweNoise() distribution  { return distribution{p.lit.LWESigma, p.lit.LWETUniform} }
func (p Params) glweNoise() distribution { return distribution{p.lit.GLWESigma, p.lit.GLWETUniform} }

func (d distribution) variance() float64 {
	if d.bound != 0 {
		return (math.Ldexp(1, 2*d.bound+1) + 1) / 6 * 0x1p-128
	}
	return square(d.sigma)
}

func (d distribution) String() string {
	if d.bound != 0 {
		return fmt.Sprintf("TUniform(%d)", d.bound)
	}
	return fmt.Sprint(d.sigma)
}

// check takes the name that the distribution's two fields begin with.
func (d distribution) check(name string) error {
	switch {
	case d.bound != 0 && d.sigma != 0:
		return fmt.Errorf("%sSigma and %[1]sTUniform are both set, want one", name)
	case d.bound != 0:
		return checkRange(name+"TUniform", d.bound, 2, 59)
	case d.sigma >= 0x1p-62 && d.sigma <= 0x1p-5: // false for NaN
		return nil
	}
	return fmt.Errorf("%sSigma is %g, want a fraction of q from 2^-62 to 2^-5", name, d.sigma)
}

// FreshVariance returns the noise variance of a ciphertext from [SecretKey.Encrypt].
func (p Params) FreshVariance() float64 { return p.lweNoise().variance() }

// GLWEVariance returns the noise variance of a new encryption under the GLWE key.
func (p Params) GLWEVariance() float64 { return p.glweNoise().variance() }

// BlindRotateVariance returns the noise variance of a bootstrap's output, in
// p's [Order], for a noiseless table. It does not depend on the input's noise.
func (p Params) BlindRotateVariance() float64 {
	digits, rounding := p.gadget.variances()
	words, scaling := 1+float64(p.ExtractedDim())/2, 0.0 // the words that a phase adds up
	if p.Modulus() == Native {                           // The key is rounded on its way into the field, and the product on its way out.
		scaling = words * 0x1p-128 / 12
	}
	step := float64(p.glweSize())*digits*(p.GLWEVariance()+scaling) + scaling + words*rounding/2
	if p.Order() == RotateLast {
		step *= 2
	}
	return float64(p.LWEDim()) * step
}

// KeySwitchVariance returns the variance that a key switch adds to its input's.
func (p Params) KeySwitchVariance() float64 {
	digits, rounding := p.switchGadget.variances()
	return float64(p.ExtractedDim()) * (digits*p.FreshVariance() + rounding/2)
}

// ModSwitchVariance returns the variance that a bootstrap adds to its input's
// when it rounds the input to modulus 2N, before it picks a table entry.
func (p Params) ModSwitchVariance() float64 {
	words := float64(p.LWEDim()) / 2
	if p.lit.CentredSwitch {
		words /= 2
	}
	return (1 + words) / (12 * square(2*float64(p.Degree())))
}

// Log2Failure returns the base-2 logarithm of the probability that Gaussian
// noise of the given variance passes ±1/(4p), and so changes the message. It
// is −Inf for a variance of 0. For a bootstrap, add [Params.ModSwitchVariance]
// to the input's variance.
func (p Params) Log2Failure(variance float64) float64 {
	x := 1 / (4 * float64(p.Messages()) * math.Sqrt(2*variance))
	if x < 25 {
		return math.Log2(math.Erfc(x))
	}
	// Erfc underflows near 27: take the start of its asymptotic series.
	return (-x*x - math.Log(x*math.SqrtPi) + math.Log1p(-1/(2*x*x))) / math.Ln2
}

// variances returns, for a uniform input, the sum of the digits' variances, and
// the variance of what rounding drops as a fraction of Q².
func (g Gadget) variances() (digits, rounding float64) {
	return float64(g.levels) * (math.Ldexp(1, 2*g.BaseLog()) + 2) / 12, math.Ldexp(1, -2*g.BaseLog()*g.levels) / 12
}

func square(x float64) float64 { return x * x }
