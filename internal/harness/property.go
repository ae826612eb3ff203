package harness

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand"
	"reflect"
	"regexp"
	"strings"
	"time"

	"github.com/leanovate/gopter"

	"github.com/toroid-hdl/toroid/internal/process"
	"github.com/toroid-hdl/toroid/tb"
)

// The bounds of a property's effort.
const (
	maxSize          = 100 // gopter's size, which the last trial reaches
	discardsPerTrial = 100
	maxShrinkRuns    = 400
	maxShrinkTime    = 30 * time.Second
	maxShownBytes    = 2000
)

// ForAll is the test that runs body on generated values, each in a fresh
// simulation, and shrinks the first value that fails.
func ForAll[T any](gen gopter.Gen, body func(*tb.Sim, T)) Test {
	return func(e *Execution) error {
		for n := 1; n <= e.Traits.Trials; n++ {
			t := trial[T]{Execution: e, number: n, body: body}
			if err := t.run(gen); err != nil {
				return err
			}
		}
		return nil
	}
}

// trial is one generated value and the values it shrinks to. They all share one
// random stream, so that gaps and stalls hold still while the value changes.
type trial[T any] struct {
	*Execution
	number int
	body   func(*tb.Sim, T)
}

// counterexample is a value with the failure that it causes.
type counterexample struct {
	value   any
	shown   string // taken before the body could change the value
	failure *tb.Failure
	log     process.Output
}

func (t trial[T]) stream() string { return fmt.Sprintf("%s\x00trial %d", t.Name, t.number) }

func (t trial[T]) run(gen gopter.Gen) error {
	generated, err := t.generate(gen)
	if err != nil {
		return err
	}
	t.Result.Trials++
	found, err := t.try(generated.Result)
	if found == nil {
		return err
	}
	note := "not shrunk"
	if t.Final == nil || !t.Final(found.failure) {
		if found, note, err = t.shrink(generated, found); err != nil {
			return err
		}
	}
	if log := found.log.String(); log != "" && t.Log != nil {
		fmt.Fprintln(t.Log, log)
	}
	found.failure.Message += fmt.Sprintf("\ncounterexample (trial %d, %s): %s", t.number, note, found.shown)
	return found.failure
}

func (t trial[T]) generate(gen gopter.Gen) (*gopter.GenResult, error) {
	digest := sha256.Sum256(fmt.Appendf(nil, "%d\x00%s", t.Settings.Seed, t.stream()))
	rng := rand.New(rand.NewSource(int64(binary.LittleEndian.Uint64(digest[:]))))
	for discarded := range discardsPerTrial {
		// Sizes grow with the trials, and with the discards in case the generator wants large values.
		size := min(maxSize, max(1, maxSize*t.number/t.Traits.Trials)+discarded)
		generated := gen(&gopter.GenParameters{MinSize: 1, MaxSize: size + 1, Rng: rng})
		if _, ok := generated.Retrieve(); ok {
			return generated, nil
		}
	}
	return nil, fmt.Errorf("%s: the generator discarded %d values in a row, so only %d of %d trials ran",
		t.Name, discardsPerTrial, t.number-1, t.Traits.Trials)
}

// try simulates one value. It returns a counterexample if a check failed, and an error for any other fault.
func (t trial[T]) try(value any) (*counterexample, error) {
	typed, ok := value.(T)
	if !ok && value != nil {
		return nil, fmt.Errorf("%s: the generator gives %T, and the property takes %v", t.Name, value, reflect.TypeFor[T]())
	}
	found := &counterexample{value: value, shown: show(typed)}
	err := t.simulate(t.stream(), &found.log, func(s *tb.Sim) { t.body(s, typed) })
	if errors.As(err, &found.failure) {
		return found, nil
	}
	return nil, err
}

// shrink looks for a smaller value that fails in the same way. Any failure would
// not do: most suites fail on an empty stimulus, for having compared nothing.
func (t trial[T]) shrink(generated *gopter.GenResult, best *counterexample) (*counterexample, string, error) {
	if generated.Shrinker == nil {
		return best, "not shrunk", nil
	}
	counts := t.Result // the search is no part of what the spec covered
	defer func() { t.Result = counts }()

	kind, deadline := kindOf(best.failure), time.Now().Add(maxShrinkTime)
	candidates := generated.Shrinker(best.value).Filter(generated.Sieve)
	steps, cutShort := 0, ""
	for runs := 0; ; runs++ {
		value, ok := candidates()
		if !ok {
			break
		}
		if runs == maxShrinkRuns || time.Now().After(deadline) {
			cutShort = ", up to the limit"
			break
		}
		found, err := t.try(value)
		if err != nil {
			return nil, "", fmt.Errorf("%w\n  while shrinking: %s", err, best.failure.Error())
		}
		if found != nil && kindOf(found.failure) == kind {
			best, steps = found, steps+1
			candidates = generated.Shrinker(value).Filter(generated.Sieve)
		}
	}
	if t.Settings.Waves != "" { // the waves on disk are the last candidate's
		if _, err := t.try(best.value); err != nil {
			return nil, "", err
		}
	}
	return best, fmt.Sprintf("shrunk %d times%s", steps, cutShort), nil
}

var number = regexp.MustCompile(`-?(0x[0-9a-fA-F_]+|[0-9][0-9,]*)`)

// kindOf is equal for failures of one check that differ only in their numbers.
func kindOf(f *tb.Failure) string {
	headline, _, _ := strings.Cut(f.Message, "\n")
	return fmt.Sprintf("%s:%d:%s", f.File, f.Line, number.ReplaceAllString(headline, ""))
}

func show(value any) string {
	text := fmt.Sprintf("%+v", value)
	if len(text) > maxShownBytes {
		text = fmt.Sprintf("%s... (%d bytes more)", strings.ToValidUTF8(text[:maxShownBytes], ""), len(text)-maxShownBytes)
	}
	return text
}
