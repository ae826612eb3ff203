package gens

import (
	"math/bits"
	"math/rand"

	"github.com/leanovate/gopter"

	"github.com/toroid-hdl/toroid/refmodel"
)

// Rotation yields an int from 0 to 2N − 1 for the ring's degree N, favouring
// 0, 1, N − 1, N, N + 1 and 2N − 1.
func Rotation(ring *refmodel.Ring) gopter.Gen {
	return generator(rotation(ring), func(e int) []int {
		return convert(simplerWords(uint64(e)), func(w uint64) int { return int(w) })
	})
}

func rotation(ring *refmodel.Ring) draw[int] {
	n := ring.Degree()
	return func(rng *rand.Rand) int {
		if rng.Intn(2) == 0 {
			return oneOf(rng, 0, 1, n-1, n, n+1, 2*n-1)
		}
		return rng.Intn(2 * n)
	}
}

// ModSwitchInput yields a refmodel.Element, favouring both sides of the points
// where ring.ModSwitch steps, and the inputs that rounding the top bits gets
// wrong. The results favour the same values as [Rotation].
func ModSwitchInput(ring *refmodel.Ring) gopter.Gen {
	return generator(modSwitchInput(ring), simplerElements)
}

func modSwitchInput(ring *refmodel.Ring) draw[refmodel.Element] {
	result, modulus := rotation(ring), uint64(2*ring.Degree())
	return func(rng *rand.Rand) refmodel.Element {
		// The result steps from j to j + 1 at (2j + 1)/2 of a slot. A slot is
		// q/2N wide, or 2^64/2N to one who takes the top bits.
		halfSlots := uint64(2*result(rng) + 1)
		hi, lo := bits.Mul64(halfSlots, q)
		step, _ := bits.Div64(hi, lo, 2*modulus)
		topBitsStep := halfSlots * (1 << 63 / modulus)
		switch rng.Intn(6) {
		case 0, 1, 2:
			return nudge(rng, refmodel.Reduce(step))
		case 3:
			return refmodel.Reduce(step + 1 + rng.Uint64()%(topBitsStep-step))
		case 4:
			return nudge(rng, refmodel.Reduce(topBitsStep))
		}
		return element(rng)
	}
}

// DecomposeInput yields a refmodel.Element of the gadget's modulus and of either sign, favouring
// ties in the rounding, digits at and beside B/2, and carries through every level.
func DecomposeInput(gadget refmodel.Gadget) gopter.Gen {
	return generator(decomposeInput(gadget), simplerElements)
}

func decomposeInput(gadget refmodel.Gadget) draw[refmodel.Element] {
	baseLog, levels := gadget.BaseLog(), gadget.Levels()
	top, half := uint64(1)<<baseLog-1, uint64(1)<<(baseLog-1)
	dropped := 64 - baseLog*levels
	tie := uint64(1) << (dropped - 1)
	return func(rng *rand.Rand) refmodel.Element {
		if rng.Intn(4) == 0 {
			return wordOf(gadget.Modulus())(rng)
		}
		digit := func() uint64 { return oneOf(rng, 0, half-1, half, half+1, top, rng.Uint64()) & top }
		var magnitude uint64
		next, chain := digit(), rng.Intn(2) == 0
		for range levels {
			magnitude = magnitude<<baseLog | next
			if !chain {
				next = digit()
			}
		}
		magnitude = magnitude<<dropped | oneOf(rng, 0, tie-1, tie, 2*tie-1, rng.Uint64()%(2*tie))
		if gadget.Modulus() == refmodel.Native {
			return refmodel.Native.Reduce(magnitude)
		}
		return eitherSign(rng, refmodel.Reduce(magnitude&^(1<<63)))
	}
}
