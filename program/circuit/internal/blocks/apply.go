package blocks

import (
	"cmp"
	"fmt"
	"slices"
)

// The most ciphertexts that pack tries to put in one sum, and the greatest weight that it gives one.
const (
	maxPacked = 4
	maxFactor = 5
)

// Apply returns f of some values. It bootstraps them, the one with the most cases first, until f is a table over one
// sum of what is left. So f must be that at the latest once all are ciphertexts, as any function of two blocks is.
func (b *Builder) Apply(f func(x []int) int, values ...Value) Value {
	values = slices.Clone(values)
	for {
		if v, ok := b.pack(f, values); ok {
			return v
		}
		next, most := -1, 0
		for i, v := range values {
			if n := cases(atomsOf(v)); !v.within(1) && n > most {
				next, most = i, n
			}
		}
		if next < 0 {
			panic(fmt.Sprint("no bootstrap can take a function of ", values))
		}
		values[next] = b.clean(values[next])
	}
}

func atomsOf(values ...Value) (atoms []*atom) {
	for _, v := range values {
		for _, t := range v.sum {
			atoms = append(atoms, t.atom)
		}
	}
	slices.SortFunc(atoms, func(a, b *atom) int { return cmp.Compare(a.id, b.id) })
	return slices.Compact(atoms)
}

func cases(atoms []*atom) int {
	n := 1
	for _, a := range atoms {
		n *= a.most + 1
	}
	return n
}

// weigh returns Σ weight·message in one case of some atoms, whose messages are the digits of the case's number.
func weigh(atoms []*atom, weights []int, number int) (total int) {
	for i, a := range atoms {
		total, number = total+weights[i]*(number%(a.most+1)), number/(a.most+1)
	}
	return total
}

// pack returns f of some values without a bootstrap, if it is a table over some sum of their atoms.
func (b *Builder) pack(f func(x []int) int, values []Value) (Value, bool) {
	atoms := atomsOf(values...)
	if len(atoms) > maxPacked || cases(atoms) > 256 {
		return Value{}, false
	}
	weightsIn := make([][]int, len(values))
	for i, v := range values {
		weightsIn[i] = make([]int, len(atoms))
		for _, t := range v.sum {
			weightsIn[i][slices.Index(atoms, t.atom)] = t.weight
		}
	}
	truth, x := make([]int, cases(atoms)), make([]int, len(values))
	for number := range truth {
		for i, v := range values {
			x[i] = v.table[v.sum.offset()+weigh(atoms, weightsIn[i], number)]
		}
		truth[number] = f(x)
	}
	key := fmt.Sprint(truth)
	for _, a := range atoms {
		key += fmt.Sprint(" ", a.most)
	}
	weights, known := b.packings[key]
	if !known {
		weights = b.weightsFor(atoms, truth)
		b.packings[key] = weights
	}
	if weights == nil {
		return Value{}, false
	}
	entries := map[int]int{}
	for number, result := range truth {
		entries[weigh(atoms, weights, number)] = result
	}
	return tabulate(termsOf(atoms, weights), func(total int) int {
		if result, reached := entries[total]; reached {
			return result
		}
		return truth[0] // any of the results will do, and keeps their range
	}), true
}

func termsOf(atoms []*atom, weights []int) (s sum) {
	for i, a := range atoms {
		s = append(s, term{a, weights[i]})
	}
	return s
}

// weightsFor returns the weights of the narrowest sum that decides a function of some atoms, or nil if none fits.
func (b *Builder) weightsFor(atoms []*atom, truth []int) (best []int) {
	cost := func(weights []int) int { s := termsOf(atoms, weights); return s.size()*(b.Weight+1) + s.weight() }
	var try func(weights []int)
	try = func(weights []int) {
		s := termsOf(atoms[:len(weights)], weights)
		switch {
		case s.size() > b.Messages || s.weight() > b.Weight:
		case len(weights) < len(atoms):
			for w := -maxFactor * min(s.weight(), 1); w <= maxFactor; w++ { // The first that is not 0 is positive.
				try(append(weights, w))
			}
		case (best == nil || cost(weights) < cost(best)) && decides(atoms, weights, truth):
			best = append([]int{}, weights...)
		}
	}
	try(nil)
	return best
}

func decides(atoms []*atom, weights, truth []int) bool {
	s := termsOf(atoms, weights)
	first, offset := make([]int, s.size()), s.offset() // one more than the first case that has each sum
	for number, result := range truth {
		at := offset + weigh(atoms, weights, number)
		if first[at] == 0 {
			first[at] = number + 1
		} else if truth[first[at]-1] != result {
			return false
		}
	}
	return true
}
