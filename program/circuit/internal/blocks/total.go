package blocks

import (
	"cmp"
	"slices"
)

// A Total gathers words and products, and then adds them up with one chain of carries. It drops what passes its length.
type Total struct {
	b         *Builder
	columns   [][]Value // of values that are never negative
	constants []int     // by column
}

// NewTotal returns a total of 0, with so many blocks.
func (b *Builder) NewTotal(blocks int) *Total {
	return &Total{b, make([][]Value, blocks), make([]int, blocks)}
}

// put adds factor·v to a column.
func (t *Total) put(column, factor int, v Value) {
	if column >= len(t.columns) {
		return
	}
	v = v.Map(func(x int) int { return factor * x })
	least := v.least()
	if t.constants[column] += least; !v.isConstant() {
		t.columns[column] = append(t.columns[column], v.Map(func(x int) int { return x - least }))
	}
}

// Add adds sign·x, where sign is 1 or −1.
func (t *Total) Add(sign int, x Word) {
	for i, block := range x {
		t.put(i, sign, block)
	}
}

// AddProduct adds sign·x·y.
func (t *Total) AddProduct(sign int, x, y Word) {
	varies := func(v Value) bool { return !v.isConstant() }
	if !slices.ContainsFunc(x, varies) {
		x, y = y, x
	}
	if !slices.ContainsFunc(y, varies) {
		t.addMultiple(sign, x, y)
		return
	}
	for i := range x {
		for j := range min(len(y), len(t.columns)-i) {
			product := t.b.Apply(func(v []int) int { return v[0] * v[1] }, x[i], y[j])
			t.put(i+j, sign, product.Map(low))
			t.put(i+j+1, sign, product.Map(high))
		}
	}
}

func low(x int) int  { return x & 3 }
func high(x int) int { return x >> 2 }

// addMultiple takes a constant's digits as −1, 0, 1 or 2, which need no bootstrap.
func (t *Total) addMultiple(sign int, x, constant Word) {
	carry := 0
	for j := range t.columns {
		if j < len(constant) {
			carry += sign * constant[j].table[0]
		}
		digit := low(carry+1) - 1
		carry = high(carry - digit)
		for i, block := range x {
			t.put(i+j, digit, t.b.clean(block))
		}
	}
}

// Word returns the total.
func (t *Total) Word() (result Word) {
	b, carry := t.b, 0
	for i := range t.constants {
		carry += t.constants[i]
		t.constants[i], carry = low(carry), high(carry)
	}
	ahead := t.lookAhead()
	for i := range t.columns {
		var carries []Value
		column := t.columns[i]
		for len(column) > 1 {
			var part Value
			if part, column = b.gather(column); len(column) == 0 {
				column = []Value{part}
			} else {
				column, carries = append(column, part.Map(low)), append(carries, part.Map(high))
			}
		}
		whole := append(column, Constant(0))[0].Map(func(x int) int { return x + t.constants[i] })
		result, carries = append(result, whole.Map(low)), append(carries, whole.Map(high))
		if ahead != nil && (i+1)%statesInGroup == 0 {
			carries = ahead[i+1 : i+2]
		}
		for _, v := range carries {
			t.put(i+1, 1, v)
		}
	}
	return result
}

// gather adds up as many values as a bootstrap takes, the earliest first, and returns the others.
func (b *Builder) gather(values []Value) (total Value, rest []Value) {
	for i, v := range values {
		values[i] = b.addend(v)
	}
	slices.SortStableFunc(values, func(x, y Value) int { return cmp.Compare(x.sum.level(), y.sum.level()) })
	total = Constant(0)
	for _, v := range values {
		if more, fits := b.add(total, v); fits {
			total = more
		} else {
			rest = append(rest, v)
		}
	}
	return total, rest
}

// lookAhead returns the carry into each column, or nil if the total is to ripple. It must if a carry could pass 1.
func (t *Total) lookAhead() []Value {
	if !t.b.ShallowSums {
		return nil
	}
	var states []Value
	for i, column := range t.columns {
		whole, rest := t.b.gather(slices.Clone(column))
		if len(rest) > 0 || whole.most()+t.constants[i] > 6+flag(i == 0) {
			return nil
		}
		states = append(states, whole.Map(func(x int) int { return 1 + cmp.Compare(x+t.constants[i], 3) }))
	}
	return t.b.lookAhead(states, Constant(0))
}
