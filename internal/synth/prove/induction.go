package prove

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/synth/solver"
	"github.com/toroid-hdl/toroid/internal/synth/term"
)

// leads are the numbers of cycles that the circuit gets to leave the states which it cannot reach.
var leads = []int{0, 1, 2, 4, 8, 16, 32, 64}

// goal is a way in which an item may go wrong.
type goal struct {
	// data is set if the item is valid, meets the assumptions, and is compared with the reference.
	data  bool
	wrong func(u *unrolled, reference *term.Run) *term.Term
	work  solver.Answer
}

// subject names the circuit, with the parameters of a submodule.
func (e *equality) subject() string {
	var parameters []string
	for _, name := range slices.Sorted(maps.Keys(e.circuit.Parameters)) {
		if p := e.circuit.Parameters[name]; e.submodule && !p.Local {
			parameters = append(parameters, fmt.Sprintf("%s=%d", name, p.Value))
		}
	}
	if len(parameters) == 0 {
		return e.circuit.Module
	}
	return fmt.Sprintf("%s (%s)", e.circuit.Module, strings.Join(parameters, ", "))
}

func (e *equality) proveSteps() error {
	if err := e.refuseVacuity(); err != nil {
		return err
	}
	if err := e.proveValid(); err != nil { // first, since a lemma applies only to what is valid
		return err
	}
	for _, port := range outputsOf(e.reference) {
		differs := &goal{data: true, wrong: func(u *unrolled, reference *term.Run) *term.Term {
			return u.Differ(u.signal(port.Name, u.item+e.latency), reference.Word(port.Bits, 0))
		}}
		if err := e.ruleOut(differs, e.induct, "%s of %s equals that of %s at a latency of %d", port.Name, e.subject(), e.Reference, e.latency); err != nil {
			return err
		}
	}
	return nil
}

// ruleOut is the step that decides a goal.
func (e *equality) ruleOut(g *goal, decide func(*goal) error, format string, args ...any) error {
	return e.step(fmt.Sprintf(format, args...), func(step *results.ProofStep) error {
		err := decide(g)
		step.Engines, step.Cached = g.work.Engines, g.work.Asked > 0 && g.work.Cached == g.work.Asked
		return err
	})
}

func (e *equality) proveValid() error {
	if e.OutValid == "" {
		return nil
	}
	strays := &goal{wrong: func(u *unrolled, _ *term.Run) *term.Term {
		return u.Differ(u.signal(e.OutValid, u.item+e.latency), u.signal(e.InValid, u.item))
	}}
	if err := e.ruleOut(strays, e.induct, "%s of %s follows %s at a latency of %d", e.OutValid, e.subject(), e.InValid, e.latency); err != nil || e.Reset == "" {
		return err
	}
	survives := &goal{wrong: func(u *unrolled, _ *term.Run) *term.Term {
		valid := u.Int(1, 0)
		for cycle := 1; cycle <= e.latency; cycle++ {
			valid = u.Apply(term.Or, valid, u.signal(e.OutValid, cycle))
		}
		return valid
	}}
	return e.ruleOut(survives, func(g *goal) error { return e.afterReset(g, 0) }, "a reset of %s drops all that is in flight", e.subject())
}

// refuseVacuity makes sure that the claim is about some input.
func (e *equality) refuseVacuity() error {
	u := e.unroll(window{}, true)
	_, assumed := u.refer(lemma{e, ""}, 0)
	if u.satisfy(assumed) == nil && u.err == nil {
		return fmt.Errorf("no input satisfies the assumptions of %s, so the claim would hold of any design", e.Reference)
	}
	return u.err
}

// find returns a run over the window in which the item goes wrong, or nil if there is none.
func (e *equality) find(g *goal, w window) (*Counterexample, error) {
	u := e.unroll(w, g.data)
	var reference *term.Run
	if g.data {
		reference, u.premise = u.refer(lemma{e, ""}, w.item)
	}
	values := u.satisfy(g.wrong(u, reference))
	if g.work.Add(u.work); u.err != nil || values == nil {
		return nil, u.err
	}
	return u.counterexample(values, g.data), nil
}

// induct shows that no item goes wrong in any run.
//
// If none does that comes lead cycles after any state at all, then only the first lead items
// after a reset are left, and those are checked one by one. A plain pipeline needs no lead.
func (e *equality) induct(g *goal) error {
	checked := 0
	for _, lead := range leads {
		doubt, err := e.find(g, window{item: lead})
		if err != nil {
			return err
		}
		for ; checked < lead || doubt != nil && checked == lead; checked++ {
			if err := e.earlyItem(g, checked); err != nil {
				return err
			}
		}
		if doubt == nil {
			return nil
		}
	}
	return fmt.Errorf("it holds for the first %d items of a run, but not from every state of the registers: "+
		"the design has a longer memory than a pipeline, which assertions suit better", checked)
}

// earlyItem checks the item that has n others before it.
func (e *equality) earlyItem(g *goal, n int) error {
	if e.Reset != "" {
		return e.afterReset(g, n+1)
	}
	return refutation(e.find(g, window{item: n, powerUp: true}))
}

// afterReset checks the item in some cycle after a reset, whatever came before that.
func (e *equality) afterReset(g *goal, cycle int) error {
	if doubt, err := e.find(g, window{item: cycle, reset: true}); doubt == nil {
		return err
	}
	if err := refutation(e.find(g, window{item: cycle, reset: true, powerUp: true})); err != nil {
		return err
	}
	return errors.New("after the first reset it holds only by the values that the source gives to registers, " +
		"which a later reset does not restore")
}

func refutation(c *Counterexample, err error) error {
	if c != nil {
		return c
	}
	return err
}
