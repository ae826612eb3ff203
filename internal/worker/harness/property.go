package harness

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand"
	"reflect"
	"regexp"
	"strings"
	"time"

	"github.com/leanovate/gopter"

	"github.com/toroid-hdl/toroid/internal/sys/process"
	"github.com/toroid-hdl/toroid/internal/worker/search"
	"github.com/toroid-hdl/toroid/tb"
)

// The bounds of a property's effort.
const (
	maxSize          = search.MaxSize // gopter's size, which the last trial reaches
	discardsPerTrial = 100
	maxShrinkRuns    = 400
	maxShrinkTime    = 30 * time.Second
)

// Property is a check that must hold for every value of a generator.
type Property struct {
	gen   gopter.Gen
	takes reflect.Type
	body  func(*tb.Sim, any)
}

// NewProperty returns the property that runs body on a value in a fresh simulation.
func NewProperty[T any](gen gopter.Gen, body func(*tb.Sim, T)) *Property {
	return &Property{gen, reflect.TypeFor[T](), func(s *tb.Sim, value any) {
		typed, _ := value.(T) // try has checked it, and nil is the zero value
		body(s, typed)
	}}
}

// ForAll is the test that runs body on generated values, each in a fresh
// simulation, and shrinks the first value that fails.
func ForAll[T any](gen gopter.Gen, body func(*tb.Sim, T)) Test { return NewProperty(gen, body).sample }

func (p *Property) sample(e *Execution) error {
	for n := 1; n <= e.Traits.Trials; n++ {
		stream := fmt.Sprintf("%s\x00trial %d", e.Name, n)
		t := trial{e, p, func(log io.Writer, body func(*tb.Sim)) error { return e.simulate(stream, log, body) }}
		generated, err := t.generate(stream, n)
		if err != nil {
			return err
		}
		e.Result.Trials++
		found, err := t.try(generated.Result)
		if found != nil {
			return t.conclude(n, generated, found)
		} else if err != nil {
			return err
		}
	}
	return nil
}

// trial is one generated value and the values it shrinks to. They all share one
// random stream, so that gaps and stalls hold still while the value changes.
type trial struct {
	*Execution
	*Property
	run simulation
}

// A simulation runs a body, always with the same randomness.
type simulation func(log io.Writer, body func(*tb.Sim)) error

// counterexample is a value with the failure that it causes.
type counterexample struct {
	value     any
	failure   *tb.Failure
	log       process.Output
	diagnosis diagnosis
}

func (t trial) generate(stream string, number int) (*gopter.GenResult, error) {
	digest := sha256.Sum256(fmt.Appendf(nil, "%d\x00%s", t.Settings.Seed, stream))
	rng := rand.New(rand.NewSource(int64(binary.LittleEndian.Uint64(digest[:]))))
	for discarded := range discardsPerTrial {
		// Sizes grow with the trials, and with the discards in case the generator wants large values.
		size := min(maxSize, max(1, maxSize*number/t.Traits.Trials)+discarded)
		generated := t.gen(&gopter.GenParameters{MinSize: 1, MaxSize: size + 1, Rng: rng})
		if _, ok := generated.Retrieve(); ok {
			return generated, nil
		}
	}
	return nil, fmt.Errorf("%s: the generator discarded %d values in a row, so only %d of %d trials ran",
		t.Name, discardsPerTrial, number-1, t.Traits.Trials)
}

// try simulates one value. It returns a counterexample if a check failed, and an error for any other fault.
func (t trial) try(value any) (*counterexample, error) {
	if given := reflect.TypeOf(value); given != nil && given != t.takes && (t.takes.Kind() != reflect.Interface || !given.Implements(t.takes)) {
		return nil, fmt.Errorf("%s: the generator gives %T, and the property takes %v", t.Name, value, t.takes)
	}
	found := &counterexample{value: value}
	err := t.run(&found.log, found.diagnosis.attend(t.bodyOn(value)))
	if errors.As(err, &found.failure) {
		return found, nil
	}
	return nil, err
}

func (t trial) bodyOn(value any) func(*tb.Sim) { return func(s *tb.Sim) { t.body(s, value) } }

// conclude shrinks a regression's counterexample, and returns its failure.
func (t trial) conclude(number int, generated *gopter.GenResult, found *counterexample) error {
	k := t.shrinker(found, maxShrinkRuns, maxShrinkTime)
	if k.byValue(generated); k.err != nil {
		return k.err
	}
	if t.Settings.Waves != "" && k.runs > 0 { // the waves on disk are the last candidate's
		defer t.uncounted()()
		if _, err := t.try(k.best.value); err != nil {
			return err
		}
	}
	return t.describe(k.best, fmt.Sprintf("trial %d, %s", number, k))
}

// describe logs a counterexample, and returns its failure with all that is known of it.
func (t trial) describe(found *counterexample, origin string) *tb.Failure {
	if log := found.log.String(); log != "" && t.Log != nil {
		fmt.Fprintln(t.Log, log)
	}
	t.diagnose(&found.diagnosis, found.failure, t.run, t.bodyOn(found.value))
	found.failure.Message += fmt.Sprintf("\ncounterexample (%s): %s", origin, t.show(found.value))
	return found.failure
}

// uncounted returns a function that takes back the counts of the simulations since this call.
func (e *Execution) uncounted() (restore func()) {
	counts := e.Result
	counts.Metrics = maps.Clone(counts.Metrics)
	return func() {
		counts.Counterexample = e.Result.Counterexample
		e.Result = counts
	}
}

// final reports whether there is no point in simulating again after a failure.
func (e *Execution) final(f *tb.Failure) bool { return e.Final != nil && e.Final(f) }

var number = regexp.MustCompile(`-?(0x[0-9a-fA-F_]+|[0-9][0-9,]*)`)

// kindOf is equal for failures of one check that differ only in their numbers.
func kindOf(f *tb.Failure) string {
	headline, _, _ := strings.Cut(f.Message, "\n")
	return fmt.Sprintf("%s:%d:%s", f.File, f.Line, number.ReplaceAllString(headline, ""))
}
