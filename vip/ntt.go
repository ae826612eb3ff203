package vip

import (
	"errors"
	"fmt"
	"slices"

	"github.com/toroid-hdl/toroid/internal/tfhe/classes"
	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	engine "github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
)

// NTT is the suite of the negacyclic transform or its inverse. An item is one polynomial f. Both sides are in natural
// order, in which slot i is f(ψ^(2i+1)) for the root ψ. For another order, give the port one such as [BitReversed].
type NTT struct {
	Wiring
	Results Form
	// Degree is N, a power of two from 2 to 16384.
	Degree int
	// Root is the forward transform's ψ, also for an inverse. Its order must be 2N. The default is [refmodel.Ring.Psi].
	Root uint64
	// Inverse is set if the design takes slots to coefficients, and Unscaled if it then leaves out the factor 1/N.
	Inverse, Unscaled bool
}

// Specs declares the suite.
func (n NTT) Specs() {
	s := suite{Wiring: n.Wiring, kind: "NTT", form: n.Results, element: "slot", values: n.Degree, work: 8 * n.Degree}
	if s.In.WholeBeats, s.Out.WholeBeats = true, true; n.Inverse {
		s.element = "coefficient"
	}
	ring, transform, err := n.transform()
	if !s.accepts(err) {
		return
	}
	declare(s, gens.Poly(ring), func() []refmodel.Poly { return corners.Polys(n.Degree) }, func(w *engine.Watcher) func(refmodel.Poly) item {
		content := classes.Polynomial(w)
		return func(f refmodel.Poly) item {
			it := s.equal(f.Words(), transform(f)...)
			it.cover = func() { content(it.in) }
			return it
		}
	})
}

// Transform returns what the design must give for polynomials that lie back to back in natural order. It is reduced,
// and in the Order of Out. So it puts a key's Words in the NTT domain of a design that has its own root and order.
func (n NTT) Transform(words []uint64) ([]uint64, error) {
	_, transform, err := n.transform()
	all, notReduced := refmodel.PolyFromWords(words)
	if err = errors.Join(err, notReduced); err != nil {
		return nil, fmt.Errorf("vip.NTT: %w", err)
	}
	if len(all)%n.Degree != 0 {
		return nil, fmt.Errorf("vip.NTT: %d words are not whole polynomials of degree %d", len(all), n.Degree)
	}
	order, seen := make([]int, n.Degree), make([]bool, n.Degree)
	for position := range order {
		if order[position] = position; n.Out.Order != nil {
			order[position] = n.Out.Order(position)
		}
		if index := order[position]; index < 0 || index >= n.Degree || seen[index] {
			return nil, fmt.Errorf("vip.NTT: the Order of Out gives index %d for position %d, and must give each from 0 to %d once", index, position, n.Degree-1)
		}
		seen[order[position]] = true
	}
	transformed := make([]uint64, 0, len(all))
	for f := range slices.Chunk(all, n.Degree) {
		natural := transform(f)
		for _, index := range order {
			transformed = append(transformed, natural[index].Uint64())
		}
	}
	return transformed, nil
}

// transform returns the design's function, from natural order to natural order.
func (n NTT) transform() (*refmodel.Ring, func(refmodel.Poly) refmodel.Poly, error) {
	ring, err := refmodel.NewRing(n.Degree)
	if err != nil {
		return nil, nil, err
	}
	if n.Unscaled && !n.Inverse {
		return nil, nil, errors.New("it is Unscaled, which only an Inverse can be")
	}
	// Every root of order 2N is an odd power of the reference model's, so it only puts the same slots in another order.
	exponent, square := 1, ring.Psi().Mul(ring.Psi())
	for power := ring.Psi(); n.Root != 0 && power.Uint64() != n.Root; power = power.Mul(square) {
		if exponent += 2; exponent > 2*n.Degree {
			return nil, nil, fmt.Errorf("its Root %#x is not a primitive root of unity of order 2N = %d: want a number below q whose power N is q − 1",
				n.Root, 2*n.Degree)
		}
	}
	inModel := func(slot int) int { return reverse(exponent*(2*slot+1)%(2*n.Degree)/2, n.Degree) }
	return ring, func(in refmodel.Poly) refmodel.Poly {
		moved := make(refmodel.Poly, len(in))
		if !n.Inverse {
			slots := must(ring.NTT(in))
			for i := range moved {
				moved[i] = slots[inModel(i)]
			}
			return moved
		}
		for i, x := range in {
			moved[inModel(i)] = x
		}
		if n.Unscaled {
			return must(ring.InverseNTTUnscaled(refmodel.NTTPoly(moved)))
		}
		return must(ring.InverseNTT(refmodel.NTTPoly(moved)))
	}, nil
}
