// Package miter decides whether a change to a file changes what a design does.
//
// Two designs are equivalent if, for each sequence of inputs, they can give the same sequences on their output ports.
// Both are read as synthesis sees them. An X, and a register without a first value, may be anything. A proof may give
// such a value of the mutant's that of one of the original's, one to one, since that loses no behaviour of either.
// Nothing is assumed of the inputs.
//
// The proof starts at the module that holds the change, and goes up the hierarchy only where that module's ports differ.
package miter

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/toroid-hdl/toroid/internal/synth/prove"
	"github.com/toroid-hdl/toroid/internal/synth/solver"
	"github.com/toroid-hdl/toroid/vpi"
)

// A Miter compares designs with their mutants, for one change. It is not for concurrent use.
type Miter struct {
	// File is the changed file's [vpi.File.Path]. Before and After are its texts.
	File, Before, After string
	// Z3 may be the zero value, which leaves more to ABC.
	Z3 solver.Z3

	// Built says that Yosys has elaborated the changed code in some design so far. Until then, being equivalent means little.
	Built bool
	// Parameterized says that the changed code is in no module, or in one that has parameters.
	Parameterized bool

	known map[string][]string // the engines that have proved each part of those designs
}

// Proof says how a design was shown to be equivalent to its mutant.
type Proof struct {
	Engines []string
	// Reset is empty if the outputs are equal from power-up. Otherwise they are equal after a first cycle in which that port is active.
	Reset string
}

// Difference is the error of a mutant that is not equivalent. The caller is to replay it on a simulator before it tells anyone.
type Difference struct {
	Trace prove.Trace
	// Port is an output that differs in the trace's last cycle.
	Port string
}

func (d *Difference) Error() string {
	return fmt.Sprintf("%s differs in cycle %d", d.Port, len(d.Trace.Cycles)-1)
}

// errNotInductive is the failure of a proof that more knowledge of the reachable states might mend.
var errNotInductive = errors.New("induction does not show that the outputs are equal")

// Compare returns no error if the design is equivalent to its mutant. An error other than a [*Difference] says why that is not known.
func (m *Miter) Compare(ctx context.Context, design vpi.Design) (Proof, error) {
	o, err := outlineOf(ctx, design)
	if err != nil {
		return Proof{}, err
	}
	if !o.Kinds[o.Top].Outputs {
		return Proof{}, fmt.Errorf("%s has no output to compare", design.Top)
	}
	c := &comparison{Miter: m, ctx: ctx, design: design, outline: o, site: locate(m.Before, m.After)}
	m.Parameterized = m.Parameterized || c.module == "" || slices.ContainsFunc(o.kindsOf(c.module), func(kind string) bool { return o.Kinds[kind].Parameters })
	engines, err := c.climb()
	if !errors.Is(err, errNotInductive) {
		return Proof{Engines: engines}, err
	}
	if size := o.size(o.Top, map[string]int{}); size > maxSearchBits {
		return Proof{}, fmt.Errorf("%w, and with %d bits of logic and memory the design is above the limit of %d for a search", err, size, maxSearchBits)
	}
	proof, err := c.search()
	if _, differs := errors.AsType[*Difference](err); err != nil && !differs {
		err = fmt.Errorf("%w, and the search found no difference: %w", errNotInductive, err)
	}
	return proof, err
}

// Mutant returns a design with the change.
func (m *Miter) Mutant(design vpi.Design) vpi.Design { return withText(design, m.File, m.After) }

func withText(design vpi.Design, file, text string) vpi.Design {
	overlay := map[string]string{}
	maps.Copy(overlay, design.Overlay)
	overlay[file], design.Overlay = text, overlay
	return design
}

// comparison is the work on one design.
type comparison struct {
	*Miter
	ctx    context.Context
	design vpi.Design
	*outline
	site
}

// climb proves each kind that holds the change, or else each kind that has an instance of it, and so on up to the top.
func (c *comparison) climb() (engines []string, _ error) {
	level := c.kindsOf(c.module)
	if c.module == "" {
		level = []string{c.Top}
	}
	seen := map[string]bool{}
	for len(level) > 0 {
		used, failed, err := c.proveKinds(level)
		if err != nil {
			return nil, err
		}
		for _, kind := range level {
			seen[kind] = true
		}
		engines = append(engines, used...)
		level = slices.DeleteFunc(c.parentsOf(failed), func(kind string) bool { return seen[kind] })
	}
	return slices.Compact(slices.Sorted(slices.Values(engines))), nil
}

// proveKinds returns the kinds that it could not prove, unless the top is among them, which is an error.
func (c *comparison) proveKinds(kinds []string) (engines, failed []string, _ error) {
	var fresh []string
	keys := map[string]string{}
	for _, kind := range kinds {
		key, err := c.key(kind)
		if err != nil {
			return nil, nil, err
		}
		switch keys[kind] = key; {
		case !c.standsAlone(kind):
			failed = append(failed, kind)
		case c.known[key] != nil:
			engines = append(engines, c.known[key]...)
		default:
			fresh = append(fresh, kind)
		}
	}
	if slices.Contains(fresh, c.Top) { // its proof covers the rest
		fresh, failed = []string{c.Top}, nil
	}
	if len(fresh) == 0 {
		return engines, failed, nil
	}
	outcomes, err := c.induct(fresh)
	if err != nil {
		return nil, nil, err
	}
	for i, kind := range fresh {
		switch o := outcomes[i]; {
		case o.err == nil:
			if c.known == nil {
				c.known = map[string][]string{}
			}
			c.known[keys[kind]], engines = o.engines, append(engines, o.engines...)
		case c.ctx.Err() != nil:
			return nil, nil, context.Cause(c.ctx)
		case kind == c.Top:
			return nil, nil, o.err
		default:
			failed = append(failed, kind)
		}
	}
	return engines, failed, nil
}

// standsAlone reports whether the kind's mutant can be elaborated without its parent.
func (c *comparison) standsAlone(kind string) bool {
	k := c.Kinds[kind]
	return kind == c.Top || k.Instance != "" && (k.Module != c.module || !c.defaultsMayChange)
}

type outcome struct {
	engines []string
	err     error
}

// induct compares some kinds with their mutants. They are either the top alone, or kinds that stand alone.
func (c *comparison) induct(kinds []string) ([]outcome, error) {
	design := c.parts(c.design, kinds)
	mutant, err := read(c.ctx, c.Mutant(design))
	if err != nil {
		return nil, fmt.Errorf("reading the mutant: %w", err)
	}
	c.Built = c.Built || c.reached(c.ctx, design, c.File)
	var original *netlist
	outcomes := make([]outcome, len(kinds))
	for i, kind := range kinds {
		want := c.Kinds[kind].Digest
		if mutant.digest(mutant.part(i)) == want {
			outcomes[i].engines = []string{"equal netlists"}
			continue
		}
		if original == nil {
			if original, err = read(c.ctx, design); err != nil {
				return nil, err
			}
		}
		if original.digest(original.part(i)) != want {
			outcomes[i].err = fmt.Errorf("%s has another netlist each time that Yosys elaborates it", c.Kinds[kind].Module)
			continue
		}
		outcomes[i].engines, outcomes[i].err = proveEqual(c.ctx, c.Z3, [2]side{{original, original.part(i)}, {mutant, mutant.part(i)}})
	}
	return outcomes, nil
}
