package gens

import (
	"slices"

	"github.com/toroid-hdl/toroid/refmodel"
)

// Each candidate may cost a simulation, so long vectors offer few.
const (
	maxZeroedParts = 32 // the finest split of a vector's non-zero entries
	maxShrunkWords = 8  // entries shrink once at most this many are non-zero
)

// simplerWords returns smaller words: 0, 1, w's halves, w/2, and w without
// each of its bits. Clearing bits keeps the pattern that set off a fault better
// than halving alone would.
func simplerWords(w uint64) []uint64 {
	candidates := []uint64{0, 1, w & (1<<32 - 1), w &^ (1<<32 - 1), w >> 1}
	for bit := 63; bit >= 0; bit-- {
		candidates = append(candidates, w&^(1<<bit))
	}
	var simpler []uint64
	for _, c := range candidates {
		if c < w && !slices.Contains(simpler, c) {
			simpler = append(simpler, c)
		}
	}
	return simpler
}

func simplerElements(x refmodel.Element) []refmodel.Element {
	return convert(simplerWords(x.Uint64()), refmodel.Native.Reduce) // They are smaller than x, so they suit either modulus.
}

// simplerVectors returns copies of v with ever shorter runs set to zero, then
// with single entries shrunk.
func simplerVectors[V ~[]refmodel.Element](v V) []V {
	var live []int
	for i, x := range v {
		if x.Uint64() != 0 {
			live = append(live, i)
		}
	}
	var simpler []V
	replace := func(indices []int, x refmodel.Element) {
		c := slices.Clone(v)
		for _, i := range indices {
			c[i] = x
		}
		simpler = append(simpler, c)
	}
	for parts := 1; parts <= maxZeroedParts && parts < 2*len(live); parts *= 2 {
		for run := range slices.Chunk(live, (len(live)+parts-1)/parts) {
			replace(run, refmodel.Element{})
		}
	}
	if len(live) <= maxShrunkWords {
		for _, i := range live {
			for _, x := range simplerElements(v[i])[1:] { // 0 was tried above
				replace([]int{i}, x)
			}
		}
	}
	return simpler
}

func convert[From, To any](values []From, f func(From) To) []To {
	out := make([]To, len(values))
	for i, v := range values {
		out[i] = f(v)
	}
	return out
}
