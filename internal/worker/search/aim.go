package search

import (
	"iter"
	"math/bits"
	"slices"
)

// An aim is a bin that no trial has hit, with an input whose trial sampled another value at the bin's point.
type aim struct {
	Input
	bin, sampled, wanted uint64
}

// Aim takes the bins that an input's trial missed, each with a value that was sampled and one that the bin holds.
// Call it after Report.
func (s *Search) Aim(in Input, misses iter.Seq2[uint64, [2]uint64]) {
	s.aims = slices.DeleteFunc(s.aims, func(a aim) bool { return s.points[a.bin] })
	for bin, values := range misses {
		if s.points[bin] || len(in.tape) == 0 {
			continue
		}
		next := aim{in, bin, values[0], values[1]}
		// A short tape has fewer words to try. An old aim gives way now and then, in case it can never work.
		if at := slices.IndexFunc(s.aims, func(a aim) bool { return a.bin == bin }); at < 0 {
			s.aims = append(s.aims, next)
		} else if len(in.tape) < len(s.aims[at].tape) || s.rng.IntN(64) == 0 {
			s.aims[at] = next
		}
	}
}

// aimed guesses which word of the tape the sampled value came from, and moves that word by what the value lacks.
func (s *Search) aimed(a aim) Input {
	in := a.Input
	in.tape = slices.Clone(in.tape)
	word, distance := &in.tape[s.rng.IntN(len(in.tape))], a.wanted-a.sampled
	switch s.rng.IntN(6) {
	case 0:
		*word ^= a.wanted ^ a.sampled
	case 1: // The generator may use the bits from 32 up.
		*word += distance << 32
	case 2: // It may multiply the word, to align it, or the point may be a field of it.
		*word += uint64(int64(distance) >> s.rng.IntN(1+min(bits.TrailingZeros64(distance), 63)))
	case 3:
		*word += distance << (4 * s.rng.IntN(16))
	default:
		*word += distance
	}
	return in
}
