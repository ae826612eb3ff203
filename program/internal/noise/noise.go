// Package noise follows the noise of ciphertexts through linear combinations.
//
// A ciphertext's noise is a weighted sum of sources, so that a + a has four
// times the variance of a, and a − a has none. Sources of different families are
// independent. Those of one family may be correlated in any way, so their
// standard deviations add.
package noise

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"slices"

	"github.com/toroid-hdl/toroid/refmodel"
)

// maxTerms bounds the work for each instruction.
const maxTerms = 256

// A Sum is the noise of one ciphertext. It is read-only. The zero Sum is no noise.
type Sum struct {
	terms []term // in the order of their sources
	// loose is the standard deviation of a part whose terms were too many to
	// keep. It is taken to be fully correlated with everything.
	loose float64
}

type source struct{ family, serial uint32 }

func (s source) rank() uint64 { return uint64(s.family)<<32 | uint64(s.serial) }

type term struct {
	source
	weight refmodel.Element // exact, as ciphertexts cancel in their modulus
}

// A Ledger issues the sources of one program. The zero Ledger is ready for use.
type Ledger struct {
	Modulus  refmodel.Modulus
	families map[[sha256.Size]byte]uint32
	sigmas   []float64 // by serial
}

// Source returns the noise that an operation adds to its input. Operations are
// deterministic, so sources that have the same label, and inputs made of the same
// families, are one family.
func (l *Ledger) Source(variance float64, label string, input Sum) Sum {
	origin := append(binary.AppendUvarint(nil, uint64(len(label))), label...)
	if input.loose == 0 {
		for _, family := range input.families() {
			origin = binary.LittleEndian.AppendUint32(origin, family)
		}
	}
	key := sha256.Sum256(origin)
	family, known := l.families[key]
	if !known {
		if l.families == nil {
			l.families = map[[sha256.Size]byte]uint32{}
		}
		family = uint32(len(l.families))
		l.families[key] = family
	}
	l.sigmas = append(l.sigmas, math.Sqrt(variance))
	return Sum{terms: []term{{source{family, uint32(len(l.sigmas) - 1)}, refmodel.Reduce(1)}}}
}

// MulAdd returns factor·x + y.
func (l *Ledger) MulAdd(factor refmodel.Element, x, y Sum) Sum {
	if factor == (refmodel.Element{}) {
		return y
	}
	sum, rest := Sum{make([]term, 0, len(x.terms)+len(y.terms)), l.magnitude(factor)*x.loose + y.loose}, y.terms
	for _, t := range x.terms {
		for len(rest) > 0 && rest[0].rank() < t.rank() {
			sum.terms, rest = append(sum.terms, rest[0]), rest[1:]
		}
		t.weight = l.Modulus.Mul(t.weight, factor)
		if len(rest) > 0 && rest[0].source == t.source {
			t.weight, rest = l.Modulus.Add(t.weight, rest[0].weight), rest[1:]
		}
		if t.weight != (refmodel.Element{}) {
			sum.terms = append(sum.terms, t)
		}
	}
	if sum.terms = append(sum.terms, rest...); len(sum.terms) > maxTerms {
		return Sum{loose: math.Sqrt(l.Variance(sum))}
	}
	return sum
}

// Variance returns an upper bound on the variance of s. It is exact if s has no
// two sources of one family, and has never had more than 256 sources.
func (l *Ledger) Variance(s Sum) float64 {
	var variance, sigma float64
	for i, t := range s.terms {
		sigma += l.magnitude(t.weight) * l.sigmas[t.serial]
		if i+1 == len(s.terms) || s.terms[i+1].family != t.family {
			variance, sigma = variance+sigma*sigma, 0
		}
	}
	sigma = math.Sqrt(variance) + s.loose
	return sigma * sigma
}

// Correlated reports whether any two of the sums may depend on each other.
func Correlated(sums []Sum) bool {
	seen := map[uint32]bool{}
	for _, s := range sums {
		for _, family := range s.families() {
			if seen[family] {
				return true
			}
			seen[family] = true
		}
		if s.loose != 0 && len(sums) > 1 {
			return true
		}
	}
	return false
}

func (s Sum) families() []uint32 {
	families := make([]uint32, len(s.terms))
	for i, t := range s.terms {
		families[i] = t.family
	}
	return slices.Compact(families)
}

func (l *Ledger) magnitude(x refmodel.Element) float64 { return math.Abs(float64(l.Modulus.Int64(x))) }
