package harness

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/google/renameio/v2"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/protocol/savedcase"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/worker/search"
	"github.com/toroid-hdl/toroid/tb"
)

// The bounds of the fuzzer's work on a failure.
const (
	fuzzShrinkRuns = 20_000
	fuzzShrinkTime = 20 * time.Second
	maxReseeds     = 32
)

// fuzzer is one worker's search for a value that fails a property. Its trials measure coverage, and record no waves.
type fuzzer struct {
	trial
	seed     uint64           // of the current trial
	covered  *coverage.Record // by the last simulation
	progress wire.Progress
}

func (p *Property) fuzz(e *Execution, job wire.Fuzz) error {
	f := &fuzzer{}
	f.trial = trial{e, p, f.measure}
	e.Design.QuickBuild = false // a search is long enough to repay the compiler
	waves := e.Settings.Waves
	e.Settings.Waves = "" // an earlier run's must not pass for this one's

	f.tell("building")
	if err := f.measure(nil, func(*tb.Sim) {}); err != nil && !errors.As(err, new(*tb.Failure)) {
		return err
	}
	digest := sha256.Sum256(fmt.Appendf(nil, "%d\x00%s\x00%d", e.Settings.Seed, e.Name, job.Stream))
	inputs := search.New(p.gen, rand.New(rand.NewPCG(binary.LittleEndian.Uint64(digest[:]), 0)))
	for start, told := time.Now(), (time.Time{}); time.Since(start) < job.For; {
		if time.Since(told) > time.Second {
			told = time.Now()
			f.tell("fuzzing")
		}
		in, generated, err := inputs.Next()
		if err != nil {
			return fmt.Errorf("%s: %w", e.Name, err)
		}
		f.seed = in.Seed
		found, err := f.try(generated.Result)
		if err != nil {
			return err
		}
		inputs.Report(in, f.covered.Hits())
		inputs.Aim(in, f.covered.Misses())
		f.count(inputs, time.Since(start))
		if found == nil {
			continue
		}
		f.tell("shrinking")
		k := f.shrinker(found, fuzzShrinkRuns, fuzzShrinkTime)
		if k.byValue(generated); k.runs == 0 {
			k.byInput(in)
		}
		if k.err != nil {
			return k.err
		}
		return f.keep(k.best, fmt.Sprintf("trial %d, after %.1f s, %s", e.Result.Trials, f.progress.Seconds, k), waves)
	}
	if e.Result.Trials == 0 {
		return fmt.Errorf("%s: no trial ran in %v", e.Name, job.For)
	}
	return nil
}

func (f *fuzzer) measure(log io.Writer, body func(*tb.Sim)) error {
	result, err := f.runWithGomega(tb.Config{
		Simulator: f.Simulator, Seed: f.seed, Name: savedStream, TimeLimit: f.Traits.TimeLimit, Log: log, Coverage: coverage.Lines,
	}, body)
	f.Result.Cycles += result.Cycles
	f.Result.Checks += result.Checks
	f.covered = result.Coverage
	return err
}

// count puts one more trial on the record.
func (f *fuzzer) count(inputs *search.Search, spent time.Duration) {
	f.Result.Trials++
	f.progress = wire.Progress{Seconds: spent.Seconds(), Trials: f.Result.Trials, Points: inputs.Points(), Kept: inputs.Kept()}
	f.Result.Metrics = f.progress.Metrics()
}

func (f *fuzzer) tell(doing string) {
	f.progress.Doing = doing
	wire.Send(wire.Event{Progress: &f.progress})
}

// keep saves a counterexample with its waves, and returns its failure.
func (f *fuzzer) keep(found *counterexample, origin, waves string) error {
	f.tell("recording the waves")
	c, unsaved := savedcase.New(f.Name, f.seed, f.takes, found.value)
	value := found.value
	if unsaved == nil {
		if value, unsaved = f.valueOf(c); unsaved != nil { // what is confirmed below is what the file holds
			value = found.value
		}
	}
	recorder := f.Case
	recorder.Name = fmt.Sprintf("%s %.4x", f.Name, sha256.Sum256(fmt.Append(nil, f.seed, whole(value))))
	recorder.Settings.Waves = waves
	confirmed, seed, err := f.confirm(recorder, value, found.failure)
	if confirmed != nil {
		found, c.Seed, f.Result.Waves = confirmed, seed, recorder.wavesPath()
	} else {
		f.diagnose(&found.diagnosis, found.failure, f.run, f.bodyOn(found.value))
		found.failure.Message += "\nit did not fail again with waves: the spec may depend on more than its value and Sim.Rand"
		if err != nil {
			found.failure.Message += "\n" + err.Error()
		}
	}
	c.Failure = strings.Split(found.failure.Error(), "\n")
	name := slug(strings.TrimPrefix(recorder.Name, f.Traits.Unit+" "))
	if tag := recorder.Name[len(f.Name)+1:]; !strings.HasSuffix(name, tag) {
		name += "-" + tag
	}
	if path := filepath.Join(filepath.Dir(recorder.wavesPath()), name+".json"); unsaved == nil {
		if unsaved = save(c, path); unsaved == nil {
			f.progress.Saved = path
		}
	}
	f.tell("")
	found.diagnosis.asked = false // it has been made
	failure := f.describe(found, origin)
	if unsaved != nil {
		failure.Message += "\nit could not be saved: " + unsaved.Error()
	}
	return failure
}

// confirm runs a value as its replay will, and returns the seed with which it fails
// like the original. A model with waves starts with other values in its registers, so
// a missing reset may need another seed.
func (f *fuzzer) confirm(recorder Case, value any, original *tb.Failure) (*counterexample, uint64, error) {
	e := &Execution{Case: recorder, Final: f.Final, ctx: f.ctx}
	for seed := f.seed; seed < f.seed+maxReseeds; seed++ {
		t := trial{e, f.Property, e.withSeed(seed)}
		found, err := t.try(value)
		if err != nil {
			return nil, 0, err
		}
		if found != nil && kindOf(found.failure) == kindOf(original) {
			f.label, f.time, f.cycle = e.label, e.time, e.cycle
			e.diagnose(&found.diagnosis, found.failure, t.run, t.bodyOn(value))
			return found, seed, nil
		}
	}
	return nil, 0, os.Remove(recorder.wavesPath())
}

func save(c savedcase.Case, path string) error {
	text, err := c.Text()
	if err != nil {
		return err
	}
	return renameio.WriteFile(path, text, 0o666)
}
