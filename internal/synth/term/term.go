// Package term writes what a circuit computes over some cycles as expressions on unsigned words.
package term

import (
	"fmt"
	"math/big"
	"strconv"
)

// Op is what a term does with its arguments.
type Op uint8

// The operators. Arithmetic wraps round, and its arguments have the width of its result.
const (
	Const  Op = iota
	Var       // a word that may be anything
	Concat    // least significant first
	Slice     // of the bits from Low up
	Not
	And
	Or
	Xor
	Add
	Sub
	Mul
	Div  // all ones for a divisor of 0
	Rem  // the dividend for a divisor of 0
	If   // the second argument if the first is 1, and else the third
	Eq   // of one bit
	Less // of one bit
)

// Term is an expression. A pool makes each only once, so equal terms are the same pointer.
type Term struct {
	Op    Op
	Width int
	Args  []*Term
	Value *big.Int // of a Const
	Low   int      // of a Slice
	Name  string   // of a Var
	id    int
}

// Pool makes terms, and simplifies them as it does. It is not for concurrent use.
type Pool struct {
	known map[string]*Term
	// Amounts are the terms by which some word is shifted.
	Amounts map[*Term]bool
}

// NewPool returns an empty pool.
func NewPool() *Pool { return &Pool{known: map[string]*Term{}, Amounts: map[*Term]bool{}} }

func (p *Pool) intern(t Term) *Term {
	key := fmt.Appendf(nil, "%d %d %d %q %x", t.Op, t.Width, t.Low, t.Name, t.Value)
	constant := len(t.Args) > 0
	for _, arg := range t.Args {
		key = strconv.AppendInt(append(key, ' '), int64(arg.id), 36)
		constant = constant && arg.Op == Const
	}
	if constant {
		return p.Const(t.Width, Values{}.Of(&t))
	}
	if p.known[string(key)] == nil {
		t.id = len(p.known)
		p.known[string(key)] = &t
	}
	return p.known[string(key)]
}

// Power returns 2^n.
func Power(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }

// Largest returns 2^width - 1.
func Largest(width int) *big.Int { return new(big.Int).Sub(Power(width), big.NewInt(1)) }

// Const returns value mod 2^width.
func (p *Pool) Const(width int, value *big.Int) *Term {
	return p.intern(Term{Op: Const, Width: width, Value: new(big.Int).And(value, Largest(width))})
}

// Int returns value mod 2^width.
func (p *Pool) Int(width int, value int64) *Term { return p.Const(width, big.NewInt(value)) }

// Var returns the variable of that name.
func (p *Pool) Var(width int, name string) *Term {
	return p.intern(Term{Op: Var, Width: width, Name: name})
}

// IsZero reports whether t is the constant 0.
func (t *Term) IsZero() bool { return t.Op == Const && t.Value.Sign() == 0 }

// IsOnes reports whether t is the constant whose bits are all 1.
func (t *Term) IsOnes() bool { return t.Op == Const && t.Value.Cmp(Largest(t.Width)) == 0 }

// Cone returns the terms on which roots rest, each after its arguments.
func Cone(roots ...*Term) (cone []*Term) {
	seen := map[*Term]bool{}
	var visit func(*Term)
	visit = func(t *Term) {
		if !seen[t] {
			seen[t] = true
			for _, arg := range t.Args {
				visit(arg)
			}
			cone = append(cone, t)
		}
	}
	for _, root := range roots {
		visit(root)
	}
	return cone
}

// Substitute returns t with constants in place of some variables.
func (p *Pool) Substitute(t *Term, values Values) *Term {
	made := map[*Term]*Term{}
	for _, old := range Cone(t) {
		args := make([]*Term, len(old.Args))
		for i, arg := range old.Args {
			args[i] = made[arg]
		}
		switch value, given := values[old]; {
		case given:
			made[old] = p.Const(old.Width, value)
		case len(args) == 0:
			made[old] = old
		case old.Op == Concat:
			made[old] = p.Concat(args...)
		case old.Op == Slice:
			made[old] = p.Slice(args[0], old.Low, old.Width)
		case old.Op == Not:
			made[old] = p.Not(args[0])
		case old.Op == If:
			made[old] = p.If(args[0], args[1], args[2])
		default:
			made[old] = p.Apply(old.Op, args[0], args[1])
		}
	}
	return made[t]
}
