package blocks

import "slices"

// A Word is an integer, as blocks from 0 to 3. The least significant comes first.
type Word []Value

// Bitwise returns an operator on each pair of blocks of two words that are equally long. Only its two low bits count.
func (b *Builder) Bitwise(op func(x, y int) int, x, y Word) (result Word) {
	for i := range x {
		result = append(result, b.Apply(func(v []int) int { return op(v[0], v[1]) & 3 }, x[i], y[i]))
	}
	return result
}

// Select returns x if the bit is 1, and otherwise y. A block takes two bootstraps, and comes out clean.
func (b *Builder) Select(bit Value, x, y Word) (result Word) {
	for i := range x {
		change := b.Apply(func(v []int) int { return v[0] * (v[1] - v[2]) & 3 }, bit, x[i], y[i])
		result = append(result, b.Apply(func(v []int) int { return (v[0] + v[1]) & 3 }, change, y[i]))
	}
	return result
}

// Any returns the bit that says whether any of some values is above 0. None is negative.
func (b *Builder) Any(values []Value) Value {
	return b.reduce(values, func(total int) int { return min(total, 1) })
}

// Parity returns the exclusive or of a word's bits.
func (b *Builder) Parity(x Word) Value {
	var bits []Value
	for _, block := range x {
		bits = append(bits, block.Map(func(x int) int { return x ^ x>>1 }))
	}
	return b.reduce(bits, func(total int) int { return total & 1 })
}

// reduce returns f of the sum of some values, where f may be applied to any part of that sum first.
func (b *Builder) reduce(values []Value, f func(int) int) Value {
	level := []Value{Constant(0)}
	for _, v := range values { // Neighbours that fit one table need no bootstrap each.
		if both, ok := b.pack(func(x []int) int { return f(x[0] + x[1]) }, []Value{level[len(level)-1], v}); ok {
			level[len(level)-1] = both
		} else {
			level = append(level, v.Map(f))
		}
	}
	for len(level) > 1 {
		var next []Value
		for some := range slices.Chunk(level, b.Weight) {
			if len(some) > 1 {
				for i := range some {
					some[i] = b.clean(some[i])
				}
				some[0] = b.mustAdd(some...).Map(f)
			}
			next = append(next, some[0])
		}
		level = next
	}
	return level[0]
}

// Shift moves x by an amount, which is given as bits. It moves towards the top if left is set. The bit fill comes in.
func (b *Builder) Shift(x Word, amount []Value, left bool, fill Value) Word {
	filled := slices.Repeat(Word{fill.Map(func(bit int) int { return 3 * bit })}, len(x))
	for stage, bit := range amount {
		if 1<<stage >= 2*len(x) { // The other bits move everything out.
			return b.Select(b.Any(amount[stage:]), filled, x)
		}
		distance, padded, moved := 1<<stage, slices.Concat(filled, x, filled), make(Word, len(x))
		if left {
			distance = -distance
		}
		for i := range moved {
			from := 2*(len(x)+i) + distance
			if moved[i] = padded[from/2]; from%2 == 1 {
				moved[i] = b.Apply(func(v []int) int { return (v[0] + 4*v[1]) >> 1 & 3 }, padded[from/2], padded[from/2+1])
			}
		}
		x = b.Select(bit, moved, x)
	}
	return x
}
