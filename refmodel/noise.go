package refmodel

import "math"

// Variances are fractions of Q², and are averages over keys.

// FreshVariance returns the noise variance of a ciphertext from [SecretKey.Encrypt].
func (p Params) FreshVariance() float64 { return square(p.lit.LWESigma) }

// BlindRotateVariance returns the noise variance of a bootstrap's output, in
// p's [Order], for a noiseless table. It does not depend on the input's noise.
func (p Params) BlindRotateVariance() float64 {
	digits, rounding := p.gadget.variances()
	step := float64(p.glweSize())*digits*square(p.lit.GLWESigma) + (1+float64(p.ExtractedDim())/2)*rounding/2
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
	return (1 + float64(p.LWEDim())/2) / (12 * square(2*float64(p.Degree())))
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
