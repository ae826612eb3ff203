package vip

import (
	"fmt"
	"math/bits"

	"github.com/toroid-hdl/toroid/tb/spec"
)

// BitReversed is the Order of a [Port] that carries each polynomial of a degree with the bits of its indices reversed.
func BitReversed(degree int) func(position int) int {
	if !powerOfTwo(degree) {
		return noOrder(fmt.Errorf("vip.BitReversed: the degree is %d, want a power of two", degree))
	}
	return func(position int) int { return position - position%degree + reverse(position%degree, degree) }
}

// Strided is the Order of a [Port] whose lane j has coefficient j·degree/lanes + t of each polynomial in beat t.
func Strided(degree, lanes int) func(position int) int {
	if !powerOfTwo(degree) || !powerOfTwo(lanes) || lanes > degree {
		return noOrder(fmt.Errorf("vip.Strided: the degree is %d and the lanes are %d, want powers of two, and no more lanes than that", degree, lanes))
	}
	return func(position int) int {
		at := position % degree
		return position - at + at%lanes*(degree/lanes) + at/lanes
	}
}

// noOrder stops the suite, or if that has started, the spec that uses the order.
func noOrder(mistake error) func(int) int {
	spec.Refuse(mistake)
	return func(int) int { return -1 }
}

func powerOfTwo(n int) bool { return n > 0 && n&(n-1) == 0 }

// reverse reverses the bits of an index below a power of two.
func reverse(index, size int) int {
	return int(bits.Reverse64(uint64(index)) >> (64 - bits.TrailingZeros(uint(size))))
}
