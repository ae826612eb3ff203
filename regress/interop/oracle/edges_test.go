package oracle

import (
	"math/bits"
	"slices"

	"github.com/toroid-hdl/toroid/internal/tfhe/knownanswers"
	"github.com/toroid-hdl/toroid/refmodel"
)

// The digests depend on these words, so they do not come from refmodel/gens, which may change.

// aroundIn returns each word with its two neighbours, and their negations, modulo m.
func aroundIn(m refmodel.Modulus, centres ...uint64) (words []uint64) {
	for _, centre := range centres {
		for _, step := range []int64{-1, 0, 1} {
			x := m.Add(m.Reduce(centre), m.ReduceInt(step))
			words = append(words, x.Uint64(), m.Sub(refmodel.Element{}, x).Uint64())
		}
	}
	return words
}

func around(centres ...uint64) []uint64 { return aroundIn(refmodel.Prime, centres...) }

// edgesIn are around 0, q/2 and the powers of two.
func edgesIn(m refmodel.Modulus) []uint64 {
	centres := []uint64{0, refmodel.Q / 2}
	for i := range 64 {
		centres = append(centres, 1<<i)
	}
	return aroundIn(m, centres...)
}

func fieldEdges() []uint64 { return edgesIn(refmodel.Prime) }
func wordEdges() []uint64  { return edgesIn(refmodel.Native) }

// gadgetEdges have every digit at a tie, beside one or at an end of its range,
// and the bits below the digits on each side of the rounding.
func gadgetEdges(g refmodel.Gadget) []uint64 {
	const patterns = 2000
	half, dropped := uint64(1)<<(g.BaseLog()-1), 64-g.BaseLog()*g.Levels()
	digits := []uint64{0, 1, half - 1, half, half, (half + 1) % (2 * half), 2*half - 1}
	words := edgesIn(g.Modulus())
	for choices := range slices.Chunk(knownanswers.Stream(6, patterns*g.Levels()), g.Levels()) {
		var x uint64
		for _, choice := range choices {
			x = x<<g.BaseLog() | digits[choice%uint64(len(digits))]
		}
		if x <<= dropped; g.Modulus() == refmodel.Prime {
			x = min(x&(1<<63-1), refmodel.Q/2)
		}
		words = append(words, aroundIn(g.Modulus(), x, x+1<<(dropped-1))...)
	}
	return words
}

// switchEdges are on both sides of each step of the switch to modulus 2N.
func switchEdges(N int) (words []uint64) {
	for step := range uint64(2 * N) {
		hi, lo := bits.Mul64(2*step+1, refmodel.Q)
		x, _ := bits.Div64(hi, lo, uint64(4*N))
		words = append(words, around(x)...)
	}
	return words
}

// nativeSwitchEdges are the same for the modulus 2^64.
func nativeSwitchEdges(N int) (words []uint64) {
	for step := range uint64(2 * N) {
		words = append(words, aroundIn(refmodel.Native, (2*step+1)*(1<<62/uint64(N)))...)
	}
	return words
}

// edgePolynomials are constant, of one term, alternating, full of edges, and uniform.
func edgePolynomials(N int) (words []uint64) {
	for _, x := range around(0, 1<<32, refmodel.Q/2) {
		first, last := make([]uint64, N), make([]uint64, N)
		first[0], last[N-1] = x, x
		words = slices.Concat(words, slices.Repeat([]uint64{x}, N), first, last, slices.Repeat([]uint64{x, refmodel.Q - 1}, N/2))
	}
	return slices.Concat(words, pick(fieldEdges(), 4*N), knownanswers.Stream(7, 4*N))
}

// pick draws count of the words.
func pick(words []uint64, count int) []uint64 {
	picked := knownanswers.Stream(8, count)
	for i, choice := range picked {
		picked[i] = words[choice%uint64(len(words))]
	}
	return picked
}
