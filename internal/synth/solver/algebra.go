package solver

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// These limits keep polynomials small. They bear on the solver's speed, and on no verdict.
const (
	maxCarries       = 4    // a quotient with more steps than this is an integer, and not a sum of bits
	maxChoiceTerms   = 16   // a choice between numbers that differ in more monomials is a new integer
	maxChoiceFactors = 3    // and so is one between monomials of more bits
	maxProductTerms  = 4096 // the factors of a larger product become new integers first
)

// algebra does exact arithmetic on numbers, and writes down in SMT-LIB what its variables stand for.
//
// A product of integers is a variable of its own, of which the script says only the bounds. So the
// script is linear, and has every solution that the arithmetic has, and perhaps more. With products it has no more.
type algebra struct {
	script, products strings.Builder
	variables        int
	monomials        map[string]*monomial
	ranges           map[string]interval // of the integers
	named            map[string]number   // by definition
	stated           map[string]bool
}

func newAlgebra() *algebra {
	a := &algebra{monomials: map[string]*monomial{}, ranges: map[string]interval{}, named: map[string]number{}, stated: map[string]bool{}}
	a.monomial(nil, nil)
	return a
}

func (a *algebra) declare(sort string) string {
	a.variables++
	name := fmt.Sprintf("%c%d", strings.ToLower(sort)[0], a.variables)
	fmt.Fprintf(&a.script, "(declare-const %s %s)\n", name, sort)
	return name
}

func (a *algebra) state(format string, args ...any) {
	if fact := fmt.Sprintf(format, args...); !a.stated[fact] {
		a.stated[fact] = true
		fmt.Fprintf(&a.script, "(assert %s)\n", fact)
	}
}

func (a *algebra) stateBounds(text string, i interval) {
	a.state("(<= %s %s %s)", numeral(i.low), text, numeral(i.high))
}

// tell gives the solver the bounds of n, unless it knows them.
func (a *algebra) tell(n number) number {
	if n.bounds().span().Cmp(n.span()) > 0 {
		a.stateBounds(n.String(), n.interval)
	}
	return n
}

func (a *algebra) monomial(bits, integers []string) *monomial {
	bits, integers = slices.Compact(slices.Sorted(slices.Values(bits))), slices.Sorted(slices.Values(integers))
	key := fmt.Sprint(bits, integers)
	if m := a.monomials[key]; m != nil {
		return m
	}
	m := &monomial{bits: bits, integers: integers, interval: point(one), text: "1"}
	switch {
	case len(bits) > 0:
		rest := a.monomial(nil, integers)
		m.interval, m.text = rest.hull(point(zero)), fmt.Sprintf("(ite (and true %s) %s 0)", strings.Join(bits, " "), rest.text)
	case len(integers) == 1:
		m.interval, m.text = a.ranges[integers[0]], integers[0]
	case len(integers) > 1:
		for _, factor := range integers {
			m.interval = m.times(a.ranges[factor])
		}
		m.text = a.declare("Int")
		a.stateBounds(m.text, m.interval)
		fmt.Fprintf(&a.products, "(assert (= %s (* %s)))\n", m.text, strings.Join(integers, " "))
	}
	m.id = len(a.monomials)
	a.monomials[key] = m
	return m
}

func (m *monomial) number() number { return number{polynomial{m: one}, m.interval} }

func (a *algebra) constant(n *big.Int) number {
	p := polynomial{}
	p.add(a.monomial(nil, nil), n)
	return number{p, point(n)}
}

// integer returns a new variable, and its name.
func (a *algebra) integer(i interval) (number, string) {
	name := a.declare("Int")
	a.ranges[name] = i
	a.stateBounds(name, i)
	return a.monomial(nil, []string{name}).number(), name
}

// bit returns a new variable that is 0 or 1, and its name.
func (a *algebra) bit() (number, string) {
	name := a.declare("Bool")
	return a.monomial([]string{name}, nil).number(), name
}

// define returns the integer that equals an expression, which must lie in i.
func (a *algebra) define(expression string, i interval) number {
	if _, known := a.named[expression]; !known {
		n, name := a.integer(i)
		a.state("(= %s %s)", name, expression)
		a.named[expression] = n
	}
	return a.named[expression]
}

// truth returns the bit that is 1 if a formula holds.
func (a *algebra) truth(format string, args ...any) number {
	formula := fmt.Sprintf(format, args...)
	if _, known := a.named[formula]; !known {
		n, name := a.bit()
		a.state("(= %s %s)", name, formula)
		a.named[formula] = n
	}
	return a.named[formula]
}

func (a *algebra) not(bit number) number { return a.constant(one).minus(bit) }

// isBit reports whether n is one variable of a bit.
func isBit(n number) (name string, ok bool) {
	for m, coefficient := range n.polynomial {
		if len(n.polynomial) == 1 && len(m.bits) == 1 && len(m.integers) == 0 && coefficient.Cmp(one) == 0 {
			return m.bits[0], true
		}
	}
	return "", false
}

// plain returns a number that is 0 or 1 as a constant, a bit, or one less a bit; and as a formula.
func (a *algebra) plain(n number) (number, string) {
	if n.span().Sign() == 0 {
		return a.constant(n.low), fmt.Sprint(n.low.Sign() != 0)
	}
	if name, ok := isBit(n); ok {
		return n, name
	}
	if name, ok := isBit(a.not(n)); ok {
		return n, "(not " + name + ")"
	}
	return a.plain(a.atLeast(a.tell(n), one))
}

func (a *algebra) formula(bit number) string {
	_, formula := a.plain(bit)
	return formula
}

