package prove

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/synth/abc"
	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/vpi"
)

// livelyCycles is the number of cycles on end, outside a reset, that the assumptions must allow.
const livelyCycles = 16

// assertions is a claim about a circuit's own statements. Its goals are the failure of each assertion, each cover, and a lively run.
type assertions struct {
	*session
	proof.Assertions
	harness
	circuit                  *circuit.Circuit
	asserts, assumes, covers []circuit.Check
	copy                     driven
	search                   *abc.Search
}

func (s *session) proveAssertions(design vpi.Design, claim proof.Assertions) error {
	c, err := readWithChecks(s.ctx, design)
	if err != nil {
		return err
	}
	ofKind := func(kind circuit.CheckKind) []circuit.Check {
		return slices.DeleteFunc(slices.Clone(c.Checks), func(check circuit.Check) bool { return check.Kind != kind })
	}
	a := &assertions{
		session: s, Assertions: claim, harness: harnessOf(claim), circuit: c,
		asserts: ofKind(circuit.Assert), assumes: ofKind(circuit.Assume), covers: ofKind(circuit.Cover),
	}
	if err := a.fit(c); err != nil {
		return err
	}
	if len(a.asserts)+len(a.covers) == 0 {
		return fmt.Errorf("%s has no assert or cover statement that Yosys elaborates, so the claim says nothing", c.Module)
	}
	for _, check := range a.assumes {
		s.record.Assumptions = append(s.record.Assumptions, check.String())
	}
	s.record.Assumptions, s.record.Depth = append(s.record.Assumptions, a.assumptions()...), claim.Depth
	model := abc.NewModel()
	if a.search, err = model.Search(s.ctx, a.goals(model)); err != nil {
		return err
	}
	defer a.search.Close()
	if err := a.proveAsserts(); err != nil {
		return err
	}
	if err := a.refuseVacuity(); err != nil {
		return err
	}
	return a.reachCovers()
}

// goals builds the model. A goal counts in a cycle if the assumptions hold in that one and in all before it.
func (a *assertions) goals(m *abc.Model) (goals []yosys.Bit) {
	a.copy = a.drive(m, a.circuit)
	fails := func(check circuit.Check) yosys.Bit {
		return m.All(a.copy.Bit(check.Enabled), m.Not(a.copy.Bit(check.Holds)))
	}
	var kept []yosys.Bit
	for _, check := range a.assumes {
		kept = append(kept, m.Not(fails(check)))
	}
	assumed := m.Not(m.Ever(m.Not(m.All(kept...))))
	for _, check := range a.asserts {
		goals = append(goals, m.All(assumed, fails(check)))
	}
	for _, check := range a.covers {
		goals = append(goals, m.All(assumed, a.copy.Bit(check.Enabled), a.copy.Bit(check.Holds)))
	}
	lively := yosys.One
	for range a.lively() {
		earlier := lively
		lively = m.All(a.copy.running, m.Delayed(func() yosys.Bit { return earlier }))
	}
	return append(goals, m.All(assumed, lively))
}

func (a *assertions) lively() int {
	if a.Depth == 0 {
		return livelyCycles
	}
	return min(livelyCycles, a.Depth/2)
}

// ask is a step that looks for a run.
func (a *assertions) ask(claim string, q abc.Question, judge func(abc.Answer, *results.ProofStep) error) error {
	q.Depth, q.Seed = a.Depth, a.Seed
	return a.step(claim, func(step *results.ProofStep) error {
		answer, err := a.search.Ask(a.ctx, q)
		if err != nil {
			return err
		}
		step.Engines, step.Cached = []string{answer.Engine}, answer.Cached
		return judge(answer, step)
	})
}

func (a *assertions) within() string {
	if a.Depth == 0 {
		return ""
	}
	return fmt.Sprintf(" within %d cycles", a.Depth)
}

// proveAsserts takes them all at once, since each is a part of the invariant that the others need.
func (a *assertions) proveAsserts() error {
	if len(a.asserts) == 0 {
		return nil
	}
	for _, check := range a.asserts {
		a.record.Assertions = append(a.record.Assertions, check.String())
	}
	claim := fmt.Sprintf("none of the %d assertions of %s fails%s", len(a.asserts), a.circuit.Module, a.within())
	if len(a.asserts) == 1 {
		claim = fmt.Sprintf("the assertion of %s does not fail%s", a.circuit.Module, a.within())
	}
	return a.ask(claim, abc.Question{Count: len(a.asserts)}, func(run abc.Answer, step *results.ProofStep) error {
		if run.Found() {
			claim := fmt.Sprintf("this holds in cycle %d: %v", len(run.Inputs)-1, a.asserts[run.Goal])
			return &Counterexample{claim, a.copy.trace(run)}
		}
		if a.Depth > 0 {
			step.Finding = results.Bounded
		}
		return nil
	})
}

func (a *assertions) refuseVacuity() error {
	if len(a.assumes) == 0 {
		return nil
	}
	claim := fmt.Sprintf("the assumptions allow a run of %d cycles without a reset", a.lively())
	return a.ask(claim, abc.Question{First: len(a.asserts) + len(a.covers), Count: 1, Expected: true}, func(run abc.Answer, _ *results.ProofStep) error {
		if !run.Found() {
			return errors.New("no run satisfies them, so the claim would hold of any design")
		}
		return nil
	})
}

func (a *assertions) reachCovers() error {
	var missed []string
	for i, check := range a.covers {
		q := abc.Question{First: len(a.asserts) + i, Count: 1, Expected: true}
		err := a.ask(fmt.Sprintf("a run reaches %v", check), q, func(run abc.Answer, _ *results.ProofStep) error {
			if !run.Found() {
				return &Unreachable{}
			}
			return nil
		})
		if findingOf(err) == results.Refuted {
			missed = append(missed, check.String())
		} else if err != nil {
			return err
		}
	}
	if len(missed) > 0 {
		return &Unreachable{fmt.Sprintf("no run reaches%s:\n  %s", a.within(), strings.Join(missed, "\n  "))}
	}
	return nil
}
