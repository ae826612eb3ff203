package noise

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/tb"
)

// ExternalProduct is the scoreboard of external products with one GGSW ciphertext. The inputs must have uniform
// masks, as real encryptions do. Their own noise does not count.
type ExternalProduct struct {
	board
	bit       int
	predicted prediction
}

// NewExternalProduct returns an empty scoreboard for products with key, which encrypts bit: 0 or 1.
// It makes its last checks when the test ends.
func NewExternalProduct(s *tb.Sim, secret refmodel.SecretKey, key refmodel.GGSW, bit int, options Options) *ExternalProduct {
	return newExternalProduct(s, secret, key, bit, options)
}

func newExternalProduct(t test, secret refmodel.SecretKey, key refmodel.GGSW, bit int, options Options) *ExternalProduct {
	b, p := &ExternalProduct{bit: bit}, secret.Params()
	b.init(t, secret, options, "external product")
	errs, err := keyErrors(secret, key, bit)
	if err != nil {
		t.Failf("the noise scoreboard of the %s: %v", b.options.Name, err)
	}
	model := newRotationModel(secret)
	b.predicted = model.predictProduct(p.Gadget(), errs, bit)
	// Half of a blind rotation's products are with this bit, and the others are taken as predicted.
	if b.repeats = float64(p.LWEDim()) / 2; model.rotateLast {
		b.repeats *= 2
	}
	b.others = p.KeySwitchVariance() + p.ModSwitchVariance() + b.repeats*model.predictProduct(p.Gadget(), errs, 1-bit).variance
	return b
}

// Check takes an input and its product. Each coefficient is a sample, and the tests allow for their correlation.
func (b *ExternalProduct) Check(input, output refmodel.GLWE) {
	want, err := b.secret.PhaseGLWE(input)
	if err != nil {
		b.require(fmt.Errorf("the input: %w", err))
	}
	if b.bit == 0 {
		clear(want)
	}
	got, err := b.secret.PhaseGLWE(output)
	b.require(err)
	b.measure(want, got, b.fingerprint(slices.Concat(input[:len(input)-1]...)), b.predicted)
}

// keyErrors returns the errors of a GGSW ciphertext as fractions of q, by row, level and coefficient.
func keyErrors(secret refmodel.SecretKey, key refmodel.GGSW, bit int) (errs [][][]float64, _ error) {
	p := secret.Params()
	if bit != 0 && bit != 1 {
		return nil, fmt.Errorf("the bit is %d, want 0 or 1", bit)
	}
	plain := make(refmodel.Poly, p.ExtractedDim()+p.Degree()) // what the rows encrypt, one after another
	for i, s := range secret.Words()[p.LWEDim():] {
		plain[i] = p.Modulus().ReduceInt(-int64(s) * int64(bit))
	}
	plain[p.ExtractedDim()] = refmodel.Reduce(uint64(bit))
	for i := range p.GLWEDim() + 1 {
		row, err := key.Row(i)
		if err != nil || key.Params().Gadget() != p.Gadget() {
			return nil, fmt.Errorf("the GGSW ciphertext does not fit parameter set %v", p)
		}
		errs = append(errs, make([][]float64, len(row)))
		for level, weight := range p.Gadget().Weights() {
			phase, err := secret.PhaseGLWE(row[level])
			if err != nil {
				return nil, fmt.Errorf("the GGSW ciphertext: %w", err)
			}
			for t, x := range phase {
				e := distance(p.Modulus(), x, p.Modulus().Mul(weight, plain[i*p.Degree()+t]))
				if square(e) > square(14)*keyVariance(p.GLWEVariance()) {
					return nil, fmt.Errorf("the GGSW ciphertext is no encryption of %d under the secret key", bit)
				}
				errs[i][level] = append(errs[i][level], e)
			}
		}
	}
	return errs, nil
}

// predictProduct takes the key's own errors, since one GGSW ciphertext has too few to be an average one.
// Its range runs between refmodel's digits and uniform ones from −B/2 to B/2 − 1.
func (m *rotationModel) predictProduct(g refmodel.Gadget, errs [][][]float64, bit int) (p prediction) {
	squares, products := digitMoments(g)
	spectrum, half, uniform := make([]float64, len(m.rounding)), float64(len(m.rounding)), 0.0
	for j := range spectrum {
		spectrum[j] = float64(bit) * m.rounding[j]
		uniform += spectrum[j] / half
		for _, row := range errs {
			var below complex128
			for level, polynomial := range row {
				var value complex128
				for t, e := range polynomial {
					value += m.power(j, t) * complex(e, 0)
				}
				power := real(value * cmplx.Conj(value))
				spectrum[j] += squares[level]*power + 2*products[max(level-1, 0)]*real(below*cmplx.Conj(value))
				uniform, below = uniform+(squares[0]-0.25)*power/half, value
			}
		}
		p.variance += spectrum[j] / half
	}

	// The mean of uniform digits, −1/2, adds a fixed polynomial: half of (1 + X + X² + ...) times the errors' sum.
	sums, running, fixed := make([]float64, 2*len(spectrum)), 0.0, 0.0
	for _, polynomial := range slices.Concat(errs...) {
		for t, e := range polynomial {
			sums[t], running = sums[t]+e, running-e/2
		}
	}
	for _, sum := range sums {
		running += sum
		fixed, p.offset = fixed+square(running)/(2*half), max(p.offset, math.Abs(running))
	}
	p.low, p.high, p.shape = min(p.variance, uniform), max(p.variance, uniform+fixed), m.shapeOf(spectrum, p.variance)
	return p
}
