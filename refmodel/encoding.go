package refmodel

import (
	"cmp"
	"fmt"
)

// Delta returns Δ, the distance between encoded messages: (Q − 1)/(2p), or 2^64/(2p).
func (p Params) Delta() Element {
	if p.Modulus() == Native {
		return Element{1 << 63 / uint64(p.Messages())}
	}
	return Element{(Q - 1) / uint64(2*p.Messages())}
}

// Encode returns m·Δ for a message m from 0 to p − 1.
func (p Params) Encode(m int) (Element, error) {
	if err := cmp.Or(p.check(), checkRange("the message", m, 0, p.Messages()-1)); err != nil {
		return Element{}, err
	}
	return Element{uint64(m) * p.Delta().v}, nil
}

// Decode returns phase/Δ, rounded half up, modulo 2p. A result of p or more
// means that the padding bit is set.
func (p Params) Decode(phase Element) int {
	delta := p.Delta().v
	m := phase.v / delta
	if phase.v%delta >= delta/2 {
		m++
	}
	return int(m) % (2 * p.Messages())
}

// Table returns the lookup table that makes a bootstrap map each message m to
// values[m]. It takes p values, each from 0 to p − 1.
//
// The mask is zero. The body is p boxes of N/p coefficients, box m filled with
// values[m]·Δ, times X^(−N/(2p)) so that each box is centred on its message.
//
// F functions of a message below M = ⌊p/F⌋ can share a table, M values each. One
// rotation then gives function j at the extraction index j·M·N/p.
func (p Params) Table(values ...int) (GLWE, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	if len(values) != p.Messages() {
		return nil, fmt.Errorf("lookup table has %d values, want p = %d", len(values), p.Messages())
	}
	width := p.Degree() / p.Messages()
	boxes := make(Poly, 0, p.Degree())
	for m, value := range values {
		encoded, err := p.Encode(value)
		if err != nil {
			return nil, fmt.Errorf("lookup table entry %d: %w", m, err)
		}
		for range width {
			boxes = append(boxes, encoded)
		}
	}
	table := p.zeroGLWE()
	p.Modulus().rotateTo(table[p.GLWEDim()], boxes, -width/2)
	return table, nil
}
