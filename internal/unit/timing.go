package unit

import (
	"math/bits"
	"math/rand"
	"reflect"
	"slices"

	"github.com/leanovate/gopter"
)

// A Transaction is an input and its timing. It begins when the one before it has
// been taken in, and its cycles count from then.
type Transaction[T any] struct {
	Input  T
	Pauses []Pause
	Reset  int // if not 0, the unit is reset after this many cycles
}

// A Pause holds a stream's valid or ready low: a gap, or a stall.
type Pause struct {
	Stream     string
	At, Cycles int
	// It comes Repeats more times, with Between free cycles before each.
	Repeats, Between int
}

func (p Pause) end() int { return p.At + p.Cycles + p.Repeats*(p.Between+p.Cycles) }

func (p Pause) holds(cycle int) bool {
	return cycle >= p.At && cycle < p.end() && (cycle-p.At)%(p.Cycles+p.Between) < p.Cycles
}

// Timing says what to generate around a unit's inputs.
type Timing struct {
	Streams []string // that may pause
	Horizon int      // cycles for which a transaction may matter
	Most    int      // transactions in a run
}

// Transactions yields a []Transaction[T] with inputs from gen. A third of the
// runs are back to back, and the others have pauses, resets or both.
func Transactions[T any](gen gopter.Gen, timing Timing) gopter.Gen {
	return func(params *gopter.GenParameters) *gopter.GenResult {
		rng, style := params.Rng, params.Rng.Intn(6)
		run := make([]Transaction[T], 1+rng.Intn(max(1, min(timing.Most, params.MaxSize-1))))
		var input *gopter.GenResult
		for i := range run {
			if input = Retrieve(gen, params, 20); input == nil {
				return gopter.NewEmptyResult(reflect.TypeOf(run))
			}
			value, ok := input.Result.(T)
			if !ok { // The property then says that the types differ.
				return input
			}
			run[i].Input = value
			for style >= 3 && len(run[i].Pauses) < 8 && rng.Intn(3+len(run)/4) < 2 {
				run[i].Pauses = append(run[i].Pauses, timing.pause(rng))
			}
			if (style == 2 || style == 3) && rng.Intn(1+len(run)/3) == 0 {
				run[i].Reset = 1 + cycles(rng, timing.Horizon)
			}
		}
		return gopter.NewGenResult(run, func(value any) gopter.Shrink { return simplerRuns(value.([]Transaction[T]), input) })
	}
}

// Retrieve returns nil if the generator's own condition turns down so many values in a row.
func Retrieve(gen gopter.Gen, params *gopter.GenParameters, tries int) *gopter.GenResult {
	for range tries {
		result := gen(params)
		if _, ok := result.Retrieve(); ok {
			return result
		}
	}
	return nil
}

func (t Timing) pause(rng *rand.Rand) Pause {
	p := Pause{Stream: t.Streams[rng.Intn(len(t.Streams))], At: cycles(rng, t.Horizon), Cycles: 1 + cycles(rng, 1+cycles(rng, t.Horizon))}
	if rng.Intn(2) == 0 {
		p.Between = 1 + cycles(rng, 8)
		p.Repeats = 1 + rng.Intn(1+t.Horizon/(p.Cycles+p.Between))
	}
	return p
}

// cycles draws a count below limit: uniformly, or with each power of two as likely as any other.
func cycles(rng *rand.Rand, limit int) int {
	return rng.Intn(min(limit, 1<<rng.Intn(2*bits.Len(uint(limit)))))
}

// simplerRuns offers fewer transactions, then less timing, then simpler inputs, and last handOvers.
func simplerRuns[T any](run []Transaction[T], input *gopter.GenResult) gopter.Shrink {
	var simpler [][]Transaction[T]
	for length := (len(run) + 1) / 2; length > 0 && len(run) > 1; length /= 2 {
		for at := 0; at < len(run); at += length {
			simpler = append(simpler, slices.Concat(run[:at], run[min(at+length, len(run)):]))
		}
	}
	with := func(i int, t Transaction[T]) []Transaction[T] {
		return slices.Concat(run[:i], []Transaction[T]{t}, run[i+1:])
	}
	for i, t := range run {
		for _, other := range t.simplerTimings() {
			simpler = append(simpler, with(i, other))
		}
	}
	shrinks := []gopter.Shrink{offer(simpler)}
	for i, t := range run {
		var inputs gopter.Shrink // made late, since a run seldom gets this far
		shrinks = append(shrinks, func() (any, bool) {
			if inputs == nil {
				inputs = input.Shrinker(t.Input).Filter(input.Sieve)
			}
			value, ok := inputs()
			if !ok {
				return nil, false
			}
			return with(i, Transaction[T]{value.(T), t.Pauses, t.Reset}), true
		})
	}
	return gopter.ConcatShrinks(append(shrinks, offer(handOvers(run)))...)
}

