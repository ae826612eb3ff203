package search

import (
	"iter"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/leanovate/gopter"
)

// Simpler lists values that gen makes from shorter or emptier tapes than in's,
// each with its input. It shrinks the values of a generator that has no shrinker.
func (in Input) Simpler(gen gopter.Gen) iter.Seq2[Input, any] {
	return func(yield func(Input, any) bool) {
		offer := func(size int, tape []uint64) bool {
			c := Input{in.Seed, size, tape}
			generated, ok := c.generate(gen, rand.NewPCG(0, 0).Uint64)
			return !ok || !c.less(in) || yield(c, generated.Result)
		}
		for size := 1; size < in.size; size += 1 + size/4 {
			if !offer(size, in.tape) {
				return
			}
		}
		for length := 1 << bits.Len(uint(len(in.tape))); length > 0; length /= 2 {
			for at := 0; at < len(in.tape); at += length {
				end := min(at+length, len(in.tape))
				zeroed := slices.Clone(in.tape)
				clear(zeroed[at:end])
				shifted := slices.Concat(in.tape[:at], in.tape[end:], make([]uint64, end-at))
				if !offer(in.size, zeroed) || !offer(in.size, shifted) {
					return
				}
			}
		}
	}
}

// less orders inputs by the length of their tapes, then by how many words are not 0, and then by how late those are.
func (in Input) less(other Input) bool {
	weight := func(tape []uint64) []int {
		count, places := 0, 0
		for i, word := range tape {
			if word != 0 {
				count, places = count+1, places+i
			}
		}
		return []int{len(tape), count, places}
	}
	return slices.Compare(weight(in.tape), weight(other.tape)) < 0
}
