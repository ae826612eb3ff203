package term

import "math/big"

// Values holds those of some variables. Any other variable is 0.
type Values map[*Term]*big.Int

// Of returns the value of t, which the caller must not change. It remembers those of t's parts.
func (v Values) Of(t *Term) *big.Int {
	if t.Op == Const {
		return t.Value
	}
	if v[t] == nil {
		value := v.compute(t)
		if value.Sign() < 0 || value.BitLen() > t.Width {
			value = new(big.Int).And(value, Largest(t.Width))
		}
		v[t] = value
	}
	return v[t]
}

func (v Values) compute(t *Term) *big.Int {
	z := new(big.Int)
	switch t.Op {
	case Var:
		return z
	case Concat:
		offset := 0
		for _, part := range t.Args {
			z.Or(z, new(big.Int).Lsh(v.Of(part), uint(offset)))
			offset += part.Width
		}
		return z
	case Slice:
		return z.Rsh(v.Of(t.Args[0]), uint(t.Low))
	case Not:
		return z.Not(v.Of(t.Args[0]))
	case If:
		return v.Of(t.Args[2-v.Of(t.Args[0]).Sign()])
	}
	a, b := v.Of(t.Args[0]), v.Of(t.Args[1])
	switch {
	case t.Op == Div && b.Sign() == 0:
		return z.SetInt64(-1)
	case t.Op == Rem && b.Sign() == 0:
		return a
	case t.Op == Eq && a.Cmp(b) == 0, t.Op == Less && a.Cmp(b) < 0:
		return z.SetInt64(1)
	case t.Op == Eq, t.Op == Less:
		return z
	}
	return arithmetic[t.Op](z, a, b)
}

var arithmetic = [...]func(z, a, b *big.Int) *big.Int{
	And: (*big.Int).And, Or: (*big.Int).Or, Xor: (*big.Int).Xor,
	Add: (*big.Int).Add, Sub: (*big.Int).Sub, Mul: (*big.Int).Mul, Div: (*big.Int).Div, Rem: (*big.Int).Mod,
}
