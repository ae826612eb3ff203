// Package blocks computes on integers in blocks of two bits, with as few bootstraps as it can find.
//
// A [Value] is a table over a weighted sum of ciphertexts, so any function of one value is free. It costs a
// bootstrap only once it must be a ciphertext itself, and tables over one sum then share a rotation where they fit.
// Every sum's range is known, and lies below p.
package blocks

import (
	"cmp"
	"fmt"
	"slices"
)

// Target says what a bootstrap can take, and what to aim for.
type Target struct {
	// Messages is p, which is 16 or more.
	Messages int
	// Weight, from 5 up, is the most that the sizes of a sum's weights may add up to. That bounds its noise
	// however the ciphertexts are correlated.
	Weight int
	// Batch is the processor's.
	Batch int
	// ShallowSums and ShallowComparisons choose lookahead, which has more bootstraps in fewer levels than a ripple.
	ShallowSums, ShallowComparisons bool
}

// An atom is a ciphertext whose message is from 0 to most: an input, or a bootstrap's result.
type atom struct {
	id, most, level int
	lookup          Value // what it is the result of
}

type term struct {
	*atom
	weight int
}

// A sum has its terms in the order of their atoms, and whatever constant makes its least value 0.
type sum []term

func (s sum) offset() (offset int) {
	for _, t := range s {
		offset -= min(t.weight, 0) * t.most
	}
	return offset
}

// size returns the number of values in the sum's range.
func (s sum) size() int {
	size := 1
	for _, t := range s {
		size += abs(t.weight) * t.most
	}
	return size
}

func (s sum) weight() (weight int) {
	for _, t := range s {
		weight += abs(t.weight)
	}
	return weight
}

func (s sum) level() (level int) {
	for _, t := range s {
		level = max(level, t.level)
	}
	return level
}

func (s sum) String() string {
	var text []byte
	for _, t := range s {
		text = fmt.Appendf(text, "%+d*%d", t.weight, t.id)
	}
	return string(text)
}

func abs(x int) int { return max(x, -x) }

// A Value is a small integer that depends on the inputs.
type Value struct {
	sum   sum
	table []int // with an entry for each value of the sum
}

// Constant returns a value that needs no ciphertext.
func Constant(c int) Value { return Value{table: []int{c}} }

// tabulate returns the value f(Σ weight·atom). Terms may come in any order, and share an atom.
func tabulate(terms []term, f func(int) int) Value {
	var s sum
	for _, t := range slices.SortedFunc(slices.Values(terms), func(a, b term) int { return cmp.Compare(a.id, b.id) }) {
		if last := len(s) - 1; last >= 0 && s[last].atom == t.atom {
			t.weight, s = t.weight+s[last].weight, s[:last]
		}
		if t.weight != 0 {
			s = append(s, t)
		}
	}
	sign := 1
	if len(s) > 0 && s[0].weight < 0 { // so that a sum and its negation are one
		sign = -1
		for i := range s {
			s[i].weight = -s[i].weight
		}
	}
	v, offset := Value{s, make([]int, s.size())}, s.offset()
	for i := range v.table {
		v.table[i] = f(sign * (i - offset))
	}
	if v.least() == v.most() {
		return Constant(v.table[0])
	}
	return v
}

func (v Value) least() int       { return slices.Min(v.table) }
func (v Value) most() int        { return slices.Max(v.table) }
func (v Value) isConstant() bool { return len(v.sum) == 0 }

// Map returns f(v).
func (v Value) Map(f func(int) int) Value {
	offset := v.sum.offset()
	return tabulate(v.sum, func(x int) int { return f(v.table[x+offset]) })
}

// Not returns 1 − v, for a bit.
func (v Value) Not() Value { return v.Map(func(x int) int { return 1 - x }) }

// linear returns v as constant + Σ weight·atom, if its table is a straight line.
func (v Value) linear() (terms sum, constant int, ok bool) {
	if v.isConstant() {
		return nil, v.table[0], true
	}
	slope := v.table[1] - v.table[0]
	for i, entry := range v.table {
		if entry != v.table[0]+slope*i {
			return nil, 0, false
		}
	}
	for _, t := range v.sum {
		terms = append(terms, term{t.atom, slope * t.weight})
	}
	return terms, v.table[0] + slope*v.sum.offset(), true
}

// within reports whether v is linear, with a weight of at most the given one.
func (v Value) within(weight int) bool {
	terms, _, ok := v.linear()
	return ok && terms.weight() <= weight
}

// A Builder makes the values of one program.
type Builder struct {
	Target
	atoms    []*atom
	inputs   int
	results  map[string]*atom // by their lookup
	packings map[string][]int // see pack
}

// NewBuilder returns one with no inputs.
func NewBuilder(target Target) *Builder {
	return &Builder{Target: target, results: map[string]*atom{}, packings: map[string][]int{}}
}

func identity(x int) int { return x }

// Input returns the program's next input, which has one bit or two. The inputs come before any other value.
func (b *Builder) Input(bits int) Value {
	b.atoms, b.inputs = append(b.atoms, &atom{id: len(b.atoms), most: 1<<bits - 1}), b.inputs+1
	return tabulate(sum{{b.atoms[len(b.atoms)-1], 1}}, identity)
}

// clean returns v as a constant plus or minus at most one ciphertext, through a bootstrap if need be.
func (b *Builder) clean(v Value) Value {
	if v.within(1) {
		return v
	}
	least, most := v.least(), v.most()
	if opposite := b.results[v.Map(func(x int) int { return most - x }).key()]; opposite != nil {
		return tabulate(sum{{opposite, -1}}, func(x int) int { return most + x })
	}
	lookup := v.Map(func(x int) int { return x - least })
	if b.results[lookup.key()] == nil {
		b.atoms = append(b.atoms, &atom{id: len(b.atoms), most: most - least, level: 1 + v.sum.level(), lookup: lookup})
		b.results[lookup.key()] = b.atoms[len(b.atoms)-1]
	}
	return tabulate(sum{{b.results[lookup.key()], 1}}, func(x int) int { return least + x })
}

func (v Value) key() string { return fmt.Sprint(v.sum, v.table) }

// addend returns v in a form that any other addend can be added to.
func (b *Builder) addend(v Value) Value {
	if v.within(b.Weight / 2) {
		return v
	}
	return b.clean(v)
}

// add returns the sum of some addends, and whether a bootstrap can take it.
func (b *Builder) add(addends ...Value) (Value, bool) {
	var all sum
	total := 0
	for _, v := range addends {
		terms, constant, _ := v.linear()
		all, total = append(all, terms...), total+constant
	}
	v := tabulate(all, func(x int) int { return total + x })
	return v, v.sum.size() <= b.Messages && v.sum.weight() <= b.Weight
}

// Gate returns the bit that a table has for a weighted sum of bits, less that sum's least value.
// The sum must be within the target.
func (b *Builder) Gate(bits []Value, weights []int, table []bool) Value {
	var scaled []Value
	for i, bit := range bits {
		scaled = append(scaled, b.clean(bit).Map(func(x int) int { return weights[i]*x - min(weights[i], 0) }))
	}
	return b.mustAdd(scaled...).Map(func(x int) int { return flag(table[x]) })
}

// mustAdd is add, for a sum that fits by its construction.
func (b *Builder) mustAdd(addends ...Value) Value {
	v, fits := b.add(addends...)
	if !fits {
		panic(fmt.Sprintf("the sum %v does not fit a bootstrap", v.sum))
	}
	return v
}

func flag(set bool) int {
	if set {
		return 1
	}
	return 0
}
