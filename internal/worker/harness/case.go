// Package harness runs one spec on one simulator, and turns what happened into
// a result. It is what tb/spec and tb/tbtest have in common.
package harness

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/synth/prove"
	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// DefaultTrials is how often a property runs unless it says otherwise.
const DefaultTrials = 20

// Traits are what a spec says about itself.
type Traits struct {
	Unit       string
	Tier       settings.Tier
	Simulators []vpi.Simulator
	Params     string
	Lanes      int
	Trials     int
	TimeLimit  tb.Time // zero for tb's default
	Unchecked  *string // the reason for making no check, if the spec gives one
	// Claim is nil unless the spec is a proof, or replays a counterexample to one. Simulators are then those for replays.
	Claim proof.Claim
	// OnRequest keeps a proof out of the runs that do not ask for all proofs.
	OnRequest bool
}

// DefaultTraits are those of a spec that says nothing.
func DefaultTraits(design tb.Design) Traits {
	return Traits{Unit: design.Top, Simulators: vpi.Simulators(), Trials: DefaultTrials}
}

// Validate rejects traits with which a spec would never run, or check nothing.
func (t Traits) Validate() error {
	switch {
	case t.Tier < settings.Smoke || t.Tier > settings.Nightly:
		return fmt.Errorf("%v is not a tier", t.Tier)
	case len(t.Simulators) == 0:
		return errors.New("it runs on no simulator")
	case t.Trials < 1:
		return fmt.Errorf("%d trials would check nothing", t.Trials)
	case t.TimeLimit < 0:
		return errors.New("its time limit is negative")
	case t.Unchecked != nil && strings.TrimSpace(*t.Unchecked) == "":
		return errors.New("it is Unchecked, and gives no reason")
	}
	for _, sim := range t.Simulators {
		if !slices.Contains(vpi.Simulators(), sim) {
			return fmt.Errorf("%q is not a simulator", sim)
		}
	}
	if t.Claim != nil {
		return prove.Validate(t.Claim)
	}
	return nil
}

// Selected reports whether this run includes a spec of this name, on any simulator.
func (t Traits) Selected(name string, s settings.Settings) bool {
	job := wire.Assigned()
	return t.Tier <= s.Tier && (job == nil || job.Filter.Keeps(name, t.Unit))
}

// Record starts the result of a spec with these traits.
func (t Traits) Record(name string, sim vpi.Simulator) results.Spec {
	r := results.Spec{Name: name, Unit: t.Unit, Sim: string(sim), Params: t.Params, Lanes: t.Lanes, Tier: t.Tier.String()}
	if t.Unchecked != nil {
		r.Unchecked = *t.Unchecked
	}
	return r
}

// Case is one spec on one simulator.
type Case struct {
	Name      string
	Design    tb.Design
	Traits    Traits
	Simulator vpi.Simulator
	Settings  settings.Settings
}

// Cases returns a case for each simulator on which this run includes the spec.
func Cases(name string, design tb.Design, traits Traits, s settings.Settings) []Case {
	if s.Proofs == settings.OnlyProofs {
		return nil
	}
	left := func(sim vpi.Simulator) bool {
		return !slices.Contains(traits.Simulators, sim) || cmp.Or(s.Simulator, sim) != sim
	}
	return casesOn(slices.DeleteFunc(vpi.Simulators(), left), name, design, traits, s)
}

func casesOn(simulators []vpi.Simulator, name string, design tb.Design, traits Traits, s settings.Settings) (cases []Case) {
	job := wire.Assigned()
	switch {
	case !traits.Selected(name, s):
		return nil
	case job != nil && job.Survey:
		if slices.Contains(simulators, Prover) {
			traits.Simulators = simulators
		}
		sendUse(name, design, traits)
		return nil
	case job != nil && len(job.Overlay) > 0:
		design.Overlay = job.Overlay
	}
	for _, sim := range simulators {
		cases = append(cases, Case{name, design, traits, sim, s})
	}
	return cases
}

