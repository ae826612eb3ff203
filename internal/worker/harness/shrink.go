package harness

import (
	"fmt"
	"iter"
	"time"

	"github.com/leanovate/gopter"

	"github.com/toroid-hdl/toroid/internal/worker/search"
)

// shrinker looks for smaller values that fail in the same way. Any failure would
// not do: most suites fail on an empty stimulus, for having compared nothing.
type shrinker struct {
	trial
	best        *counterexample
	maxRuns     int
	deadline    time.Time
	runs, steps int
	cutShort    bool
	err         error
}

func (t trial) shrinker(found *counterexample, maxRuns int, limit time.Duration) *shrinker {
	return &shrinker{trial: t, best: found, maxRuns: maxRuns, deadline: time.Now().Add(limit)}
}

func (k *shrinker) String() string {
	switch {
	case k.runs == 0:
		return "not shrunk"
	case k.cutShort:
		return fmt.Sprintf("shrunk %d times, up to the limit", k.steps)
	}
	return fmt.Sprintf("shrunk %d times", k.steps)
}

// byValue follows the generator's own shrinker.
func (k *shrinker) byValue(generated *gopter.GenResult) {
	if generated.Shrinker == nil {
		return
	}
	descend(k, k.best.value, func(value any) iter.Seq2[any, any] {
		return func(yield func(any, any) bool) {
			next := generated.Shrinker(value).Filter(generated.Sieve)
			for simpler, ok := next(); ok && yield(simpler, simpler); {
				simpler, ok = next()
			}
		}
	})
}

// byInput runs the generator on simpler random words.
func (k *shrinker) byInput(in search.Input) {
	descend(k, in, func(in search.Input) iter.Seq2[search.Input, any] { return in.Simpler(k.gen) })
}

// descend moves to a simpler state whose value fails, until there is none. After
// a move it goes on from the same place in the list, since the states before that
// place seldom fail now, and it tries those last.
func descend[S any](k *shrinker, state S, simpler func(S) iter.Seq2[S, any]) {
	if k.final(k.best.failure) {
		return
	}
	defer k.uncounted()()
	kind := kindOf(k.best.failure)
	for from := 0; ; {
		place, moved := -1, false
		for next, value := range simpler(state) {
			if place++; place < from {
				continue
			}
			if k.cutShort = k.runs == k.maxRuns || time.Now().After(k.deadline); k.cutShort {
				return
			}
			k.runs++
			found, err := k.try(value)
			if err != nil {
				k.err = fmt.Errorf("%w\n  while shrinking: %s", err, k.best.failure.Error())
				return
			}
			if moved = found != nil && kindOf(found.failure) == kind; moved {
				k.best, k.steps, state, from = found, k.steps+1, next, place
				break
			}
		}
		if !moved && from == 0 {
			return
		} else if !moved {
			from = 0
		}
	}
}
