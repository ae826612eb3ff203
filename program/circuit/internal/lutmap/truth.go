package lutmap

import "math/bits"

// maxLeaves is the most bits that one bootstrap is given.
const maxLeaves = 7

// truth is a function of up to maxLeaves bits. Bit x is its value at x.
type truth [1 << maxLeaves / 64]uint64

func (t truth) at(x int) bool { return t[x/64]>>(x%64)&1 != 0 }

func (t *truth) set(x int) { t[x/64] |= 1 << (x % 64) }

// dependsOn reports whether a function of size bits ever changes with bit i.
func (t truth) dependsOn(i, size int) bool {
	for x := range 1 << size {
		if t.at(x) != t.at(x^1<<i) {
			return true
		}
	}
	return false
}

// without returns a function of size bits as one of the others, with bit i at 0.
func (t truth) without(i, size int) (rest truth) {
	for x := range 1 << (size - 1) {
		if low := x & (1<<i - 1); t.at((x-low)<<1 | low) {
			rest.set(x)
		}
	}
	return rest
}

// subsetSums returns, for each x below 2^len(weights), the sum of the weights at x's set bits.
func subsetSums(weights []int) (sums [1 << maxLeaves]int) {
	for x := 1; x < 1<<len(weights); x++ {
		sums[x] = sums[x&(x-1)] + weights[bits.TrailingZeros(uint(x))]
	}
	return sums
}
