package blocks

import (
	"cmp"
	"slices"
)

// A state says what some columns do with a carry: 0 stops it, 1 passes it on, and 2 makes one. Those are the
// sums of two bits, so the states of neighbours combine by a binary sum, of which a bootstrap takes so many.
const statesInGroup = 3

// binary returns the sum of some states, with the weights 1, 2 and 4, and a carry.
func (b *Builder) binary(states []Value, carry Value) Value {
	if len(states) == 1 && carry.isConstant() {
		return states[0].Map(func(x int) int { return x + carry.table[0] })
	}
	addends := []Value{b.clean(carry)}
	for i, state := range states { // A table scales for nothing, and a weight would add noise.
		addends = append(addends, b.clean(state.Map(func(x int) int { return x << i })))
	}
	return b.mustAdd(addends...)
}

// lookAhead returns the carry into each of some columns, and that out of the last.
func (b *Builder) lookAhead(states []Value, carry Value) []Value {
	carries := []Value{carry}
	if len(states) <= statesInGroup {
		for n := 1; n <= len(states); n++ {
			carries = append(carries, b.binary(states[:n], carry).Map(func(x int) int { return x >> n }))
		}
		return carries
	}
	var above []Value
	groups := slices.Collect(slices.Chunk(states, statesInGroup))
	for _, group := range groups {
		above = append(above, b.binary(group, Constant(0)).Map(func(x int) int { return 1 + cmp.Compare(x, 1<<len(group)-1) }))
	}
	between := b.lookAhead(above, carry)
	for i, group := range groups {
		carries = append(append(carries, b.lookAhead(group, between[i])[1:len(group)]...), between[i+1])
	}
	return carries
}

// Less returns the bit that says whether x is below y, or with orEqual at most y. They are equally long.
func (b *Builder) Less(x, y Word, signed, orEqual bool) Value {
	var states []Value
	for i := range x {
		bias := 2 * flag(signed && i == len(x)-1)
		states = append(states, b.Apply(func(v []int) int { return 1 + cmp.Compare(v[1]^bias, v[0]^bias) }, x[i], y[i]))
	}
	less := Constant(flag(orEqual))
	if b.ShallowComparisons {
		return b.lookAhead(states, less)[len(states)]
	}
	for _, state := range states {
		less = b.Apply(func(v []int) int { return (v[0] + v[1]) / 2 }, less, state)
	}
	return less
}

// Differ returns the bit that says whether two words that are equally long differ.
func (b *Builder) Differ(x, y Word) Value {
	return b.Any(b.Bitwise(func(x, y int) int { return flag(x != y) }, x, y))
}
