package solver

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"
)

// interval holds the integers from low to high. Its ends are never changed in place.
type interval struct{ low, high *big.Int }

func point(n *big.Int) interval { return interval{n, n} }

func add(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }
func sub(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }
func mul(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }
func neg(a *big.Int) *big.Int    { return new(big.Int).Neg(a) }

// floor divides by a positive number, and rounds down.
func floor(a, b *big.Int) *big.Int { return new(big.Int).Div(a, b) }

func least(n ...*big.Int) *big.Int    { return slices.MinFunc(n, (*big.Int).Cmp) }
func greatest(n ...*big.Int) *big.Int { return slices.MaxFunc(n, (*big.Int).Cmp) }

var zero, one, minusOne = big.NewInt(0), big.NewInt(1), big.NewInt(-1)

func (a interval) plus(b interval) interval { return interval{add(a.low, b.low), add(a.high, b.high)} }

func (a interval) times(b interval) interval {
	ends := []*big.Int{mul(a.low, b.low), mul(a.low, b.high), mul(a.high, b.low), mul(a.high, b.high)}
	return interval{least(ends...), greatest(ends...)}
}

func (a interval) over(m *big.Int) interval { return interval{floor(a.low, m), floor(a.high, m)} }
func (a interval) hull(b interval) interval {
	return interval{least(a.low, b.low), greatest(a.high, b.high)}
}
func (a interval) meet(b interval) interval {
	return interval{greatest(a.low, b.low), least(a.high, b.high)}
}
func (a interval) span() *big.Int { return sub(a.high, a.low) }

// monomial is a product of variables. Those that are bits count once, however often they are factors.
type monomial struct {
	id             int // 0 for the empty product
	bits, integers []string
	interval
	text string // in SMT-LIB
}

// polynomial has a coefficient other than 0 for each of its monomials. It is never changed once it is made.
type polynomial map[*monomial]*big.Int

func (p polynomial) add(m *monomial, coefficient *big.Int) {
	if earlier := p[m]; earlier != nil {
		coefficient = add(earlier, coefficient)
	}
	if p[m] = coefficient; coefficient.Sign() == 0 {
		delete(p, m)
	}
}

func (p polynomial) monomials() []*monomial {
	return slices.SortedFunc(maps.Keys(p), func(a, b *monomial) int { return a.id - b.id })
}

// bounds returns what follows from those of the monomials alone.
func (p polynomial) bounds() interval {
	bounds := point(zero)
	for m, coefficient := range p {
		bounds = bounds.plus(m.times(point(coefficient)))
	}
	return bounds
}

func numeral(n *big.Int) string {
	if n.Sign() < 0 {
		return fmt.Sprintf("(- %d)", neg(n))
	}
	return n.String()
}

// String is the same for equal polynomials.
func (p polynomial) String() string {
	var terms []string
	for _, m := range p.monomials() {
		switch coefficient := p[m]; {
		case m.id == 0:
			terms = append(terms, numeral(coefficient))
		case coefficient.Cmp(one) == 0:
			terms = append(terms, m.text)
		default:
			terms = append(terms, fmt.Sprintf("(* %s %s)", numeral(coefficient), m.text))
		}
	}
	switch len(terms) {
	case 0:
		return "0"
	case 1:
		return terms[0]
	}
	return "(+ " + strings.Join(terms, " ") + ")"
}

// number is a polynomial, with bounds that may be tighter than its monomials show.
type number struct {
	polynomial
	interval
}

func bounded(p polynomial, known interval) number { return number{p, p.bounds().meet(known)} }

// plus returns a + factor * b.
func (a number) plus(factor *big.Int, b number) number {
	sum := polynomial{}
	maps.Copy(sum, a.polynomial)
	for m, coefficient := range b.polynomial {
		sum.add(m, mul(factor, coefficient))
	}
	return bounded(sum, a.interval.plus(b.times(point(factor))))
}

func (a number) minus(b number) number { return a.plus(minusOne, b) }
