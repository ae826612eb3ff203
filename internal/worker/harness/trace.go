package harness

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/sim/traits"
	"github.com/toroid-hdl/toroid/internal/synth/prove"
	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// halfCycle leaves room for the small delays that some designs put on their assignments.
const halfCycle = 5 * tb.NS

// quickestFirst puts the simulators that need no compiler first.
func quickestFirst(simulators []vpi.Simulator) (ordered []vpi.Simulator) {
	for _, compiled := range []bool{false, true} {
		for _, sim := range simulators {
			if traits.Of(sim).Native == compiled {
				ordered = append(ordered, sim)
			}
		}
	}
	return ordered
}

// replayer simulates a prover's trace. It needs neither Yosys nor a solver.
type replayer struct {
	prove.Trace
	equals  *proof.Equals // nil for assertions
	latency int
	// What the design had in the item's cycle and in that of its result, and its parameters.
	before, after map[string]tb.Logic
	parameters    map[string]any
	// watching has it note the ports in the last cycle, and check nothing.
	watching bool
	// stale says why the trace no longer fits the design.
	stale error
	// judging is set while a failure is the design's, and not one of driving it.
	judging bool
}

// replay returns a [*tb.Failure] if the trace breaks the case's claim.
func (e *Execution) replay(trace prove.Trace) error {
	defer func(c Case) { e.Case = c }(e.Case)
	r := &replayer{Trace: trace}
	design, err := r.aim(e.Design, e.Traits.Claim)
	if err != nil {
		return err
	}
	e.Design, e.Settings.Coverage = design, coverage.Off // a run from chosen registers shows nothing of what stimulus reaches
	err = e.simulate(savedStream, e.Log, r.run)
	failure, failed := errors.AsType[*tb.Failure](err)
	switch {
	case r.stale != nil:
		return fmt.Errorf("the case does not fit the design: %w", r.stale)
	case failed && !r.judging:
		return fmt.Errorf("the case cannot be driven: %s", failure.Error())
	case failed && prove.NamesAssumption(design, failure.Message):
		return fmt.Errorf("the case breaks an assumption: %s", failure.Error()) // and is no failure of the design's
	case failed:
		failure.Task, failure.File, failure.Line = "", "", 0
	}
	if err != nil || r.after == nil {
		return err
	}
	return e.compare(r)
}

// aim finds the lemma that the trace is for, and returns the design of that.
func (r *replayer) aim(design tb.Design, claim proof.Claim) (tb.Design, error) {
	design, err := prove.Prepare(design, claim)
	design.PortsOnly, design.Visible, design.QuickBuild = false, nil, true
	equals, ok := claim.(proof.Equals)
	if err != nil {
		return design, err
	} else if !ok {
		return prove.Gate(design, r.Clock)
	}
	for _, i := range r.Lemma {
		if i < 0 || i >= len(equals.Lemmas) {
			return design, errors.New("the case is for a lemma that the proof does not have")
		}
		if lemma := equals.Lemmas[i]; lemma.Module == "" {
			equals = prove.Inherit(lemma, equals)
		} else {
			equals, design.Top, design.Forceable, design.Parameters = lemma, lemma.Module, nil, map[string]any{}
			for name, text := range r.Parameters {
				design.Parameters[name] = r.number(text)
			}
		}
	}
	r.equals = &equals
	return design, r.stale
}

func (r *replayer) number(text string) *big.Int {
	n, ok := new(big.Int).SetString(text, 0)
	if !ok {
		r.stale, n = fmt.Errorf("%q is not a number", text), new(big.Int)
	}
	return n
}

// signal returns one that the trace or the claim names, and ends the simulation if there is none.
func (r *replayer) signal(s *tb.Sim, path string) *tb.Signal {
	g, found := s.Find(path)
	if !found {
		r.refuse(s, "it has no signal %s", path)
	}
	return g
}

func (r *replayer) refuse(s *tb.Sim, format string, args ...any) {
	r.stale = fmt.Errorf(format, args...)
	s.Failf("%v", r.stale)
}

func (r *replayer) run(s *tb.Sim) {
	if len(r.Cycles) == 0 || r.Item >= len(r.Cycles) {
		r.refuse(s, "the case has only %d cycles", len(r.Cycles))
	}
	cycles := len(r.Cycles)
	if r.equals != nil {
		if r.latency = r.equals.Latency; r.equals.LatencyParameter != "" {
			r.latency += int(r.signal(s, r.equals.LatencyParameter).Int())
		}
		cycles = max(cycles, r.Item+r.latency+1) // the pipeline may have grown since
	}
	for _, path := range slices.Sorted(maps.Keys(r.Registers)) {
		// A mended design may have other registers. An output cannot be written, and starts as the simulator has it.
		value := r.number(r.Registers[path])
		if g, found := s.Find(path); found && g.Direction() != vpi.Output && g.Len() == 0 && value.Sign() >= 0 && value.BitLen() <= g.Width() {
			g.SetBig(value)
		}
	}
	for cycle := range cycles {
		for _, port := range slices.Sorted(maps.Keys(r.inputs(cycle))) {
			g, value := r.signal(s, port), r.number(r.inputs(cycle)[port])
			if value.Sign() < 0 || value.BitLen() > g.Width() {
				r.refuse(s, "%#x does not fit the %d bits of %s", value, g.Width(), port)
			}
			g.SetBig(value)
		}
		r.set(s, r.Clock, 0)
		switch {
		case r.watching:
			r.pass(s, halfCycle)
			r.after = r.sample(s)
		case r.equals != nil:
			r.pass(s, halfCycle)
			r.observe(s, cycle)
		default:
			r.set(s, prove.Sampling, 0)
			r.pass(s, halfCycle-tb.NS)
			r.set(s, prove.Sampling, 1)
			r.pass(s, tb.NS)
		}
		r.set(s, r.Clock, 1)
		r.pass(s, halfCycle)
	}
	s.Checked(cycles)
	r.judging = true
}