// atLeast returns the bit that is 1 if n >= bound. Comparisons that differ by a factor or a sign share their bit.
func (a *algebra) atLeast(n number, bound *big.Int) number {
	switch {
	case n.low.Cmp(bound) >= 0:
		return a.constant(one)
	case n.high.Cmp(bound) < 0:
		return a.constant(zero)
	}
	divisor, variable := new(big.Int), polynomial{}
	for m, coefficient := range n.polynomial {
		if m.id == 0 {
			bound = sub(bound, coefficient)
		} else {
			divisor.GCD(nil, nil, divisor, coefficient)
			variable[m] = coefficient
		}
	}
	bound = neg(floor(neg(bound), divisor))
	inverted := variable[variable.monomials()[0]].Sign() < 0
	if inverted { // -x >= b is the opposite of x >= 1 - b
		divisor, bound = neg(divisor), sub(one, bound)
	}
	for m, coefficient := range variable {
		variable[m] = new(big.Int).Quo(coefficient, divisor)
	}
	bit := a.truth("(>= %s %s)", variable, numeral(bound))
	if inverted {
		return a.not(bit)
	}
	return bit
}

func (a *algebra) equal(x, y number) number {
	difference := x.minus(y)
	return a.logic("and", a.atLeast(difference, zero), a.not(a.atLeast(difference, one)))
}

// logic applies "and", "or" or "xor" to two bits.
func (a *algebra) logic(operator string, x, y number) number {
	x, first := a.plain(x)
	y, second := a.plain(y)
	if x.span().Sign() != 0 && y.span().Sign() != 0 {
		return a.truth("(%s %s %s)", operator, first, second)
	}
	both, either := a.expand(x, y), x.plus(one, y)
	return map[string]number{"and": both, "or": either.minus(both), "xor": either.minus(both).minus(both)}[operator]
}

func (a *algebra) expand(x, y number) number {
	product := polynomial{}
	for _, m := range x.monomials() {
		for _, n := range y.monomials() {
			product.add(a.monomial(slices.Concat(m.bits, n.bits), slices.Concat(m.integers, n.integers)), mul(x.polynomial[m], y.polynomial[n]))
		}
	}
	return bounded(product, x.times(y.interval))
}

func (a *algebra) multiply(x, y number) number {
	if len(x.polynomial)*len(y.polynomial) > maxProductTerms {
		x, y = a.define(x.String(), x.interval), a.define(y.String(), y.interval)
	}
	return a.tell(a.expand(x, y))
}

// choose returns yes if a bit is 1, and else no. Where it can it does so by a polynomial, which a product can be taken into.
func (a *algebra) choose(bit, yes, no number) number {
	difference, either := yes.minus(no), yes.hull(no.interval)
	if difference.span().Sign() == 0 { // a sign that is extended stays the sum that it was cut from
		return bounded(no.plus(difference.low, bit).polynomial, either)
	}
	bit, formula := a.plain(bit)
	small := len(difference.polynomial) <= maxChoiceTerms
	for m := range difference.polynomial {
		small = small && len(m.bits) < maxChoiceFactors
	}
	if small || bit.span().Sign() == 0 {
		return bounded(no.plus(one, a.expand(bit, difference)).polynomial, either)
	}
	return a.define(fmt.Sprintf("(ite %s %s %s)", formula, yes, no), either)
}

// quotient returns n / m, rounded down, for m > 0.
func (a *algebra) quotient(n number, m *big.Int) number {
	// Whole multiples of m come out of each coefficient. What stays is the same for congruent polynomials, and often small.
	whole, rest := polynomial{}, polynomial{}
	for monomial, coefficient := range n.polynomial {
		offset := floor(sub(m, one), big.NewInt(2))
		if monomial.id == 0 {
			offset = zero
		}
		multiples := floor(add(coefficient, offset), m)
		whole.add(monomial, multiples)
		rest.add(monomial, sub(coefficient, mul(multiples, m)))
	}
	part, result := number{rest, rest.bounds()}, number{whole, whole.bounds()}
	part.interval = part.meet(n.interval.plus(result.times(point(neg(m)))))
	steps := n.over(m)
	if few := steps.span().Cmp(big.NewInt(maxCarries)) <= 0; few && steps.span().Cmp(part.over(m).span()) < 0 {
		part, result = n, a.constant(zero)
	}
	return bounded(result.plus(one, a.divide(part, m)).polynomial, steps)
}

func (a *algebra) divide(n number, m *big.Int) number {
	steps := n.over(m)
	if steps.span().Cmp(big.NewInt(maxCarries)) <= 0 {
		sum := a.constant(steps.low)
		for step := add(steps.low, one); step.Cmp(steps.high) <= 0; step = add(step, one) {
			sum = sum.plus(one, a.atLeast(a.tell(n), mul(step, m)))
		}
		return sum
	}
	key := fmt.Sprintf("(div %s %d)", n, m)
	if _, known := a.named[key]; !known {
		a.named[key], _ = a.integer(steps)
		a.stateBounds(n.plus(neg(m), a.named[key]).String(), interval{zero, sub(m, one)})
	}
	return a.named[key]
}

// remainder returns n mod m, for m > 0.
func (a *algebra) remainder(n number, m *big.Int) number {
	return within(n.plus(neg(m), a.quotient(n, m)), m)
}

// within narrows the bounds of a number that is known to lie in [0, m).
func within(n number, m *big.Int) number {
	return number{n.polynomial, n.meet(interval{zero, sub(m, one)})}
}
