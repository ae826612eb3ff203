package term

import (
	"math/big"
	"slices"
)

// Slice returns width bits of t, from bit low up.
func (p *Pool) Slice(t *Term, low, width int) *Term {
	switch {
	case width == t.Width:
		return t
	case t.Op == Slice:
		return p.Slice(t.Args[0], t.Low+low, width)
	case t.Op == Not: // so that the pieces of a word and of its inverse are cut alike
		return p.Not(p.Slice(t.Args[0], low, width))
	case t.isMask():
		return p.If(t.Args[0], p.Slice(t.Args[1], low, width), p.Slice(t.Args[2], low, width))
	case t.Op == Concat:
		var parts []*Term
		for _, part := range t.Args {
			if from, to := max(low, 0), min(low+width, part.Width); from < to {
				parts = append(parts, p.Slice(part, from, to-from))
			}
			low -= part.Width
		}
		return p.Concat(parts...)
	}
	return p.intern(Term{Op: Slice, Width: width, Low: low, Args: []*Term{t}})
}

// Concat joins words, the least significant first.
func (p *Pool) Concat(words ...*Term) *Term {
	var parts []*Term
	width := 0
	for _, word := range words {
		width += word.Width
		for _, part := range word.parts() {
			if last := len(parts) - 1; last >= 0 && adjoin(parts[last], part) {
				parts[last] = p.merge(parts[last], part)
			} else {
				parts = append(parts, part)
			}
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return p.intern(Term{Op: Concat, Width: width, Args: parts})
}

func (t *Term) parts() []*Term {
	if t.Op == Concat {
		return t.Args
	}
	return []*Term{t}
}

func adjoin(low, high *Term) bool {
	return low.Op == Const && high.Op == Const ||
		low.Op == Slice && high.Op == Slice && low.Args[0] == high.Args[0] && low.Low+low.Width == high.Low
}

func (p *Pool) merge(low, high *Term) *Term {
	if low.Op == Slice {
		return p.Slice(low.Args[0], low.Low, low.Width+high.Width)
	}
	return p.intern(Term{Op: Concat, Width: low.Width + high.Width, Args: []*Term{low, high}})
}

// Resize cuts t to a width, or extends it with zeros or with its sign.
func (p *Pool) Resize(t *Term, width int, signed bool) *Term {
	switch {
	case width <= t.Width:
		return p.Slice(t, 0, width)
	case signed:
		return p.Concat(t, p.Repeat(p.Sign(t), width-t.Width))
	}
	return p.Concat(t, p.Int(width-t.Width, 0))
}

// Sign returns the most significant bit.
func (p *Pool) Sign(t *Term) *Term { return p.Slice(t, t.Width-1, 1) }

// Repeat returns a word whose bits all equal bit.
func (p *Pool) Repeat(bit *Term, width int) *Term {
	return p.If(bit, p.Int(width, -1), p.Int(width, 0))
}

// isMask reports whether t chooses between two constants.
func (t *Term) isMask() bool { return t.Op == If && t.Args[1].Op == Const && t.Args[2].Op == Const }

// Not inverts each bit.
func (p *Pool) Not(t *Term) *Term {
	switch {
	case t.Op == Not:
		return t.Args[0]
	case t.Op == Concat:
		var parts []*Term
		for _, part := range t.Args {
			parts = append(parts, p.Not(part))
		}
		return p.Concat(parts...)
	case t.isMask():
		return p.If(t.Args[0], p.Not(t.Args[1]), p.Not(t.Args[2]))
	}
	return p.intern(Term{Op: Not, Width: t.Width, Args: []*Term{t}})
}

// If returns yes while the bit condition is 1, and else no.
func (p *Pool) If(condition, yes, no *Term) *Term {
	switch {
	case condition.IsOnes() || yes == no:
		return yes
	case condition.IsZero():
		return no
	case condition.Op == Not:
		return p.If(condition.Args[0], no, yes)
	case yes.Width == 1 && yes.IsOnes() && no.IsZero():
		return condition
	case yes.Width == 1 && yes.IsZero() && no.IsOnes():
		return p.Not(condition)
	}
	return p.intern(Term{Op: If, Width: yes.Width, Args: []*Term{condition, yes, no}})
}

// Differ returns the bit that is 1 if a and b are not equal.
func (p *Pool) Differ(a, b *Term) *Term { return p.Not(p.Apply(Eq, a, b)) }

// Apply returns an operator of two arguments, which have one width.
func (p *Pool) Apply(op Op, a, b *Term) *Term {
	if a.Width != b.Width {
		panic("term: the widths of two operands differ")
	}
	commutes := slices.Contains([]Op{And, Or, Xor, Add, Mul, Eq}, op)
	if commutes && (a.Op == Const || b.Op != Const && a.id > b.id) {
		a, b = b, a // so a constant comes second
	}
	if a.Op != Const || b.Op != Const {
		if simpler := p.simplify(op, a, b); simpler != nil {
			return simpler
		}
	}
	width := a.Width
	if op == Eq || op == Less {
		width = 1
	}
	return p.intern(Term{Op: op, Width: width, Args: []*Term{a, b}})
}

func (p *Pool) simplify(op Op, a, b *Term) *Term {
	switch {
	case op == And || op == Or || op == Xor:
		return p.simplifyBitwise(op, a, b)
	case op == Eq && a == b:
		return p.Int(1, 1)
	case op == Eq && a.Width == 1:
		return p.Not(p.Apply(Xor, a, b))
	case op == Less && (a == b || b.IsZero()):
		return p.Int(1, 0)
	case (op == Add || op == Sub) && b.IsZero():
		return a
	case op == Mul && b.IsZero():
		return b
	}
	return nil
}

// simplifyBitwise turns masks into choices and slices, which mean something in integers.
func (p *Pool) simplifyBitwise(op Op, a, b *Term) *Term {
	switch {
	case a == b && op == Xor:
		return p.Int(a.Width, 0)
	case a == b, b.IsZero() && op != And, b.IsOnes() && op == And:
		return a
	case b.IsOnes() && op == Xor:
		return p.Not(a)
	case b.IsZero(), b.IsOnes():
		return b
	case a.isMask():
		return p.If(a.Args[0], p.Apply(op, a.Args[1], b), p.Apply(op, a.Args[2], b))
	case b.isMask():
		return p.If(b.Args[0], p.Apply(op, a, b.Args[1]), p.Apply(op, a, b.Args[2]))
	}
	for _, operand := range []*Term{b, a} {
		if widths := operand.fields(); len(widths) > 1 {
			var parts []*Term
			low := 0
			for _, width := range widths {
				parts = append(parts, p.Apply(op, p.Slice(a, low, width), p.Slice(b, low, width)))
				low += width
			}
			return p.Concat(parts...)
		}
	}
	return nil
}

// fields returns the widths of a constant's runs of equal bits, or of the parts of a word that has constants or masks in it.
func (t *Term) fields() (widths []int) {
	switch {
	case t.Op == Const:
		for i := range t.Width {
			if i == 0 || t.Value.Bit(i) != t.Value.Bit(i-1) {
				widths = append(widths, 0)
			}
			widths[len(widths)-1]++
		}
	case t.Op == Concat && slices.ContainsFunc(t.Args, func(part *Term) bool { return part.Op == Const || part.isMask() }):
		for _, part := range t.Args {
			widths = append(widths, part.Width)
		}
	}
	return widths
}

// shift moves t by an amount, towards its top if left, and fills it up with a bit.
func (p *Pool) shift(t, amount, fill *Term, left bool) *Term {
	p.Amounts[amount] = true
	steps := min(amount.Width, big.NewInt(int64(t.Width-1)).BitLen())
	for i := range steps {
		n := 1 << i
		moved := p.Concat(p.Slice(t, n, t.Width-n), p.Repeat(fill, n))
		if left {
			moved = p.Concat(p.Repeat(fill, n), p.Slice(t, 0, t.Width-n))
		}
		t = p.If(p.Slice(amount, i, 1), moved, t)
	}
	if rest := amount.Width - steps; rest > 0 {
		t = p.If(p.Differ(p.Slice(amount, steps, rest), p.Int(rest, 0)), p.Repeat(fill, t.Width), t)
	}
	return t
}
