package harness

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/synth/miter"
	"github.com/toroid-hdl/toroid/internal/synth/solver"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// comparing is the worker's one miter, so that a module is proved once for all the designs that have it.
var comparing struct {
	sync.Mutex
	*miter.Miter
}

// orComparison returns the test that compares the case's design with a mutant, if that is this worker's job.
func orComparison(test Test) Test {
	job := wire.Assigned()
	if job == nil || job.Mutation == nil || job.Mutation.Compare == nil {
		return test
	}
	return func(e *Execution) error {
		comparing.Lock()
		defer comparing.Unlock()
		change := job.Mutation.Compare
		if comparing.Miter == nil {
			comparing.Miter = &miter.Miter{File: change.File, Before: change.Before, After: change.After}
			comparing.Z3, _ = solver.Find(e.ctx) // the miter does what it can without
		}
		ctx, cancel := context.WithDeadlineCause(e.ctx, change.Deadline, errors.New("the time ran out, which --prove-for extends"))
		defer cancel()
		return e.compareWith(ctx, comparing.Miter)
	}
}

// compareWith passes if the mutant is proved equivalent.
func (e *Execution) compareWith(ctx context.Context, m *miter.Miter) error {
	proof, err := m.Compare(ctx, e.Design)
	c := &results.Comparison{Engines: proof.Engines, Reset: proof.Reset, Built: m.Built, Parameterized: m.Parameterized}
	e.Result.Comparison = c
	difference, differs := errors.AsType[*miter.Difference](err)
	if !differs {
		return err
	}
	var values [2]tb.Logic
	for i, design := range []vpi.Design{e.Design, m.Mutant(e.Design)} {
		if values[i], err = e.lastValue(design, difference); err != nil {
			return fmt.Errorf("the prover has an input for which %w, but it cannot be simulated: %w", difference, err)
		}
	}
	if values[0] == values[1] || !values[0].IsKnown() {
		return fmt.Errorf("the prover has an input for which %w, but %s does not show it: it may rest on an X", difference, e.Simulator)
	}
	c.Input = &results.Input{Registers: difference.Trace.Registers, Cycles: difference.Trace.Cycles}
	return fmt.Errorf("%w of %s: it is %s, and in the mutant %s", difference, e.Design.Top, inHex(values[0]), inHex(values[1]))
}

// lastValue simulates a difference's trace, whose inputs need not keep the design's own assertions.
func (e *Execution) lastValue(design tb.Design, d *miter.Difference) (tb.Logic, error) {
	design.PortsOnly, design.Visible, design.QuickBuild = false, nil, true
	replay := &Execution{Case: e.Case, Log: e.Log, ctx: e.ctx}
	replay.Design, replay.Settings.Coverage = withoutAssertions(design), coverage.Off
	r := &replayer{Trace: d.Trace, watching: true}
	err := replay.simulate(savedStream, e.Log, r.run)
	if failure, ok := errors.AsType[*tb.Failure](err); ok {
		err = errors.New(failure.Error()) // which kills no mutant
	}
	return r.after[d.Port], err
}
