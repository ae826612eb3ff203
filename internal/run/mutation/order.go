package mutation

import (
	"slices"
	"sync"

	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/internal/sim/traits"
)

const (
	workerSeconds = 0.2 // about what it costs to start a worker
	sharedSeconds = 1.0 // Specs of one build that take less share a worker.
)

// step is a runner's step, with what is known of it.
type step struct {
	*runner.Step
	files map[string]bool
	unit  string

	baseline sync.Mutex // held while the unmutated design runs it
	verified bool

	// Under the adviser's lock.
	seconds float64 // without its build
	longest int64   // of its simulations on the unmutated design, in femtoseconds
	tries   map[string]int
	kills   map[string]int // by mutated file
}

func newStep(s *runner.Step) *step {
	st := &step{Step: s, unit: s.Uses[0].Spec.Unit, files: map[string]bool{}, tries: map[string]int{}, kills: map[string]int{}}
	for _, u := range s.Uses {
		for _, f := range u.Files {
			st.files[f.Path] = true
		}
	}
	st.seconds = workerSeconds + 0.1*float64(len(st.files))
	return st
}

// adviser picks the step with the most chance of a kill for its cost, and learns from each outcome.
type adviser struct {
	mu     sync.Mutex
	builds map[string]float64 // seconds, by Step.Build, once seen
}

// buildSeconds guesses from the design's size until it has seen a build.
func (a *adviser) buildSeconds(s *step) float64 {
	if seconds, seen := a.builds[s.Build]; seen {
		return seconds
	}
	if !traits.Of(s.Specs[0].Sim).Native {
		return 0.01 * float64(len(s.files))
	}
	return 2 + 0.3*float64(len(s.files)) + 2*s.seconds
}

// pick returns the steps to run next on a mutant of a file, which has passed some already. It favours the preferred units.
func (a *adviser) pick(preferred []string, file string, waiting, passed []*step) (steps []*step, seconds float64) {
	a.mu.Lock()
	defer a.mu.Unlock()
	built, misses := map[string]int{}, map[string]int{}
	for _, s := range passed {
		if built[s.Build]++; built[s.Build] == 1 {
			misses[s.unit]++
		}
	}
	var best *step
	bestValue := -1.0
	for _, s := range waiting {
		cost := workerSeconds + s.seconds
		if built[s.Build] == 0 {
			cost += a.buildSeconds(s)
		}
		chance := (float64(s.kills[file]) + 0.5) / float64(s.tries[file]+1)
		if len(passed) > 0 { // It is unlike the usual mutant, so what those passed says little.
			chance = max(chance, 0.5)
		}
		// Specs of one build tend to miss the same faults, and so do those of a larger unit. The mutant's own unit
		// has each of its builds for a reason, so one miss there says little of the next.
		chance /= float64(1 + built[s.Build])
		if !slices.Contains(preferred, s.unit) {
			chance /= float64(2+misses[s.unit]) * float64(1+misses[s.unit])
		}
		if chance/cost > bestValue {
			best, bestValue, seconds = s, chance/cost, cost
		}
	}
	if len(passed) == 0 {
		return []*step{best}, seconds
	}
	// A mutant that has passed once may well pass again, so fewer workers are worth more than the order.
	return slices.DeleteFunc(slices.Clone(waiting), func(s *step) bool {
		return s != best && (s.Build != best.Build || s.seconds > max(sharedSeconds, seconds/4))
	}), seconds
}

// learn notes one step's outcome on a mutant of file. The seconds include the build, if it was the first to need that.
func (a *adviser) learn(s *step, file string, killed, first bool, seconds float64) {
	a.mu.Lock()
	defer a.mu.Unlock()
	s.tries[file]++
	switch {
	case killed:
		s.kills[file]++
	case first:
		a.builds[s.Build] = max(seconds-s.seconds, 0)
	default:
		s.seconds = seconds
	}
}
