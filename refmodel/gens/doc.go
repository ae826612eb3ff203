// Package gens has gopter generators for the values of package refmodel. They
// mix uniform values with the edges that uniform sampling almost never reaches:
// 0, q − 1, 2^32 ± 1, rounding ties, carry chains and wrap-around rotations.
//
// Each generator's comment names the Go type that it yields. All randomness
// comes from gopter's parameters, so a seed replays a run. Every generator
// shrinks, and a shrunk value keeps its shape and stays in range.
package gens

import (
	"math/rand"

	"github.com/leanovate/gopter"
)

// A draw picks one value.
type draw[T any] func(*rand.Rand) T

// generator makes a gopter generator from a way to draw values and a way to
// list simpler ones.
func generator[T any](next draw[T], simpler func(T) []T) gopter.Gen {
	shrinker := func(value any) gopter.Shrink {
		candidates := simpler(value.(T))
		return func() (any, bool) {
			if len(candidates) == 0 {
				return nil, false
			}
			first := candidates[0]
			candidates = candidates[1:]
			return first, true
		}
	}
	return func(params *gopter.GenParameters) *gopter.GenResult {
		return gopter.NewGenResult(next(params.Rng), shrinker)
	}
}

func oneOf[T any](rng *rand.Rand, choices ...T) T { return choices[rng.Intn(len(choices))] }
