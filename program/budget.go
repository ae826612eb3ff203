package program

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/toroid-hdl/toroid/program/internal/noise"
	"github.com/toroid-hdl/toroid/program/internal/syntax"
	"github.com/toroid-hdl/toroid/refmodel"
)

// Log2FailureLimit is the base-2 logarithm of the highest failure probability
// that [Assemble] accepts for a bootstrap, or for the decryption of an output.
const Log2FailureLimit = -40

// ErrNoisy is in the error of a program that passes [Log2FailureLimit].
var ErrNoisy = errors.New("too much noise")

// A Risk is the probability that noise changes a message at one place in a program.
type Risk struct {
	// Log2Failure is the probability's base-2 logarithm: −Inf if there is no noise.
	Log2Failure float64
	// Line is that of the pbs, or else the line that gave the output its value.
	Line   int
	column int
	// Output is the name of the output whose decryption is meant, or "" for a pbs.
	Output string
}

// String gives the probability and the place.
func (r Risk) String() string {
	if r.Output != "" {
		return fmt.Sprintf("%s, in decrypting %q of line %d", probability(r.Log2Failure), r.Output, r.Line)
	}
	return fmt.Sprintf("%s, in the pbs of line %d", probability(r.Log2Failure), r.Line)
}

// probability rounds up, so that what passes the limit never reads as the limit.
func probability(log2 float64) string {
	switch {
	case math.IsInf(log2, -1):
		return "0"
	case log2 < -1000:
		return "below 2^-1000"
	case log2 > -0.1:
		return "about 1"
	}
	return fmt.Sprintf("2^%.1f", math.Ceil(10*log2)/10)
}

func (r Risk) check() error {
	if r.Log2Failure <= Log2FailureLimit {
		return nil
	}
	return syntax.Pos{Line: r.Line, Column: r.column}.Errorf("%w: the failure probability is %v, and the limit is 2^%d", ErrNoisy, r, Log2FailureLimit)
}

// A budget is what a program's noise comes to.
type budget struct {
	worst       Risk
	steps       []stepNoise
	resultNotes refmodel.FileNotes
}

type stepNoise struct {
	line        int
	variance    float64 // of the result
	log2Failure float64 // of a pbs
}

func (b *budget) note(r Risk) {
	if b.worst.Line == 0 || r.Log2Failure > b.worst.Log2Failure {
		b.worst = r
	}
}

// trackNoise follows the noise from inputs that have the given notes.
func (d *dataflow) trackNoise(inputs refmodel.FileNotes) budget {
	b, ledger := budget{}, noise.Ledger{Modulus: d.params.Modulus()}
	p, sums, reads := d.params, d.inputNoise(&ledger, inputs), map[*value]int{}
	for _, s := range d.steps {
		x, result := sums[s.operands[0]], stepNoise{line: s.at.Line}
		switch s.op {
		case PBS:
			result.log2Failure = math.Inf(-1)
			for j, out := range s.outs {
				result.log2Failure = max(result.log2Failure, lookupFailure(p, ledger.Variance(x), s.index+j*s.stride))
				sums[out] = ledger.Source(p.BlindRotateVariance(), fmt.Sprint(s.op, s.key, s.table.upToRotation()), x)
			}
			b.note(Risk{result.log2Failure, s.at.Line, s.at.Column, ""})
		case KS:
			sums[s.outs[0]] = ledger.MulAdd(refmodel.Reduce(1), x, ledger.Source(p.KeySwitchVariance(), fmt.Sprint(s.op, s.key), x))
		default:
			sums[s.outs[0]] = ledger.MulAdd(s.factor, x, sums[s.operands[1]])
		}
		result.variance = ledger.Variance(sums[s.outs[0]])
		b.steps = append(b.steps, result)
		for _, v := range s.finishes(reads) {
			delete(sums, v)
		}
	}
	var outputs []noise.Sum
	for _, o := range d.outputs {
		variance, at := ledger.Variance(sums[o.value]), o.value.name
		b.note(Risk{p.Log2Failure(variance), at.Line, at.Column, at.Text})
		b.resultNotes.Variance = max(b.resultNotes.Variance, min(variance, 1))
		outputs = append(outputs, sums[o.value])
	}
	b.resultNotes.Correlated = noise.Correlated(outputs)
	return b
}

func (d *dataflow) inputNoise(ledger *noise.Ledger, notes refmodel.FileNotes) map[*value]noise.Sum {
	variance := notes.Variance
	if variance == 0 {
		if variance = d.params.FreshVariance(); d.inputDim.root().wide {
			variance = d.params.BlindRotateVariance()
		}
	}
	sums := map[*value]noise.Sum{}
	for i, v := range d.inputs {
		if notes.Correlated {
			i = 0
		}
		sums[v] = ledger.Source(variance, fmt.Sprint("input ", i), noise.Sum{})
	}
	return sums
}

// lookupFailure returns the logarithm of the probability that a bootstrap reads
// the wrong entry. An index that is not a multiple of N/p moves the input off
// the centre of its box, towards one edge and away from the other.
func lookupFailure(p refmodel.Params, variance float64, index int) float64 {
	variance += p.ModSwitchVariance()
	box := p.Degree() / p.Messages()
	shift := 2 * float64(min(index%box, box-index%box)) / float64(box)
	near, far := p.Log2Failure(variance/((1-shift)*(1-shift))), p.Log2Failure(variance/((1+shift)*(1+shift)))
	return near + math.Log2((1+math.Exp2(far-near))/2)
}

// upToRotation drops the zeros at both ends. Tables that are then equal are
// rotations of each other, and give coefficients of one noise polynomial.
func (t *table) upToRotation() []int {
	first, end := slices.IndexFunc(t.messages, func(m int) bool { return m != 0 }), len(t.messages)
	if first < 0 {
		return nil
	}
	for t.messages[end-1] == 0 {
		end--
	}
	return t.messages[first:end]
}
