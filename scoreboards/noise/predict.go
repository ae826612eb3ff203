package noise

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/toroid-hdl/toroid/refmodel"
)

// A prediction is for the errors of one output, under one secret key. They are
// sums of two kinds of term: a digit times an error of the evaluation key, and
// what a decomposition rounds away times a bit of the secret key.
type prediction struct {
	variance  float64 // of each error, with refmodel's digits and an average evaluation key
	low, high float64 // its range over evaluation keys and rules for digits
	offset    float64 // the most that their mean can be from 0
	shape
}

// A shape describes the correlation matrix of an output's errors.
type shape struct {
	trace   float64 // the number of errors
	squares float64 // the sum of its squared eigenvalues
	top     float64 // the largest eigenvalue
	total   float64 // the sum of its entries: the variance of the errors' sum
}

// alone is the shape of one error.
var alone = shape{1, 1, 1, 1}

// digitMoments returns, for each digit of a uniform word, its mean square and its mean product with the next digit.
// The tie-break of [refmodel.Gadget] sets them apart from those of uniform digits: a digit of ±B/2 takes the
// next one's sign, and what would be another such becomes 0.
func digitMoments(g refmodel.Gadget) (squares, products []float64) {
	base, tie := math.Ldexp(1, g.BaseLog()), 0.0 // tie is the probability that the last digit was ±B/2
	for range g.Levels() {
		squares = append(squares, (square(base)+2)/12-tie*base/4)
		tie = (1 - tie) / base
		products = append(products, tie*base*(base-2)/8)
	}
	if below := g.Levels() - 2; below >= 0 { // The top digit never has the other sign than the whole, so a carry only makes it larger.
		products[below] -= (base - 2) / 8
	}
	return squares, products
}

// digitPower returns the sum of the mean squares of a uniform word's digits, and what it is with uniform digits.
func digitPower(g refmodel.Gadget) (exact, textbook float64) {
	squares, _ := digitMoments(g)
	for _, s := range squares {
		exact, textbook = exact+s, textbook+squares[0]
	}
	return exact, textbook
}

// roundingVariance returns the variance of what a decomposition rounds away.
func roundingVariance(g refmodel.Gadget) float64 {
	return (math.Ldexp(1, -2*g.BaseLog()*g.Levels()) + 2*0x1p-128) / 12
}

// keyVariance returns the variance of a key's errors, which are rounded to integers.
func keyVariance(drawn float64) float64 { return drawn + 0x1p-128/12 }

// keyRange bounds the factor between one evaluation key's share of the variance
// and the prediction for it. That share is a weighted sum of the squares of the
// key's errors. No weight is over twice the mean, so half of them count.
func keyRange(g refmodel.Gadget, keyErrors int) (least, most float64) {
	exact, textbook := digitPower(g)
	x := surprise / (float64(keyErrors) / 2)
	return max(1-2*math.Sqrt(x), 0), (1 + 2*math.Sqrt(x) + 2*x) * textbook / exact
}

func predictSwitch(secret refmodel.SecretKey, key refmodel.SwitchKey) (prediction, error) {
	p := secret.Params()
	g, bits, words := p.SwitchGadget(), secret.Words()[p.LWEDim():], key.Words()
	if len(words) != len(bits)*g.Levels()*(p.LWEDim()+1) {
		return prediction{}, fmt.Errorf("the key-switching key has %d words, which does not fit parameter set %v", len(words), p)
	}
	var rounding, errorSum float64
	for _, bit := range bits {
		rounding += float64(bit) * roundingVariance(g)
		for _, weight := range g.Weights() {
			entry, _ := p.LWEFromWords(words[:p.LWEDim()+1]) // the length is right, and a key's words are reduced
			phase, _ := secret.Phase(entry)
			e := distance(p.Modulus(), phase, p.Modulus().Mul(weight, refmodel.Reduce(bit)))
			if square(e) > square(14)*keyVariance(p.FreshVariance()) {
				return prediction{}, errors.New("the key-switching key does not belong to the secret key")
			}
			errorSum, words = errorSum+e, words[p.LWEDim()+1:]
		}
	}
	power, _ := digitPower(g)
	fromKey := float64(len(bits)) * power * keyVariance(p.FreshVariance())
	least, most := keyRange(g, len(bits)*g.Levels())
	return prediction{
		variance: fromKey + rounding, low: least*fromKey + rounding, high: most*fromKey + rounding,
		offset: math.Abs(errorSum) / 2, // digits from −B/2 to B/2 − 1 have the mean −1/2
		shape:  alone,
	}, nil
}

// A tableKind says how random the accumulator is when a rotation starts.
type tableKind int

const (
	newTable   tableKind = iota // its mask is uniform
	usedTable                   // its mask was in an earlier output too
	plainTable                  // its mask is zero
)

