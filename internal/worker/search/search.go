// Package search chooses a fuzzer's inputs. It keeps those that reach new
// coverage, and varies them by editing the random words that their generator drew.
package search

import (
	"fmt"
	"iter"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/leanovate/gopter"
)

const (
	maxDiscards  = 100
	maxKeptWords = 1 << 24 // on all tapes together
)

// Search is the state of the search for one property. It is not for concurrent use.
type Search struct {
	gen     gopter.Gen
	rng     *rand.Rand
	kept    []entry
	words   int
	reached map[feature]int // by how many trials
	points  map[uint64]bool
	aims    []aim
}

// A feature is a point of coverage, and roughly how often one trial hit it.
type feature struct {
	point uint64
	scale int
}

type entry struct {
	Input
	first []feature // that it was the first to reach
}

// New returns a search that has tried nothing.
func New(gen gopter.Gen, rng *rand.Rand) *Search {
	return &Search{gen: gen, rng: rng, reached: map[feature]int{}, points: map[uint64]bool{}}
}

// Kept returns the number of inputs that are kept.
func (s *Search) Kept() int { return len(s.kept) }

// Points returns the number of points of coverage that some trial has hit.
func (s *Search) Points() int { return len(s.points) }

// Next returns an input to try, and its value. While there are empty bins, a quarter of the inputs aim at one.
// Of the rest a third are new, and the others vary a kept one.
func (s *Search) Next() (Input, *gopter.GenResult, error) {
	for discarded := 0; discarded < maxDiscards; {
		in := Input{Seed: uint64(s.rng.Uint32()), size: 1 + s.rng.IntN(MaxSize>>s.rng.IntN(5))}
		switch {
		case len(s.aims) > 0 && s.rng.IntN(4) == 0:
			in = s.aimed(s.aims[s.rng.IntN(len(s.aims))])
		case len(s.kept) > 0 && s.rng.IntN(3) > 0:
			in = s.vary(s.choose())
		default:
			in.size = min(MaxSize, in.size+discarded) // in case the generator wants large values
			discarded++
		}
		if generated, ok := in.generate(s.gen, s.rng.Uint64); ok {
			return in, generated, nil
		}
	}
	return Input{}, nil, fmt.Errorf("the generator discarded %d values in a row", maxDiscards)
}

// Report takes how often an input's trial hit each point, and keeps the input if any of that is new.
func (s *Search) Report(in Input, hits iter.Seq2[uint64, uint64]) {
	var first []feature
	for point, count := range hits {
		f := feature{point, bits.Len64(count)}
		if s.reached[f]++; s.reached[f] == 1 {
			first, s.points[point] = append(first, f), true
		}
	}
	if len(first) == 0 {
		return
	}
	s.kept, s.words = append(s.kept, entry{in, first}), s.words+len(in.tape)
	for s.words > maxKeptWords && len(s.kept) > 1 {
		s.words -= len(s.kept[0].tape)
		s.kept = slices.Delete(s.kept, 0, 1)
	}
}

// choose favours the newest inputs, and those that reached what few trials have.
func (s *Search) choose() Input {
	const rivals = 4
	if s.rng.IntN(3) == 0 {
		return s.kept[len(s.kept)-1-s.rng.IntN(min(len(s.kept), 2))].Input
	}
	var best Input
	rarest := math.MaxInt
	for range rivals {
		e := s.kept[s.rng.IntN(len(s.kept))]
		for _, f := range e.first[:min(len(e.first), 32)] {
			if s.reached[f] < rarest {
				best, rarest = e.Input, s.reached[f]
			}
		}
	}
	return best
}

// vary returns a copy of an input with a few edits.
func (s *Search) vary(in Input) Input {
	in.tape = slices.Clone(in.tape)
	if len(in.tape) == 0 || s.rng.IntN(4) == 0 {
		in.Seed = uint64(s.rng.Uint32())
	}
	for edits := 1 << s.rng.IntN(1+s.rng.IntN(4)); edits > 0 && len(in.tape) > 0; edits-- {
		in.tape = s.edit(in.tape)
	}
	return in
}

func (s *Search) edit(tape []uint64) []uint64 {
	rng := s.rng
	at := rng.IntN(len(tape))
	run := tape[at:min(len(tape), at+1+rng.IntN(1<<rng.IntN(7)))]
	other := s.kept[rng.IntN(len(s.kept))].tape
	switch rng.IntN(12) {
	case 0:
		tape[at] ^= 1 << rng.IntN(64)
	case 1: // Some generators use a word's low bits, and some those from 32 up.
		tape[at] += uint64(rng.IntN(9)-4) << (32 * rng.IntN(2))
	case 2:
		tape[at] ^= rng.Uint64N(256) << (8 * rng.IntN(8))
	case 3: // makes equal values likely
		copy(run, tape[rng.IntN(len(tape)):])
	case 4:
		return slices.Delete(tape, at, at+len(run))
	case 5:
		return slices.Insert(tape, at, slices.Clone(run)...)
	case 6:
		return append(tape[:at], other[min(at, len(other)):]...)
	case 7: // the generator draws a new end
		return tape[:at]
	case 8:
		for i := range run {
			run[i] = rng.Uint64()
		}
	default:
		tape[at] = rng.Uint64()
	}
	return tape
}