// Test is the work of a case: one simulation, or many.
type Test func(*Execution) error

// Once is the test that runs body in one simulation.
func Once(body func(*tb.Sim)) Test {
	return func(e *Execution) error { return e.simulate(e.Name, e.Log, body) }
}

// Execution is one run of a case.
type Execution struct {
	Case
	// Result is complete once Run has returned, or its goroutine has exited.
	Result results.Spec
	// Failure is the check that failed, if the simulation saw it fail.
	Failure *tb.Failure
	// Left says that a task called runtime.Goexit, as t.Fatal and t.Skip do, and that no check had failed.
	Left bool
	// Log receives the simulation's log; of a property's simulations, only that of its counterexample.
	Log io.Writer
	// Final reports whether a failure is already on the test framework's record,
	// so that there is no point in trying other values. It may be nil.
	Final func(*tb.Failure) bool

	ctx context.Context
	// The last simulation, and where its body ended.
	witness *witness
	label   string
	time    tb.Time
	cycle   uint64
}

// Run runs the test and fills in e.Result.
func (e *Execution) Run(ctx context.Context, test Test) {
	e.ctx = ctx
	e.Result = e.Traits.Record(e.Name, e.Simulator)
	err := errors.New("a task called runtime.Goexit") // stands if test never returns
	e.Left = true
	defer func(start time.Time) {
		if e.Left && e.witness != nil && e.witness.sim != nil {
			if earlier := e.verdict(e.witness.sim.Err()); earlier != nil {
				err, e.Left = earlier, false
			}
		}
		e.Result.Seconds = time.Since(start).Seconds()
		e.conclude(err)
	}(time.Now())
	err = orComparison(test)(e)
	e.Left = false
}

// Locate words a failure that the simulation did not see like one that it did:
// with the design, and the time at which the body ended.
func (e *Execution) Locate(message string) string { return e.failure(message).Error() }

func (e *Execution) failure(message string) *tb.Failure {
	return &tb.Failure{Design: e.label, Message: message, Time: e.time, Cycle: e.cycle}
}

// verdict is an error that knows its cause.
type verdict struct {
	cause results.Cause
	error
}

func (e *Execution) conclude(err error) {
	r := &e.Result
	if waves := e.wavesPath(); waves != "" {
		if _, statErr := os.Stat(waves); statErr == nil {
			r.Waves = waves
		}
	}
	if err == nil {
		r.State = results.Passed
		return
	}
	r.State, r.Message = results.Failed, err.Error()
	var (
		build *vpi.BuildError
		known *verdict
	)
	switch {
	case e.ctx.Err() != nil:
		r.Cause = results.Lost
	case errors.As(err, &known):
		r.Cause = known.cause
	case errors.As(err, &e.Failure):
		r.Cause = results.Check
	case errors.As(err, &build):
		r.Cause = results.Build
	default:
		r.Cause = results.Tool
	}
}

// simulate runs body in a fresh simulation, whose randomness depends on the
// seed and stream alone, and adds its counts to the result.
func (e *Execution) simulate(stream string, log io.Writer, body func(*tb.Sim)) error {
	waves, err := e.prepareWaves()
	if err != nil {
		return err
	}
	config := tb.Config{
		Simulator: e.Simulator, Seed: e.Settings.Seed, Name: stream,
		TimeLimit: e.Traits.TimeLimit, Waves: waves, Log: log,
	}
	body = e.forMutation(&config, body)
	result, err := e.runCovered(config, func(s *tb.Sim) {
		defer func() { e.label, e.time, e.cycle = s.String(), s.Now(), s.Cycle() }()
		body(s)
	})
	e.Result.Cycles += result.Cycles
	e.Result.Checks += result.Checks
	if e.Result.Metrics == nil {
		e.Result.Metrics = map[string]float64{}
	}
	maps.Copy(e.Result.Metrics, result.Metrics)
	if result.Noise != nil {
		e.Result.Noise = result.Noise
	}
	e.Result.AddWaivers(result.Waivers)
	return err
}