// firstSteps bound the factors on the variance of the first two steps from a
// used or plain table. These steps have few possible inputs, so their errors do
// not average out over a test.
var firstSteps = []struct{ low, high float64 }{{0, 8}, {0.5, 1.5}}

// A rotationModel predicts the errors of an accumulator. Their covariance
// commutes with rotation, so its eigenvalues are the errors' power at the complex
// roots ω_j = e^(iπ(2j+1)/N) of X^N + 1. Conjugate roots agree, so j < N/2 will do.
type rotationModel struct {
	bits        []uint64     // the LWE key
	roots       []complex128 // e^(iπk/N), for k < 2N
	rotateLast  bool
	fromKey     float64   // the power that a step has from the key, at every root
	least, most float64   // see keyRange
	rounding    []float64 // the power that a step has from rounding, if its bit is 1
	bodyAlone   []float64 // the same with a zero mask
	offset      float64   // that of one step, with digits of mean −1/2
}

func newRotationModel(secret refmodel.SecretKey) rotationModel {
	p, words := secret.Params(), secret.Words()
	N, g, variance := p.Degree(), p.Gadget(), keyVariance(p.GLWEVariance())
	power, _ := digitPower(g)
	coefficients := (p.GLWEDim() + 1) * N
	m := rotationModel{
		bits: words[:p.LWEDim()], roots: make([]complex128, 2*N), rotateLast: p.Order() == refmodel.RotateLast,
		fromKey:   float64(coefficients) * power * variance,
		bodyAlone: slices.Repeat([]float64{roundingVariance(g)}, N/2),
		offset:    math.Sqrt(2*surprise*float64(coefficients*g.Levels())*variance) / 2,
	}
	m.least, m.most = keyRange(g, p.LWEDim()*coefficients*g.Levels())
	for k := range m.roots {
		m.roots[k] = cmplx.Rect(1, math.Pi*float64(k)/float64(N))
	}
	m.rounding = slices.Clone(m.bodyAlone)
	for polynomial := range slices.Chunk(words[p.LWEDim():], N) {
		for j := range m.rounding {
			var value complex128
			for k, bit := range polynomial {
				value += m.power(j, k) * complex(float64(bit), 0)
			}
			m.rounding[j] += square(cmplx.Abs(value)) * roundingVariance(g)
		}
	}
	return m
}

// power returns ω_j^k.
func (m *rotationModel) power(j, k int) complex128 { return m.roots[(2*j+1)*k&(len(m.roots)-1)] }

// gain returns what a step's rotation does to the power of its errors at ω_j.
func (m *rotationModel) gain(j, rotation int) float64 {
	if m.rotateLast {
		return 2 - 2*real(m.power(j, rotation)) // |ω^ã − 1|²
	}
	return 1
}

// predict is conditional on the rotations. Over all inputs the errors are a
// mixture of several variances, whose tails are heavier than a Gaussian's.
func (m *rotationModel) predict(rotations []int, table tableKind) prediction {
	var p prediction
	spectrum := make([]float64, len(m.rounding))
	half, steps, unturned := float64(len(spectrum)), 0, 0
	for i, rotation := range rotations {
		if rotation == 0 { // X^0 − 1 = 0, so the step does nothing
			continue
		}
		rounding := m.rounding
		if steps == 0 && table == plainTable {
			rounding = m.bodyAlone
		}
		var fromKey, rounded float64
		for j := range spectrum {
			gain := m.gain(j, rotation)
			k, r := gain*m.fromKey, gain*rounding[j]*float64(m.bits[i])
			spectrum[j], fromKey, rounded = spectrum[j]+k+r, fromKey+k/half, rounded+r/half
		}
		low, high := m.least*fromKey+rounded, m.most*fromKey+rounded
		if table != newTable && steps < len(firstSteps) {
			low, high = low*firstSteps[steps].low, high*firstSteps[steps].high
		}
		p.variance, p.low, p.high = p.variance+fromKey+rounded, p.low+low, p.high+high
		if m.bits[i] == 1 { // it turns the earlier steps' offsets at random
			unturned = 0
		}
		steps, unturned = steps+1, unturned+1
	}
	p.offset, p.shape = m.offset*math.Sqrt(float64(unturned)), m.shapeOf(spectrum, p.variance)
	return p
}

// shapeOf returns the shape of errors that have this power at each root, and so this variance.
func (m *rotationModel) shapeOf(spectrum []float64, variance float64) shape {
	s := shape{trace: float64(2 * len(spectrum))}
	for j, power := range spectrum {
		eigenvalue := power / variance
		s.squares, s.top = s.squares+2*square(eigenvalue), max(s.top, eigenvalue)
		s.total += 2 * eigenvalue * 2 / (1 - real(m.power(j, 1))) / s.trace // |Σ ω^k|² = 4/|1 − ω|²
	}
	return s
}