// set drives a signal, unless its name is empty.
func (r *replayer) set(s *tb.Sim, name string, level uint64) {
	if name != "" {
		r.signal(s, name).Set(level)
	}
}

// pass lets the design run.
func (r *replayer) pass(s *tb.Sim, time tb.Time) {
	r.judging = true
	s.Wait(tb.After(time))
	r.judging = false
}

// inputs repeats the last cycle's, after the trace's end.
func (r *replayer) inputs(cycle int) map[string]string { return r.Cycles[min(cycle, len(r.Cycles)-1)] }

func (r *replayer) isHigh(port string, cycle int) bool {
	return r.number(r.inputs(cycle)[port]).Sign() != 0
}

// observe checks the valid port, and notes what the comparison with the reference needs.
func (r *replayer) observe(s *tb.Sim, cycle int) {
	claim := r.equals
	resets := func(cycle int) bool { return claim.Reset != "" && r.isHigh(claim.Reset, cycle) != claim.ActiveLow }
	if from := cycle - r.latency; claim.OutValid != "" && !resets(cycle) && (from >= 0 || claim.Reset != "") {
		want := from >= 0 && r.isHigh(claim.InValid, from)
		for c := max(from, 0); c < cycle; c++ {
			want = want && !resets(c)
		}
		if got, want := r.signal(s, claim.OutValid).Logic(), map[bool]tb.Logic{false: "0", true: "1"}[want]; got != want {
			r.judging = true
			s.Failf("%s in cycle %d, at a latency of %d\nwant %s\ngot  %s", claim.OutValid, cycle, r.latency, want, got)
		}
	}
	if cycle == r.Item {
		r.before, r.parameters = r.sample(s), map[string]any{}
		for name, signed := range r.Shared {
			if r.parameters[name] = r.signal(s, name).Big(); signed {
				r.parameters[name] = r.signal(s, name).SignedBig()
			}
		}
	}
	if r.Item >= 0 && cycle == r.Item+r.latency {
		r.after = r.sample(s)
	}
}

func (r *replayer) sample(s *tb.Sim) map[string]tb.Logic {
	values := map[string]tb.Logic{}
	for _, g := range portsOf(s) {
		values[g.Name()] = g.Logic()
	}
	for _, path := range r.Inner {
		values[path] = r.signal(s, path).Logic()
	}
	return values
}

func portsOf(s *tb.Sim) []*tb.Signal {
	return slices.DeleteFunc(s.Top().Signals(), func(g *tb.Signal) bool { return g.Direction() != vpi.Input && g.Direction() != vpi.Output })
}

func withoutAssertions(design tb.Design) tb.Design {
	design.VerilatorFlags = append(slices.Clip(design.VerilatorFlags), "--no-assert")
	design.IcarusFlags = append(slices.Clip(design.IcarusFlags), "-gno-assertions")
	return design
}

// compare simulates the reference on the item, and fails if the design's result was another.
func (e *Execution) compare(r *replayer) error {
	reference := withoutAssertions(e.Design) // its assumptions would be checked before the inputs have arrived
	reference.Top, reference.Parameters, reference.Forceable = r.equals.Reference, r.parameters, nil
	var inputs, wrong []string
	_, err := tb.Run(e.ctx, reference, tb.Config{Simulator: e.Simulator, Log: e.Log}, func(s *tb.Sim) {
		for _, g := range portsOf(s) {
			if value, found := r.before[g.Name()]; !found || len(value) != g.Width() {
				s.Failf("the design has no %s of %d bits", g.Name(), g.Width())
			} else if g.Direction() == vpi.Input {
				g.SetLogic(value)
				inputs = append(inputs, fmt.Sprintf("%s = %s", g.Name(), inHex(value)))
			}
		}
		s.Wait(tb.After(halfCycle))
		for _, g := range portsOf(s) {
			if got := r.after[g.Name()]; g.Direction() == vpi.Output && (got != g.Logic() || !got.IsKnown()) {
				wrong = append(wrong, fmt.Sprintf("%s in cycle %d\nwant %s\ngot  %s", g.Name(), r.Item+r.latency, inHex(g.Logic()), inHex(got)))
			}
		}
	})
	if failure, ok := errors.AsType[*tb.Failure](err); ok {
		return fmt.Errorf("the reference does not take the case: %s", failure.Error()) // which is no failure of the design's
	} else if err != nil || len(wrong) == 0 {
		return err
	}
	failure := e.failure(fmt.Sprintf("%s\nfor  %s in cycle %d", strings.Join(wrong, "\n"), strings.Join(inputs, ", "), r.Item))
	failure.Time = tb.Time(2*(r.Item+r.latency)+1) * halfCycle
	return failure
}

func inHex(value tb.Logic) string {
	if n, known := new(big.Int).SetString(string(value), 2); known {
		return fmt.Sprintf("0x%0*x", (len(value)+3)/4, n)
	}
	return string(value)
}
