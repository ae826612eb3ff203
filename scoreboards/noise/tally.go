package noise

import (
	"fmt"
	"math"

	"github.com/toroid-hdl/toroid/tb"
)

// The limits are Chernoff bounds, which hold for sums of independent terms whose
// tails are no heavier than Gaussian. A right design can pass a limit in ten
// ways, each with a probability below e^−surprise: on either side of the key's
// power, its offset, the mean, the variance and the largest error.
const (
	surprise = 11 * math.Ln10
	miss     = 6 * math.Ln10 // likewise, for a design with twice the allowed variance to pass
	vaguest  = 2             // the most that a prediction's high may be, over its variance

	bins = 48
	span = 6.0
)

// A tally sums errors, each divided by its predicted standard deviation.
type tally struct {
	count           int
	sum, sumSquares float64
	histogram       [bins]int

	variance float64 // the sum of the predictions, as fractions of q²
	largest  float64 // error, as a fraction of q
	outlier  float64 // the largest error beyond its offset, over its highest standard deviation
	offset   float64

	// The errors' covariance as predicted, at the ends of the predictions' ranges, and with the allowance.
	predicted, low, high, allowed shape
}

// add joins an independent output, whose covariance is other times scale.
func (s *shape) add(other shape, scale float64) {
	s.trace += scale * other.trace
	s.squares += square(scale) * other.squares
	s.top = max(s.top, scale*other.top)
	s.total += scale * other.total
}

// most bounds the sum of squared errors from above (Hsu, Kakade and Zhang's bound on a quadratic form).
func (s shape) most() float64 { return s.trace + 2*math.Sqrt(surprise*s.squares) + 2*surprise*s.top }

// least bounds the sum of squares about the errors' own mean from below, but for
// a probability of e^−rarity. A square is never negative, and its mean square is
// at most 3σ⁴.
func (s shape) least(rarity float64, count int) float64 {
	return max(s.trace-math.Sqrt(6*rarity*s.squares)-2*rarity*s.total/float64(count), 0)
}

func (t *tally) add(errs []float64, p prediction, allowance float64) {
	sigma := math.Sqrt(p.variance)
	for _, e := range errs {
		z := e / sigma
		t.count, t.sum, t.sumSquares = t.count+1, t.sum+z, t.sumSquares+square(z)
		t.histogram[int(min(max((z+span)/(2*span)*bins, 0), bins-1))]++
		t.largest = max(t.largest, math.Abs(e))
		t.outlier = max(t.outlier, (math.Abs(e)-p.offset)/math.Sqrt(p.high+allowance))
	}
	t.variance += p.trace * p.variance
	t.offset += p.trace * p.offset / sigma
	t.predicted.add(p.shape, 1)
	t.low.add(p.shape, p.low/p.variance)
	t.high.add(p.shape, p.high/p.variance)
	t.allowed.add(p.shape, (p.high+allowance)/p.variance)
}

func (t *tally) enough() bool {
	return t.count > 0 && 2*t.allowed.least(miss, t.count) > t.allowed.most()
}

// summary gives the figures in fractions of q, for an output of the mean predicted variance.
func (t *tally) summary() tb.Noise {
	n := float64(t.count)
	sigma := math.Sqrt(t.variance / n)
	return tb.Noise{
		Samples: t.count, Independent: int(math.Round(square(n) / t.predicted.squares)),
		Mean:           sigma * t.sum / n,
		MeanLimit:      sigma * (t.offset + math.Sqrt(2*surprise*t.allowed.total)) / n,
		Sigma:          sigma * math.Sqrt(max(t.sumSquares/n-square(t.sum/n), 0)),
		PredictedSigma: sigma,
		SigmaLow:       sigma * math.Sqrt(t.low.least(surprise, t.count)/n),
		SigmaHigh:      sigma * math.Sqrt(t.allowed.most()/n),
		Largest:        t.largest, Span: span, Histogram: t.histogram[:],
	}
}

// objection returns "" if the summary passes, and otherwise what follows "the noise of X".
func (t *tally) objection(s tb.Noise) string {
	spread := fmt.Sprintf("\nwant σ from %.3g to %.3g, with %.3g predicted\ngot  σ = %.3g, %.2f times the prediction",
		s.SigmaLow, s.SigmaHigh, s.PredictedSigma, s.Sigma, s.Sigma/s.PredictedSigma)
	outlierLimit := math.Sqrt(2 * (surprise + math.Log(float64(t.count))))
	switch {
	case s.Sigma > s.SigmaHigh:
		return "is too large" + spread
	case math.Abs(s.Mean) > s.MeanLimit:
		return fmt.Sprintf("is biased\nwant a mean within ±%.3g\ngot  %.3g, with σ = %.3g", s.MeanLimit, s.Mean, s.Sigma)
	case t.outlier > outlierLimit:
		return fmt.Sprintf("has an outlier\nwant every error within %.1f σ\ngot  one of %.1f σ", outlierLimit, t.outlier)
	case s.Sigma < s.SigmaLow:
		return "is too small: check the parameter set, its order, and that the keys and inputs are real encryptions" + spread
	case !t.enough():
		return fmt.Sprintf("has too few samples to show a doubled variance\nwant about 1,000 independent samples, or until Enough is true\ngot  %d", s.Independent)
	case t.high.trace > vaguest*t.predicted.trace:
		return fmt.Sprintf("cannot be predicted closely enough: use a larger parameter set, or a newly encrypted table for each input\n"+
			"want a variance known within a factor of %d\ngot  %.1f", vaguest, t.high.trace/t.predicted.trace)
	}
	return ""
}
