package vip

import (
	"fmt"

	"github.com/toroid-hdl/toroid/internal/tfhe/classes"
	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	engine "github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
)

// Decomposition is the suite of the signed gadget decomposition. The input is one element, and the output is its
// digits, the least significant first. They must be those of [refmodel.Gadget.Decompose], unless AnyTies is set.
type Decomposition struct {
	Wiring
	// Results is Signed for digits in two's complement, whose bits are then the Width of Out.
	Results Form
	// BaseLog and Levels are the gadget's, whose base B is 2^BaseLog. Their product is at most 63.
	BaseLog, Levels int
	// AnyTies accepts any digits from −B/2 to B/2 whose weighted sum is within half the least weight of the input, modulo q.
	AnyTies bool
	// Wraps lets that sum be off by a further 2^64 mod q, up or down, as it is in a design that drops the top digit's carry.
	Wraps bool
	// Modulus is that of the input and of the digits' sum. The digits themselves are modulo q, as a transform takes them, or Signed.
	Modulus refmodel.Modulus
}

// Specs declares the suite.
func (d Decomposition) Specs() {
	s := suite{Wiring: d.Wiring, kind: "Decomposition", form: d.Results, element: "digit"}
	gadget, err := refmodel.NewGadget(d.BaseLog, d.Levels)
	if !s.accepts(err, require(d.AnyTies || !d.Wraps, "it Wraps, which needs AnyTies"),
		require(d.Modulus == refmodel.Prime || d.Modulus == refmodel.Native, "its Modulus is %d, want Prime or Native", d.Modulus)) {
		return
	}
	gadget = gadget.For(d.Modulus)
	inputs := func() []refmodel.Element { return corners.Decomposition(gadget) }
	declare(s, gens.DecomposeInput(gadget), inputs, func(w *engine.Watcher) func(refmodel.Element) item {
		cover := coverDigits(w, gadget)
		return func(x refmodel.Element) item {
			var digits []refmodel.Element
			for _, digit := range gadget.Decompose(x) {
				digits = append(digits, refmodel.ReduceInt(digit))
			}
			it := s.equal([]uint64{x.Uint64()}, digits...)
			if it.cover = func() { cover(x) }; d.AnyTies {
				it.judge = func(got []result) error { return d.recompose(gadget, x, elements(got)) }
			}
			return it
		}
	})
}

func (d Decomposition) recompose(gadget refmodel.Gadget, x refmodel.Element, digits []refmodel.Element) error {
	m, sum := d.Modulus, refmodel.Element{}
	weights, half := gadget.Weights(), int64(1)<<(d.BaseLog-1)
	for level, digit := range digits {
		if magnitude(refmodel.Prime, digit) > uint64(half) {
			return fmt.Errorf("digit %d of %v is out of range\nwant from %d to %d\ngot  %d", level, x, -half, half, digit.Int64())
		}
		sum = m.Add(sum, m.Mul(m.ReduceInt(digit.Int64()), weights[level]))
	}
	off, reach, carry := m.Sub(sum, x), weights[0].Uint64()/2, m.Add(m.Reduce(1<<63), m.Reduce(1<<63))
	if magnitude(m, off) <= reach || d.Wraps && min(magnitude(m, m.Add(off, carry)), magnitude(m, m.Sub(off, carry))) <= reach {
		return nil
	}
	return fmt.Errorf("the digits do not add up to the input\nwant %v, within %#x\ngot  %v, which is off by %#x", x, reach, sum, m.Int64(off))
}

// coverDigits covers words that a design decomposes. It takes the reference model's digits, as a design may never give B/2.
func coverDigits(w *engine.Watcher, gadget refmodel.Gadget) func(words ...refmodel.Element) {
	digit, input := classes.Digits(w, gadget), classes.Decomposed(w, gadget)
	return func(words ...refmodel.Element) {
		for _, x := range words {
			input(x.Uint64())
			for _, d := range gadget.Decompose(x) {
				digit(d)
			}
		}
	}
}

// magnitude returns how far x is from 0, modulo m.
func magnitude(m refmodel.Modulus, x refmodel.Element) uint64 {
	return min(x.Uint64(), m.Sub(refmodel.Element{}, x).Uint64())
}
