package prove

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/internal/synth/solver"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/vpi"
)

// equalities is what the claims of one proof share.
type equalities struct {
	*session
	design     vpi.Design
	z3         solver.Z3
	references map[string]*circuit.Circuit // by name and parameters
}

// equality is a claim about one circuit.
type equality struct {
	*equalities
	proof.Equals
	harness
	circuit, reference *circuit.Circuit
	latency            int
	shared             map[string]bool // see [Trace.Shared]
	path               []int           // see [Trace.Lemma]
	submodule          bool
	lemmas             []lemma
}

// lemma is a proved equality at a place in its parent's circuit.
type lemma struct {
	*equality
	prefix string // of its signals' paths
}

func (s *session) proveEquals(design vpi.Design, claim proof.Equals) error {
	z3, err := solver.Find(s.ctx)
	if err != nil {
		return err
	}
	z3.Seed = s.Seed
	c, err := circuit.ReadSynthesized(s.ctx, design, false)
	if err != nil {
		return err
	}
	e := &equality{equalities: &equalities{s, design, z3, map[string]*circuit.Circuit{}}, Equals: claim, circuit: c}
	if err := e.setUp(false); err != nil {
		return err
	}
	for _, check := range e.reference.Checks {
		s.record.Assumptions = append(s.record.Assumptions, check.String())
	}
	s.record.Assumptions = append(s.record.Assumptions, e.assumptions()...)
	for _, port := range c.Ports {
		if _, checked := e.reference.Port(port.Name); port.Direction == "output" && !checked && port.Name != claim.OutValid {
			s.record.Unchecked = append(s.record.Unchecked, port.Name)
		}
	}
	return e.prove()
}

// setUp reads the reference, and checks that the claim fits the circuit. An inner lemma may name any signal.
func (e *equality) setUp(inner bool) (err error) {
	c := e.circuit
	e.harness = harnessOf(e.Equals)
	if err := errors.Join(e.fit(c), needBit(c, "InValid", e.InValid, "input"), needBit(c, "OutValid", e.OutValid, "output")); err != nil {
		return err
	}
	if _, held := e.Held[e.InValid]; held || e.InValid != "" && e.InValid == e.Reset {
		return fmt.Errorf("the InValid, %s, is also Held or the Reset", e.InValid)
	}
	latency := big.NewInt(int64(e.Latency))
	if name := e.LatencyParameter; name != "" {
		if c.Parameters[name].Value == nil {
			return fmt.Errorf("the LatencyParameter is %s, but %s has no such parameter or localparam; "+
				"Yosys shows no localparam of a design that has a real parameter", name, c.Module)
		}
		latency.Add(latency, c.Parameters[name].Value)
	}
	if latency.Sign() < 0 || latency.Cmp(big.NewInt(maxLatency)) > 0 {
		return fmt.Errorf("the latency of %s is %d, which is not from 0 to %d", c.Module, latency, maxLatency)
	}
	e.latency = int(latency.Int64())
	if err := e.readReference(); err != nil {
		return fmt.Errorf("the reference %s: %w", e.Reference, err)
	}
	for _, port := range e.reference.Ports {
		own, _ := c.Port(port.Name)
		switch bits := c.Signals[port.Name]; {
		case inner && bits == nil:
			return fmt.Errorf("the reference %s has the port %s, but %s has no such signal", e.Reference, port.Name, c.Module)
		case !inner && own.Direction != port.Direction, port.Name == c.Clock:
			return fmt.Errorf("the reference %s has the %s %s, but %s has no such %[2]s besides its clock", e.Reference, port.Direction, port.Name, c.Module)
		case len(bits) != len(port.Bits):
			return fmt.Errorf("%s has %d bits in the reference %s, and %d in %s", port.Name, len(port.Bits), e.Reference, len(bits), c.Module)
		}
	}
	return nil
}

