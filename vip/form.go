package vip

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/toroid-hdl/toroid/refmodel"
)

// A Form says how a design writes its results, each in the Width of its output port. Where a suite's modulus is
// 2^64, that stands for q here.
type Form int

const (
	// Reduced results lie from 0 to q − 1, so −1 is q − 1.
	Reduced Form = iota
	// Congruent results are unsigned numbers, and need only be right modulo q.
	Congruent
	// Signed results are in two's complement, and need only be right modulo q.
	Signed
)

// A result is a value on the output port.
type result struct {
	refmodel.Element
	words []uint64 // as the port had them
}

// read returns the result that words of so many bits hold, and whether the form allows them.
func (f Form) read(m refmodel.Modulus, words []uint64, width int) (r result, allowed bool) {
	r.words = words
	for _, word := range slices.Backward(words) {
		r.Element = refmodel.Reduce128(r.Uint64(), word)
	}
	whole := refmodel.Reduce(2).Pow(uint64(width))
	if m == refmodel.Native {
		r.Element, whole = m.Reduce(words[0]), m.Reduce(1<<width)
	}
	if f == Signed && words[len(words)-1]>>((width-1)%64) == 1 {
		r.Element = m.Sub(r.Element, whole)
	}
	return r, f != Reduced || r.plain()
}

func (r result) plain() bool {
	return r.words[0] == r.Uint64() && !slices.ContainsFunc(r.words[1:], func(word uint64) bool { return word != 0 })
}

func (r result) String() string {
	if r.plain() {
		return r.Element.String()
	}
	whole := new(big.Int)
	for _, word := range slices.Backward(r.words) {
		whole.Lsh(whole, 64).Or(whole, new(big.Int).SetUint64(word))
	}
	return fmt.Sprintf("%#x, which stands for %v", whole, r.Element)
}

func elements(results []result) refmodel.Poly {
	f := make(refmodel.Poly, len(results))
	for i, r := range results {
		f[i] = r.Element
	}
	return f
}
