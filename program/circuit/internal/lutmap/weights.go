package lutmap

import (
	"math"
	"slices"
)

// maxSpan bounds the sum of the weights' magnitudes, whatever p is.
const maxSpan = 15

// searchSteps bounds the search for a function of more than MaxTableInputs bits.
const searchSteps = 4000

func offset(weights []int) (sum int) {
	for _, w := range weights {
		sum += max(-w, 0)
	}
	return sum
}

// tabulate returns f's value at each weighted sum of its bits, from the least sum up.
// It fails if two points with one sum have different values.
func tabulate(f truth, weights []int) (values []bool, ok bool) {
	sums, least := subsetSums(weights), offset(weights)
	size := slices.Max(sums[:1<<len(weights)]) + least + 1
	values, seen := make([]bool, size), make([]bool, size)
	for x := range 1 << len(weights) {
		m := sums[x] + least
		if seen[m] && values[m] != f.at(x) {
			return nil, false
		}
		values[m], seen[m] = f.at(x), true
	}
	return values, true
}

// findWeights returns the weights with the least sum of squares for which f, a function
// of size bits, depends on the weighted sum alone. Their magnitudes add up to at most span.
// It returns nil if it finds none.
func findWeights(f truth, size, span int) []int {
	s := weightSearch{span: span, least: math.MaxInt, steps: searchSteps}
	if size <= MaxTableInputs {
		s.steps = math.MaxInt
	}
	// What remains of f once its first i bits are fixed is a node of layer i in its decision diagram.
	nodes := make([]uint8, 1<<size)
	for x := range nodes {
		nodes[x] = 1
		if f.at(x) {
			nodes[x] = 2
		}
	}
	s.layers = make([][][2]uint8, size)
	for i := size - 1; i >= 0; i-- {
		layer := [][2]uint8{{}}
		for x := range 1 << i {
			children := [2]uint8{nodes[x], nodes[x|1<<i]}
			if !slices.Contains(layer, children) {
				layer = append(layer, children)
			}
			nodes[x] = uint8(slices.Index(layer, children))
		}
		if len(layer)-1 > span+1-(size-i) { // Each node needs a partial sum of its own.
			return nil
		}
		s.layers[i] = layer
	}
	s.sums[0][0] = nodes[0]
	s.extend(make([]int, 0, size), 0, 0)
	return s.best
}

// weightSearch is a branch and bound over the weights, one bit at a time.
type weightSearch struct {
	span   int
	layers [][][2]uint8 // A node's children. Node 0 is not used.
	// sums has, for each partial sum of the first i bits from the least up, the node that it leads to, or 0.
	sums         [maxLeaves + 1][maxSpan + 1]uint8
	best         []int
	least, steps int
}

// extend tries each next weight, given the sums of the magnitudes and of the squares so far.
func (s *weightSearch) extend(weights []int, used, squares int) {
	i := len(weights)
	if i == len(s.layers) {
		s.best, s.least = slices.Clone(weights), squares
		return
	}
	later := len(s.layers) - i - 1 // Each of them takes 1 at least.
	for size := 1; used+size+later <= s.span; size++ {
		for _, w := range [2]int{size, -size} {
			if s.steps--; s.steps < 0 || squares+size*size+later >= s.least {
				return
			}
			if (i > 0 || w > 0) && s.add(i, w, used) {
				s.extend(append(weights, w), used+size, squares+size*size)
			}
		}
	}
}

// add gives bit i the weight w. It fails if one sum would lead to two nodes.
func (s *weightSearch) add(i, w, used int) bool {
	next, layer := &s.sums[i+1], s.layers[i]
	clear(next[:])
	for sum, node := range s.sums[i][:used+1] {
		if node == 0 {
			continue
		}
		for bit, child := range layer[node] {
			at := &next[sum+max(-w, 0)+bit*w]
			if *at != 0 && *at != child {
				return false
			}
			*at = child
		}
	}
	return true
}
