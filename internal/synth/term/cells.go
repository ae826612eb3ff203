package term

import "github.com/toroid-hdl/toroid/internal/synth/circuit"

var plainOperators = map[string]Op{"$and": And, "$or": Or, "$xor": Xor, "$add": Add, "$sub": Sub, "$mul": Mul}

// cell returns the result of one of [circuit.Operators] other than a multiplexer. b is nil if it has one operand.
func (p *Pool) cell(c *circuit.Cell, a, b *Term) *Term {
	width, signed := len(c.Y), c.SignedA && (b == nil || c.SignedB)
	if op, plain := plainOperators[c.Type]; plain {
		return p.Apply(op, p.Resize(a, width, signed), p.Resize(b, width, signed))
	}
	switch c.Type {
	case "$pos":
		return p.Resize(a, width, signed)
	case "$not":
		return p.Not(p.Resize(a, width, signed))
	case "$neg":
		return p.negate(p.Resize(a, width, signed))
	case "$xnor":
		return p.Not(p.Apply(Xor, p.Resize(a, width, signed), p.Resize(b, width, signed)))
	case "$div", "$mod":
		wide := max(width, a.Width, b.Width)
		return p.Resize(p.divide(c.Type == "$mod", p.Resize(a, wide, signed), p.Resize(b, wide, signed), signed), width, false)
	case "$shl", "$sshl", "$shr", "$sshr", "$shift":
		return p.Resize(p.shifted(c, p.Resize(a, max(width, a.Width), c.SignedA), b), width, false)
	case "$lt", "$le", "$eq", "$ne", "$ge", "$gt":
		wide := max(a.Width, b.Width)
		return p.Resize(p.compare(c.Type, p.Resize(a, wide, signed), p.Resize(b, wide, signed), signed), width, false)
	}
	return p.Resize(p.reduce(c.Type, a, b), width, false)
}

func (p *Pool) negate(t *Term) *Term { return p.Apply(Sub, p.Int(t.Width, 0), t) }

// divide rounds towards zero, so a remainder has the dividend's sign.
func (p *Pool) divide(remainder bool, a, b *Term, signed bool) *Term {
	op := Div
	if remainder {
		op = Rem
	}
	if !signed {
		return p.Apply(op, a, b)
	}
	negateIf := func(bit, t *Term) *Term { return p.If(bit, p.negate(t), t) }
	negative := p.Sign(a)
	if !remainder {
		negative = p.Apply(Xor, negative, p.Sign(b))
	}
	return negateIf(negative, p.Apply(op, negateIf(p.Sign(a), a), negateIf(p.Sign(b), b)))
}

func (p *Pool) shifted(c *circuit.Cell, a, amount *Term) *Term {
	fill := p.Int(1, 0)
	if c.Type == "$sshr" && c.SignedA {
		fill = p.Sign(a)
	}
	result := p.shift(a, amount, fill, c.Type == "$shl" || c.Type == "$sshl")
	if c.Type == "$shift" && c.SignedB {
		return p.If(p.Sign(amount), p.shift(a, p.negate(amount), fill, true), result)
	}
	return result
}

func (p *Pool) compare(kind string, a, b *Term, signed bool) *Term {
	switch kind {
	case "$eq":
		return p.Apply(Eq, a, b)
	case "$ne":
		return p.Differ(a, b)
	}
	if signed { // an offset of half the range keeps the order
		half := p.Const(a.Width, Power(a.Width-1))
		a, b = p.Apply(Add, a, half), p.Apply(Add, b, half)
	}
	if kind == "$gt" || kind == "$le" {
		a, b = b, a
	}
	if kind == "$ge" || kind == "$le" {
		return p.Not(p.Apply(Less, a, b))
	}
	return p.Apply(Less, a, b)
}

func (p *Pool) reduce(kind string, a, b *Term) *Term {
	truth := func(t *Term) *Term { return p.Differ(t, p.Int(t.Width, 0)) }
	switch kind {
	case "$reduce_or", "$reduce_bool":
		return truth(a)
	case "$logic_not":
		return p.Not(truth(a))
	case "$logic_and":
		return p.Apply(And, truth(a), truth(b))
	case "$logic_or":
		return p.Apply(Or, truth(a), truth(b))
	case "$reduce_and":
		return p.Apply(Eq, a, p.Int(a.Width, -1))
	case "$reduce_xnor":
		return p.Not(p.reduce("$reduce_xor", a, nil))
	case "$reduce_xor":
		parity := p.Int(1, 0)
		for i := range a.Width {
			parity = p.Apply(Xor, parity, p.Slice(a, i, 1))
		}
		return parity
	}
	panic("term: no meaning for the cell " + kind) // package circuit lets no other through
}
