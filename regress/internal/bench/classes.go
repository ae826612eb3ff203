package bench

import (
	"math"
	"math/bits"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/tfhe/classes"
	"github.com/toroid-hdl/toroid/refmodel"
)

// Operands covers the pairs of classes of in_a_i and in_b_i, and passes each pair on to f.
func (w *Watcher) Operands(bins []coverage.Bin, f func(a, b uint64)) {
	a, b := w.Signal("in_a_i"), w.Signal("in_b_i")
	pairs := classes.Operands(w.Watcher, bins)
	w.OnElements(func() {
		pairs.Sample(a.Uint(), b.Uint())
		f(a.Uint(), b.Uint())
	})
}

// Modulus returns that of the unit's words, by its parameter Native.
func (w *Watcher) Modulus() refmodel.Modulus { return refmodel.Modulus(Stated(w.Sim, "Native")) }

// Moduli covers both.
func (w *Watcher) Moduli() { w.Parameter("Native", coverage.Enum("q", "2^64")...) }

// CoversWords covers the low word of each of some inputs, where the unit's modulus is 2^64.
func (w *Watcher) CoversWords(inputs ...string) {
	w.native = w.Modulus() == refmodel.Native
	for _, name := range inputs {
		if point, signal := classes.Words(w.Watcher, "native "+name), w.Signal(name); w.native {
			w.OnBeat("in", func() { point.Sample(signal.Words(nil)[0]) })
		}
	}
}

// OnElements calls f as each beat of "in" moves, unless [Watcher.CoversWords] has taken those for words.
func (w *Watcher) OnElements(f func()) {
	if !w.native {
		w.OnBeat("in", f)
	}
}

// Fold returns the sum that a reduction of hi·2^64 + lo must correct by at most
// one q. Its value is upper·2^64 + sum, where upper is -1, 0 or 1.
func Fold(hi, lo uint64) (upper int, sum uint64) {
	sum, carry := bits.Add64(lo, uint64(uint32(hi))*(1<<32-1), 0)
	sum, borrow := bits.Sub64(sum, hi>>32, 0)
	return int(carry) - int(borrow), sum
}

// PolyBeats returns the beats in a polynomial.
func (w *Watcher) PolyBeats() int { return Stated(w.Sim, "N") / Stated(w.Sim, "T") }

// GLWEBeats returns the beats in a GLWE ciphertext.
func (w *Watcher) GLWEBeats() int { return (Stated(w.Sim, "K") + 1) * w.PolyBeats() }

// Polynomials covers the lanes, and the contents and timing of the polynomials that come in.
func (w *Watcher) Polynomials() {
	w.Parameter("T", coverage.Value("2", 2), coverage.Value("4", 4), coverage.Range("8 or more", 8, 32))
	content := classes.Polynomial(w.Watcher)
	timing := w.Cases("timing", "straight after the last", "with a gap inside", "two beats long")
	data, beats := w.Signal("in_data_i"), w.PolyBeats()
	var (
		words, beat []uint64
		first, last uint64 // the cycles of its first beat, and of the last one's last
	)
	w.OnReset(func() { words = words[:0] })
	w.OnBeat("in", func() {
		if len(words) == 0 {
			first = w.Cycle()
		}
		beat = data.Words(beat)
		words = append(words, beat...)
	})
	w.OnItem("in", beats, func() {
		content(words)
		timing(first == last+1, w.Cycle()-first >= uint64(beats), beats == 2)
		words, last = words[:0], w.Cycle()
	})
}

// Transform covers the two architectures of the transform.
func (w *Watcher) Transform() { w.Parameter("ShiftNtt", coverage.Enum("multipliers", "shifts")...) }

// Rotations adds the classes of an exponent of X, and returns their sampler.
func (w *Watcher) Rotations() func(amount uint64) {
	n, beats := w.Signal("N").Uint(), uint64(w.PolyBeats())
	ends := classes.Amount(w.Watcher, n)
	moves := w.Cross("rotation",
		w.Point("sign", coverage.Enum("below N", "from N")...),
		w.Point("lanes", coverage.Value("stay", 0), coverage.Range("turn", 1, math.MaxUint64)),
		w.Point("beats", coverage.Value("stay", 0), coverage.Range("shift", 1, math.MaxUint64)))
	return func(a uint64) {
		ends(a)
		moves.Sample(a/n, a%n/beats, a%beats)
	}
}

// Indices adds the classes of a [Choice] of samples, and returns their sampler.
func (w *Watcher) Indices() func(choice uint64) {
	n := w.Signal("N").Uint()
	first := classes.Index(w.Watcher, n, uint64(w.PolyBeats()))
	several := w.Cases("samples", "one", "two", "eight", "a stride of 0", "past N", "past 2N")
	return func(choice uint64) {
		index, stride, further := choice%(2*n), choice/(2*n)%n, choice/(2*n*n)
		last := index + further*stride
		first(index)
		several(further == 0, further == 1, further == 7, further > 0 && stride == 0, index < n && last >= n, last >= 2*n)
	}
}

// Shape covers the sizes of a ciphertext and of the gadget.
func (w *Watcher) Shape() {
	w.Parameter("K", coverage.Value("1", 1), coverage.Range("2 or more", 2, math.MaxUint64))
	w.Parameter("Levels", coverage.Value("1", 1), coverage.Value("2", 2), coverage.Range("3 or more", 3, math.MaxUint64))
}

// BatchSizes adds a point of the sizes of batches, and returns it with what to sample for a size.
func (w *Watcher) BatchSizes() (*coverage.Point, func(size int) uint64) {
	full := Stated(w.Sim, "Batch")
	p := w.Point("batch", coverage.Value("one", 1), coverage.Value("partial", 2), coverage.Value("full", 3), coverage.Value("too large", 4).Illegal())
	return p, func(size int) uint64 {
		if size >= full {
			return uint64(min(3+size-full, 4))
		}
		return uint64(min(size, 2))
	}
}
