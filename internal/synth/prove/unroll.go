package prove

import (
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/toroid-hdl/toroid/internal/synth/solver"
	"github.com/toroid-hdl/toroid/internal/synth/term"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// window is a stretch of a run that holds one item's way through the pipeline. It has no reset after cycle 0.
type window struct {
	item    int  // the item's cycle
	reset   bool // cycle 0 is one of reset
	powerUp bool // it starts from the source's first values, and not from any state
}

// unrolled is a circuit over a window, with its lemmas standing in.
type unrolled struct {
	*term.Run
	e *equality
	window
	// premise is what the question at hand takes for granted, so a lemma's own assumptions may follow from it.
	premise *term.Term
	work    solver.Answer
	err     error
}

// unroll leaves InValid free, unless the item is to be valid.
func (e *equality) unroll(w window, valid bool) *unrolled {
	pool := term.NewPool()
	u := &unrolled{Run: &term.Run{Pool: pool, Circuit: e.circuit, PowerUp: w.powerUp}, e: e, window: w, premise: pool.Int(1, 1)}
	u.Input = func(port string, cycle int) *term.Term {
		value, held := e.Held[port]
		switch {
		case held:
			return pool.Const(len(e.circuit.Signals[port]), new(big.Int).SetUint64(value))
		case port == e.Reset:
			return pool.Int(1, e.resetLevel(w.reset && cycle == 0))
		case port == e.InValid && cycle == w.item && valid:
			return pool.Int(1, 1)
		}
		return nil
	}
	for _, l := range e.lemmas {
		for _, port := range outputsOf(l.reference) {
			u.StandIn(e.circuit.Signals[l.prefix+port.Name], func(cycle int) *term.Term { return u.standIn(l, port, cycle) })
		}
	}
	return u
}

func (u *unrolled) signal(path string, cycle int) *term.Term {
	return u.Word(u.Circuit.Signals[path], cycle)
}

// refer applies an equality's reference to its signals in a cycle. It returns that, and the bit that says whether its assumptions hold.
func (u *unrolled) refer(l lemma, cycle int) (*term.Run, *term.Term) {
	reference := &term.Run{
		Pool: u.Pool, Circuit: l.reference, Name: fmt.Sprintf("%s%s from %d", l.prefix, l.Reference, cycle),
		Input: func(port string, _ int) *term.Term { return u.signal(l.prefix+port, cycle) },
	}
	assumed := u.Int(1, 1)
	for _, check := range l.reference.Checks {
		assumed = u.Apply(term.And, assumed, u.If(reference.Bit(check.Enabled, 0), reference.Bit(check.Holds, 0), u.Int(1, 1)))
	}
	return reference, assumed
}

// standIn returns what a lemma says of an output in a cycle. Where the lemma may not apply, the logic itself gives the
// value. So a lemma only ever makes a question easier, and no counterexample is owed to one.
func (u *unrolled) standIn(l lemma, port yosys.Wire, cycle int) *term.Term {
	from := cycle - l.latency
	if from < 0 || u.err != nil {
		return nil
	}
	applies := u.Int(1, 1)
	if l.InValid != "" {
		applies = u.signal(l.prefix+l.InValid, from)
	}
	for c := from; c <= cycle && l.Reset != ""; c++ {
		applies = u.Apply(term.And, applies, u.Differ(u.signal(l.prefix+l.Reset, c), u.Int(1, l.resetLevel(true))))
	}
	if applies.IsZero() {
		return nil
	}
	reference, assumed := u.refer(l, from)
	applies = u.Apply(term.And, applies, assumed)
	if !applies.IsOnes() && u.satisfy(u.Not(applies)) != nil {
		return u.If(applies, reference.Word(port.Bits, 0), u.signal(l.prefix+port.Name, cycle))
	}
	return reference.Word(port.Bits, 0)
}

// satisfy returns values for which the premise and a bit are both 1, or nil. Once u.err is set, the answer means nothing.
func (u *unrolled) satisfy(bit *term.Term) term.Values {
	if u.err != nil {
		return nil
	}
	var answer solver.Answer
	answer, u.err = u.e.z3.Satisfy(u.e.ctx, u.Pool, u.Apply(term.And, u.premise, bit))
	u.work.Add(answer)
	return answer.Values
}

// counterexample returns the run that some values make.
func (u *unrolled) counterexample(values term.Values, compared bool) *Counterexample {
	e := u.e
	plain := &term.Run{Pool: u.Pool, Circuit: u.Circuit, PowerUp: u.powerUp, Input: u.Input}
	t := newTrace(e.circuit, u.item+e.latency+1, func(bits []yosys.Bit, cycle int) *big.Int { return values.Of(plain.Word(bits, cycle)) })
	t.Lemma, t.Shared = e.path, e.shared
	if compared {
		t.Item = u.item
	}
	for _, port := range e.reference.Ports {
		if _, outer := e.circuit.Port(port.Name); !outer {
			t.Inner = append(t.Inner, port.Name)
		}
	}
	if e.submodule {
		t.Parameters = map[string]string{}
		for _, name := range slices.Sorted(maps.Keys(e.circuit.Parameters)) {
			if p := e.circuit.Parameters[name]; !p.Local {
				t.Parameters[name] = p.Value.String()
			}
		}
	}
	return &Counterexample{Trace: t}
}
