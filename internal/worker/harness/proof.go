package harness

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/savedcase"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/synth/prove"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// Prover stands for the simulator in the case of a proof.
const Prover vpi.Simulator = results.Prover

// ProofSuffix is what the parameters of a proof's design add to its name, so that a claim can be made of several.
func ProofSuffix(design tb.Design) string {
	var values []string
	for _, name := range slices.Sorted(maps.Keys(design.Parameters)) {
		values = append(values, fmt.Sprintf("%s=%v", name, design.Parameters[name]))
	}
	if len(values) == 0 {
		return ""
	}
	return "(" + strings.Join(values, ", ") + ")"
}

// WithSetParameters returns the design with the parameters of "toroid prove --set", and whether there are any.
func WithSetParameters(design tb.Design) (tb.Design, bool) {
	job := wire.Assigned()
	if job == nil || len(job.Proving.Parameters) == 0 {
		return design, false
	}
	parameters := map[string]any{}
	maps.Copy(parameters, design.Parameters)
	for name, text := range job.Proving.Parameters {
		parameters[name], _ = new(big.Int).SetString(text, 0) // the command has checked it
	}
	design.Parameters = parameters
	return design, true
}

// proofVariants returns the proof, unless the run leaves it out, and the simulations of its saved counterexamples.
func proofVariants(name, separator string, design tb.Design, traits Traits, s settings.Settings) []Variant {
	own := Variant{Test: (*Execution).prove}
	if usual := !traits.OnRequest && s.Simulator == ""; s.Proofs != settings.NoProofs && (usual || s.Proofs != settings.UsualProofs) {
		own.Cases = casesOn([]vpi.Simulator{Prover}, name, design, traits, s)
	}
	return append([]Variant{own}, savedVariants(name, separator, design, traits, s, replaySaved)...)
}

// prove is the test of a proof.
func (e *Execution) prove() error {
	var options prove.Options
	if job := wire.Assigned(); job != nil {
		options = prove.Options{Limit: job.Proving.Limit, Seed: job.Proving.Seed}
	}
	record, err := prove.Prove(e.ctx, e.Design, e.Traits.Claim, options)
	e.Result.Proof, e.Result.Checks = &record, len(record.Steps)
	if found, ok := errors.AsType[*prove.Counterexample](err); ok {
		err = e.confirm(found)
	} else if record.Finding == results.Refuted {
		err = &verdict{results.Check, fmt.Errorf("%s: refuted: %w", e.Design.Top, err)}
	}
	if _, refuted := errors.AsType[*verdict](err); err != nil && !refuted {
		record.Finding = results.Undecided
		return &verdict{results.Tool, fmt.Errorf("%s: undecided: %w", e.Design.Top, err)}
	}
	return err
}

// confirm replays a counterexample with waves and saves it. One that no simulator bears out decides nothing.
func (e *Execution) confirm(found *prove.Counterexample) error {
	var log bytes.Buffer // of the last simulator, since an earlier one may only have refused the design
	defer func() { _, _ = log.WriteTo(e.Log) }()
	recorder := &Execution{Case: e.Case, Log: &log, ctx: e.ctx}
	if recorder.Settings.Waves == "" {
		recorder.Settings.Waves = "vcd"
	}
	var err error
	for _, recorder.Simulator = range quickestFirst(e.Traits.Simulators) {
		var earlier error
		log.Reset()
		earlier, err = err, recorder.replay(found.Trace)
		if failure, ok := errors.AsType[*tb.Failure](err); ok {
			e.Result.Waves, e.Result.Cycles = recorder.wavesPath(), recorder.Result.Cycles
			message := fmt.Sprintf("%s: refuted: %v\n%v\n  %s", e.Design.Top, found, failure, e.keep(found.Trace, failure, recorder.wavesPath()))
			return &verdict{results.Check, errors.New(message)}
		}
		if err == nil {
			err = fmt.Errorf("%s does not show it: it may rest on an X, or on logic that Yosys reads otherwise", recorder.Simulator)
		}
		err = errors.Join(earlier, err)
	}
	return fmt.Errorf("the prover has a counterexample to the claim that %s, but no simulation confirms it:\n%w", found.Claim, err)
}

// keep saves a trace beside its waves, and says so.
func (e *Execution) keep(trace prove.Trace, failure *tb.Failure, waves string) string {
	path := strings.TrimSuffix(waves, filepath.Ext(waves))
	path = strings.TrimSuffix(path, filepath.Ext(path)) + ".json"
	c, err := savedcase.New(e.Name, e.Settings.Seed, reflect.TypeOf(trace), trace)
	if err == nil {
		c.Failure = strings.Split(failure.Error(), "\n")
		err = errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), save(c, path))
	}
	if err != nil {
		return "it could not be saved: " + err.Error()
	}
	e.Result.Proof.Case = path
	return fmt.Sprintf("case:   %s (copy it to the suite's %s, and every regression replays it)", path, savedcase.Dir)
}

func replaySaved(c savedcase.Case) Test {
	return func(e *Execution) error {
		trace, err := c.Value(reflect.TypeFor[prove.Trace]())
		if err != nil {
			return err
		}
		err = e.replay(trace.(prove.Trace))
		if failure, ok := errors.AsType[*tb.Failure](err); ok {
			failure.Message += fmt.Sprintf("\nif the claim's assumptions now rule these inputs out, delete %s", c.Path)
		}
		return err
	}
}