func (e *equality) readReference() (err error) {
	if e.Reference == e.circuit.Module {
		return errors.New("it is the design itself")
	}
	if e.reference, err = e.read(nil); err != nil {
		return err
	}
	parameters, differ := map[string]any{}, false
	e.shared = map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(e.reference.Parameters)) {
		if own, given := e.reference.Parameters[name], e.circuit.Parameters[name]; !own.Local && given.Value != nil {
			parameters[name], e.shared[name] = given.Value, given.Signed
			differ = differ || own.Value.Cmp(given.Value) != 0
		}
	}
	if differ {
		if e.reference, err = e.read(parameters); err != nil {
			return err
		}
	}
	if i := slices.IndexFunc(e.reference.Checks, func(c circuit.Check) bool { return c.Kind != circuit.Assume }); i >= 0 {
		return fmt.Errorf("%v: a reference may only assume", e.reference.Checks[i])
	}
	switch {
	case e.reference.Clock != "":
		return errors.New("it has a clock, and must give its result in the cycle of its inputs")
	case len(outputsOf(e.reference)) == 0:
		return errors.New("it has no output, so it claims nothing")
	}
	return nil
}

func (e *equality) read(parameters map[string]any) (_ *circuit.Circuit, err error) {
	key := fmt.Sprint(e.Reference, parameters)
	if e.references[key] == nil {
		design := e.design
		design.Top, design.Parameters = e.Reference, parameters
		e.references[key], err = circuit.ReadSynthesized(e.ctx, design, true)
	}
	return e.references[key], err
}

func outputsOf(c *circuit.Circuit) yosys.Wires {
	return slices.DeleteFunc(slices.Clone(c.Ports), func(port yosys.Wire) bool { return port.Direction != "output" })
}

// prove proves the lemmas, and then the claim.
func (e *equality) prove() error {
	for i, claim := range e.Lemmas {
		add := e.addInnerLemma
		if claim.Module != "" {
			add = e.addModuleLemma
		}
		if err := add(claim, append(slices.Clone(e.path), i)); err != nil {
			return err
		}
	}
	return e.proveSteps()
}

// Inherit returns a lemma about a claim's own signals, with what it has from the claim.
func Inherit(lemma, parent proof.Equals) proof.Equals {
	lemma.Reset, lemma.ActiveLow, lemma.InValid, lemma.Held = parent.Reset, parent.ActiveLow, parent.InValid, parent.Held
	return lemma
}

func (e *equality) addInnerLemma(claim proof.Equals, path []int) error {
	l := &equality{
		equalities: e.equalities, Equals: Inherit(claim, e.Equals), circuit: e.circuit,
		path: path, submodule: e.submodule, lemmas: slices.Clone(e.lemmas),
	}
	if err := l.setUp(true); err != nil {
		return err
	}
	e.lemmas = append(e.lemmas, lemma{l, ""})
	return l.prove()
}

func (e *equality) addModuleLemma(claim proof.Equals, path []int) error {
	proved := map[string]*equality{}
	for _, in := range e.circuit.Instances {
		if in.Module != claim.Module {
			continue
		}
		if proved[in.Kind] == nil {
			alone, err := e.circuit.Alone(in)
			if err != nil {
				return err
			}
			proved[in.Kind] = &equality{equalities: e.equalities, Equals: claim, circuit: alone, path: path, submodule: true}
			if err := proved[in.Kind].setUp(false); err != nil {
				return err
			}
			if err := proved[in.Kind].prove(); err != nil {
				return err
			}
		}
		l := lemma{proved[in.Kind], in.Path + "."}
		if err := e.admit(l); err != nil {
			return fmt.Errorf("the lemma of %s cannot stand in for %s: %w", claim.Module, in.Path, err)
		}
		e.lemmas = append(e.lemmas, l)
	}
	if len(proved) == 0 {
		return fmt.Errorf("a lemma is about the module %s, of which %s has no instance", claim.Module, e.circuit.Module)
	}
	return nil
}

// admit checks that an instance is driven as its module was when the lemma was proved.
func (e *equality) admit(l lemma) error {
	port := func(w window, name string) *big.Int {
		return e.unroll(w, false).Word(e.circuit.Signals[l.prefix+name], 0).Value // nil unless it is constant
	}
	if l.Reset != "" {
		if level := port(window{reset: true}, l.Reset); e.Reset == "" || level == nil || level.Int64() != l.resetLevel(true) {
			return fmt.Errorf("its %s is not active whenever the Reset of %s is", l.Reset, e.circuit.Module)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(l.Held)) {
		for _, reset := range []bool{false, true} {
			if value := port(window{reset: reset}, name); value == nil || value.Cmp(new(big.Int).SetUint64(l.Held[name])) != 0 {
				return fmt.Errorf("its %s is not always %d", name, l.Held[name])
			}
		}
	}
	return nil
}
