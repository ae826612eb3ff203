package solver

import (
	"math/big"
	"slices"

	"github.com/toroid-hdl/toroid/internal/synth/term"
)

// integers encodes terms in integer arithmetic.
//
// A word is a polynomial modulo 2^width, so sums and products need no carries until something compares, widens or
// slices them. There a quotient comes in, with bounds. The pieces of a word share their quotients, which cancel when the
// pieces are joined again. A variable is cut where its readers slice it, and each piece is a bounded integer.
type integers struct {
	*algebra
	cuts               map[*term.Term][]int
	congruents, exacts map[*term.Term]number
	pieces             []piece
}

// inIntegers returns the question whether a bit can be 1. The first leaves products opaque, and
// the second, which is missing if there are none, says what they are.
func inIntegers(goal *term.Term) []question {
	e := &integers{
		algebra: newAlgebra(), cuts: map[*term.Term][]int{},
		congruents: map[*term.Term]number{}, exacts: map[*term.Term]number{},
	}
	for _, t := range term.Cone(goal) {
		if t.Op == term.Slice && t.Args[0].Op == term.Var {
			e.cuts[t.Args[0]] = append(e.cuts[t.Args[0]], t.Low, t.Low+t.Width)
		}
	}
	e.state("%s", e.formula(e.exact(goal)))
	questions := []question{{"Z3 in integers", e.script.String() + "(check-sat-using (then simplify smt))\n", e.pieces}}
	if e.products.Len() > 0 {
		questions = append(questions, question{"Z3 in integers, with products", e.script.String() + e.products.String() + "(check-sat)\n", e.pieces})
	}
	return questions
}

// exact returns the value of t.
func (e *integers) exact(t *term.Term) number {
	if _, known := e.exacts[t]; known {
		return e.exacts[t]
	}
	size := term.Power(t.Width)
	if t.Op == term.Slice {
		above := e.quotient(e.congruent(t.Args[0]), term.Power(t.Low+t.Width))
		e.exacts[t] = e.tell(within(e.congruent(t).plus(neg(size), above), size))
	} else {
		e.exacts[t] = e.remainder(e.congruent(t), size)
	}
	return e.exacts[t]
}

// congruent returns a number that equals t modulo 2^width.
func (e *integers) congruent(t *term.Term) number {
	if _, known := e.congruents[t]; !known {
		e.congruents[t] = e.encode(t)
	}
	return e.congruents[t]
}

func (e *integers) encode(t *term.Term) number {
	switch t.Op {
	case term.Const:
		return e.constant(t.Value)
	case term.Var:
		return e.variable(t)
	case term.Concat:
		sum, offset := e.constant(zero), 0
		for i, part := range t.Args {
			value := e.exact
			if i == len(t.Args)-1 {
				value = e.congruent
			}
			sum, offset = sum.plus(term.Power(offset), value(part)), offset+part.Width
		}
		return sum
	case term.Slice:
		return e.quotient(e.congruent(t.Args[0]), term.Power(t.Low))
	case term.Not:
		return e.constant(term.Largest(t.Width)).minus(e.congruent(t.Args[0]))
	case term.If:
		if t.Width == 1 {
			return e.truth("(ite %s %s %s)", e.formula(e.exact(t.Args[0])), e.formula(e.exact(t.Args[1])), e.formula(e.exact(t.Args[2])))
		}
		return e.choose(e.exact(t.Args[0]), e.congruent(t.Args[1]), e.congruent(t.Args[2]))
	}
	a, b := t.Args[0], t.Args[1]
	switch t.Op {
	case term.Add:
		return e.congruent(a).plus(one, e.congruent(b))
	case term.Sub:
		return e.congruent(a).minus(e.congruent(b))
	case term.Mul:
		return e.multiply(e.congruent(a), e.congruent(b))
	case term.Div, term.Rem:
		return e.division(t.Op, e.exact(a), e.exact(b), t.Width)
	case term.Eq:
		return e.equal(e.exact(a), e.exact(b))
	case term.Less:
		return e.atLeast(e.exact(b).minus(e.exact(a)), one)
	}
	return e.bitwise(t.Op, a, b)
}

func (e *integers) variable(t *term.Term) number {
	cuts := slices.Compact(slices.Sorted(slices.Values(append(e.cuts[t], 0, t.Width))))
	sum := e.constant(zero)
	for i, low := range cuts[:len(cuts)-1] {
		var (
			n    number
			name string
		)
		if width := cuts[i+1] - low; width == 1 {
			n, name = e.bit()
		} else {
			n, name = e.integer(interval{zero, term.Largest(width)})
		}
		sum, e.pieces = sum.plus(term.Power(low), n), append(e.pieces, piece{name, t, low})
	}
	return sum
}

func (e *integers) division(op term.Op, a, b number, width int) number {
	if b.span().Sign() == 0 && b.low.Sign() > 0 {
		if op == term.Div {
			return e.quotient(a, b.low)
		}
		return e.remainder(a, b.low)
	}
	key := "(div " + a.String() + " " + b.String() + ")"
	if _, known := e.named[key]; !known { // it is 0 for a divisor of 0
		q, name := e.integer(interval{zero, a.high})
		rest := a.minus(e.multiply(q, b))
		e.state("(ite (= %s 0) (= %s 0) (and (<= 0 %s) (< %[3]s %[1]s)))", b, name, rest)
		e.named[key] = q
	}
	if op == term.Div {
		return e.choose(e.atLeast(b, one), e.named[key], e.constant(term.Largest(width)))
	}
	return e.tell(within(a.minus(e.multiply(e.named[key], b)), add(a.high, one)))
}

// bitwise has no better way than bit by bit.
func (e *integers) bitwise(op term.Op, a, b *term.Term) number {
	operator := map[term.Op]string{term.And: "and", term.Or: "or", term.Xor: "xor"}[op]
	bit := func(t *term.Term, i int) number {
		if t.Width == 1 {
			return e.exact(t)
		}
		n := e.congruent(t)
		return within(e.quotient(n, term.Power(i)).plus(big.NewInt(-2), e.quotient(n, term.Power(i+1))), big.NewInt(2))
	}
	sum := e.constant(zero)
	for i := range a.Width {
		sum = sum.plus(term.Power(i), e.logic(operator, bit(a, i), bit(b, i)))
	}
	return sum
}
