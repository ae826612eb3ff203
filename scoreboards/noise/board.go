// Package noise judges TFHE hardware by decryption and noise alone, so it
// serves designs that are not bit-identical to package refmodel.
//
// A scoreboard takes each output with the operands that it came from. With the
// secret key it finds the output's error: its phase, less the phase that exact
// arithmetic would give. An error that changes the message fails the test at
// once. When the test ends, the errors' mean, variance and largest value must
// fit the prediction for that key, and there must be enough of them to tell.
//
// A right design fails one scoreboard with a probability below 10^-10, and so a
// run of up to 10,000 scoreboards with one below 10^-6. docs/noise.md has the
// method and its assumptions.
package noise

import (
	"cmp"
	"fmt"
	"math"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/tb"
)

// Options shape a scoreboard. The zero value is usable.
type Options struct {
	// Name is what the noise is called in messages and reports. The default is
	// "blind rotation", "external product" or "key switch".
	Name string
	// Allowance is the variance, as a fraction of q², that the design may add to
	// each output beyond the prediction, as a floating-point FFT does.
	Allowance float64
}

// A test is what a scoreboard needs of a [tb.Sim].
type test interface {
	Failf(format string, args ...any)
	Checked(n int)
	AtVerdict(check func())
	RecordNoise(tb.Noise)
}

// board is the logic of every scoreboard.
type board struct {
	test    test
	secret  refmodel.SecretKey
	options Options
	others  float64 // the variance that the other stages add on the way into the next bootstrap
	repeats float64 // how many times this stage adds its own

	concluded bool
	outputs   int
	sources   map[uint64]bool // the fingerprints of the inputs so far
	tally     tally
}

func (b *board) init(t test, secret refmodel.SecretKey, options Options, name string) {
	options.Name = cmp.Or(options.Name, name)
	b.test, b.secret, b.options, b.sources, b.repeats = t, secret, options, map[uint64]bool{}, 1
	if secret.Params() == (refmodel.Params{}) {
		t.Failf("the noise scoreboard of the %s has no secret key", options.Name)
	}
	if !(options.Allowance >= 0 && options.Allowance <= 1) {
		t.Failf("the noise scoreboard of the %s has an Allowance of %g: want a fraction of q² from 0 to 1", options.Name, options.Allowance)
	}
	t.AtVerdict(b.conclude)
}

// require fails the test on an error in an output or its operands.
func (b *board) require(err error) {
	if err != nil {
		b.test.Failf("%s, output %d: %v", b.options.Name, b.outputs, err)
	}
}

// phase returns the phase of a ciphertext that must have the given dimension.
func (b *board) phase(what string, c refmodel.LWE, dim int) refmodel.Element {
	if c.Dim() != dim {
		b.require(fmt.Errorf("the %s has %d words, want %d", what, len(c), dim+1))
	}
	phase, err := b.secret.Phase(c)
	b.require(err)
	return phase
}

// measure takes the phases of one output. Outputs of one source have related
// errors, so only the first of them is a sample.
func (b *board) measure(want, got []refmodel.Element, source uint64, p prediction) {
	params, errs := b.secret.Params(), make([]float64, len(want))
	for i := range want {
		if errs[i] = distance(params.Modulus(), got[i], want[i]); math.Abs(errs[i]) >= margin(params) {
			place := ""
			if len(want) > 1 {
				place = fmt.Sprintf(", coefficient %d", i)
			}
			b.test.Failf("%s, output %d%s decrypts wrongly\nwant message %d, phase %v\ngot  message %d, phase %v",
				b.options.Name, b.outputs, place, params.Decode(want[i]), want[i], params.Decode(got[i]), got[i])
		}
	}
	if b.outputs++; b.concluded { // Another of the last checks gave it.
		b.concluded = false
		b.test.AtVerdict(b.conclude)
	}
	b.test.Checked(1)
	if !b.sources[source] && p.variance > 0 {
		b.sources[source] = true
		b.tally.add(errs, p, b.options.Allowance)
	}
}

// Enough reports whether the outputs so far would show a design with twice the
// variance that is allowed. That takes about 1,000 LWE outputs, or fewer
// accumulators. A test that ends with too few fails.
func (b *board) Enough() bool { return b.tally.enough() }

func (b *board) conclude() {
	b.concluded = true
	if b.tally.count == 0 {
		b.test.Failf("the noise scoreboard of the %s has no samples, so it has checked nothing", b.options.Name)
	}
	record := b.tally.summary()
	objection := b.tally.objection(record)
	record.Name, record.Passed = b.options.Name, objection == ""
	record.Log2Failure, record.PredictedLog2Failure = b.log2Failure(record.Mean, record.Sigma), b.log2Failure(0, record.PredictedSigma)
	b.test.RecordNoise(record)
	if !record.Passed {
		b.test.Failf("the noise of the %s %s\nall %d outputs decrypt right; a bootstrap would fail with probability 2^%.0f, against 2^%.0f predicted",
			record.Name, objection, b.outputs, record.Log2Failure, record.PredictedLog2Failure)
	}
	b.test.Checked(1)
}

// log2Failure is for a bootstrap of a bootstrapped and key-switched ciphertext. It counts the mean against both margins.
func (b *board) log2Failure(mean, sigma float64) float64 {
	p := b.secret.Params()
	left := max(1-math.Abs(mean)/margin(p), 0)
	return p.Log2Failure((b.repeats*square(sigma) + b.others) / square(left))
}

// margin returns the error at which a message changes.
func margin(p refmodel.Params) float64 { return 1 / float64(4*p.Messages()) }

// distance returns x − y as a fraction of the modulus, from −1/2 to 1/2.
func distance(m refmodel.Modulus, x, y refmodel.Element) float64 {
	return float64(m.Int64(m.Sub(x, y))) / float64(refmodel.Q) // which differs from 2^64 by a part in 2^32
}

// fingerprint is the same for masks that differ only in the order and signs of
// their words, as the rotations and extractions of one ciphertext do.
func (b *board) fingerprint(mask []refmodel.Element) uint64 {
	m, sum := b.secret.Params().Modulus(), refmodel.Element{}
	for _, a := range mask {
		sum = m.Add(sum, m.Mul(a, a))
	}
	return sum.Uint64()
}

func square(x float64) float64 { return x * x }