func offer[T any](values []T) gopter.Shrink {
	return func() (next any, ok bool) {
		if ok = len(values) > 0; ok {
			next, values = values[0], values[1:]
		}
		return next, ok
	}
}

// handOvers drops a transaction of a short run that may matter only for its pause. The next one
// takes the pause over, earlier by each number of cycles for which the dropped one may have lasted.
func handOvers[T any](run []Transaction[T]) (simpler [][]Transaction[T]) {
	const longestRun, longestTransaction = 4, 256
	for i, t := range run[:max(len(run)-1, 0)] {
		if len(run) > longestRun || len(t.Pauses) != 1 {
			continue
		}
		for shift := 1; shift <= min(t.Pauses[0].At, longestTransaction); shift++ {
			pause, next := t.Pauses[0], run[i+1]
			pause.At -= shift
			next.Pauses = append(slices.Clip(next.Pauses), pause)
			simpler = append(simpler, slices.Concat(run[:i], []Transaction[T]{next}, run[i+2:]))
		}
	}
	return simpler
}

func (t Transaction[T]) simplerTimings() (simpler []Transaction[T]) {
	add := func(reset int, pauses ...[]Pause) {
		simpler = append(simpler, Transaction[T]{t.Input, slices.Concat(pauses...), reset})
	}
	for i := range t.Pauses {
		add(t.Reset, t.Pauses[:i], t.Pauses[i+1:])
	}
	for _, reset := range below(t.Reset, 0) {
		add(reset, t.Pauses)
	}
	for i, p := range t.Pauses {
		for _, other := range p.simpler() {
			add(t.Reset, t.Pauses[:i], []Pause{other}, t.Pauses[i+1:])
		}
	}
	const maxShifts = 16
	// A reset may matter only because the input is sent again. Without it, the later pauses must come earlier.
	for shift := t.Reset; t.Reset > 0 && len(t.Pauses) > 0 && shift < t.Reset+maxShifts; shift++ {
		pauses := slices.Clone(t.Pauses)
		for i, p := range pauses {
			if p.At >= shift {
				pauses[i].At = p.At - shift
			}
		}
		add(0, pauses)
	}
	// A pause may matter only for what it delays. Without it, the later events must come earlier.
	for i, p := range t.Pauses {
		held := p.Cycles * (1 + p.Repeats)
		for shift := held; shift > max(0, held-maxShifts); shift-- {
			earlier := func(cycle int) int { return max(min(cycle, p.At), cycle-shift) }
			others := slices.Concat(t.Pauses[:i], t.Pauses[i+1:])
			for j := range others {
				others[j].At = earlier(others[j].At)
			}
			if !slices.Equal(others, slices.Concat(t.Pauses[:i], t.Pauses[i+1:])) || earlier(t.Reset) != t.Reset {
				add(earlier(t.Reset), others)
			}
		}
	}
	return simpler
}

func (p Pause) simpler() (simpler []Pause) {
	for _, n := range below(p.Repeats, 0) {
		between := min(n, 1) * p.Between
		simpler = append(simpler, Pause{p.Stream, p.At, p.Cycles, n, between},
			Pause{p.Stream, p.At + (p.Repeats-n)*(p.Cycles+p.Between), p.Cycles, n, between})
	}
	for _, n := range below(p.Cycles, 1) {
		simpler = append(simpler, Pause{p.Stream, p.At, n, p.Repeats, p.Between}, Pause{p.Stream, p.At + p.Cycles - n, n, p.Repeats, p.Between})
	}
	if p.At > 0 {
		simpler = append(simpler, Pause{p.Stream, 0, p.Cycles, p.Repeats, p.Between}, Pause{p.Stream, p.At / 2, p.Cycles, p.Repeats, p.Between})
	}
	return simpler
}

// below returns least, and then numbers ever closer to n.
func below(n, least int) (numbers []int) {
	for gap := n - least; gap > 0; gap /= 2 {
		numbers = append(numbers, n-gap)
	}
	return numbers
}
