package verilator

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/dpi"
)

// PortScope is where the symbol table has the ports. Those in the top module's own scope are copies, where a write would be lost.
const PortScope = "TOP"

// Design is what a simulation needs to know of a build, beyond its symbol table. It is stored with encoding/gob.
type Design struct {
	// Signals is by the path in the symbol table, and has only what is made of bits or reals.
	Signals map[string]Signal
	// Ports names those of them that are ports.
	Ports   []string
	Gates   []gate
	Presets []preset
	// OwnStops is what the function of that name returns.
	OwnStops string
	// Imports starts with those that have stubs, in their order.
	Imports []dpi.Import
}

// Signal describes a port, a net, a variable or a parameter.
type Signal struct {
	Shape
	// Net is set if only continuous assignments drive it, so that it must not keep a forced value at its release.
	// Tied is set if they drive all of it. Verilator gives the readers of a constant the constant itself, so it would
	// not undo a write.
	Net, Tied bool
	// Forceable is set if the build's options list it.
	Forceable bool
	// RisesOnly is set for an input whose fall nothing in the design can notice, at whatever time it comes.
	RisesOnly bool
	Gate      int
}

// Elaboration is what the tree of a design says.
type Elaboration struct {
	Design
	// Integers has the values of the parameters that are made of bits: the top module's, and its interface ports'.
	Integers map[string]*big.Int
	// Control follows [Options.Control] in the control file of the build itself.
	Control string
}

// Elaborate reads the tree that Verilator writes with [Options.TreeFlags].
func (o *Options) Elaborate(tree []byte) (*Elaboration, error) {
	root, err := parseTree(tree)
	if err != nil {
		return nil, fmt.Errorf("reading Verilator's tree of the design: %w", err)
	}
	l := newNetlist(root, o.Wrapper.Root(o.Top))
	own := l.own(o.Wrapper)
	if own == nil {
		return nil, fmt.Errorf("verilator's tree of the design has no module %s", o.Top)
	}
	if err := o.refuseRereads(root); err != nil {
		return nil, err
	}
	m := &gateMaker{netlist: l, gates: []gate{{}}, made: map[part]int{}, poked: map[*signal]bool{}, registers: map[int]*signal{}}
	m.makePresets()
	e := &Elaboration{Design: Design{Signals: map[string]Signal{}, Presets: m.presets}, Integers: map[string]*big.Int{}}
	for _, g := range l.signals {
		name, listed := g.decl.spelling, g.scope.module.spelling+"."+g.decl.spelling
		if g.foreign && l.isPort(g) {
			return nil, fmt.Errorf("verilator's tree gives port %s a type that Toroid cannot read, which is no fault of the design", name)
		}
		if path, ok := l.outerPath(g, own); ok && g.integer() != nil {
			e.Integers[path] = g.integer()
		}
		if g.Width == 0 || o.PortsOnly && g.scope.module != l.top.module && g.scope.module != own.module && !slices.Contains(o.Visible, listed) {
			continue
		}
		s := Signal{Shape: g.Shape, Forceable: slices.Contains(o.Forceable, listed) && g.Len == 0 && !g.Real, Gate: m.signal(g, whole)}
		s.Net, s.Tied = g.driven()
		if !l.isPort(g) {
			e.Signals[g.scope.path+"."+name] = s
		} else {
			// The release of a force on a copy of a clock can be a rise.
			s.RisesOnly = g.decl.detail == "input" && !l.restless && len(o.Forceable) == 0 && g.risesOnly(map[*signal]bool{})
			e.Signals[PortScope+"."+name], e.Ports = s, append(e.Ports, name)
		}
	}
	e.Gates, e.Control = m.gates, o.keep(m.poked, root)
	return e, nil
}

func (l *netlist) isPort(g *signal) bool { return g.scope == l.top && isDirection(g.decl.detail) }

// outerPath names a signal of the user's top module, or of an interface beside it in a wrapper.
func (l *netlist) outerPath(g *signal, own *scope) (string, bool) {
	if g.scope == own {
		return g.decl.spelling, true
	}
	return strings.TrimPrefix(g.scope.path, l.top.path+".") + "." + g.decl.spelling, own != l.top && g.scope.parent == l.top
}

// integer returns the value of a parameter that is made of bits, or nil.
func (g *signal) integer() *big.Int {
	if !g.decl.parameter || g.Width == 0 || g.Real || g.constant() == nil {
		return nil
	}
	value := g.constant().bits()
	if value != nil && g.signed && value.Bit(g.Width-1) == 1 {
		value.Sub(value, new(big.Int).Lsh(big.NewInt(1), uint(g.Width)))
	}
	return value
}

// constant returns a parameter's value, or what is left of a continuous assignment of a constant to all of a net.
func (g *signal) constant() *node {
	if i := slices.IndexFunc(g.decl.kids, func(n *node) bool { return n.kind == "const" }); i >= 0 {
		return g.decl.kids[i]
	}
	return nil
}

func (g *signal) driven() (net, tied bool) {
	if g.decl.detail == "input" || g.constant() != nil && !g.decl.parameter {
		return true, true
	}
	bits := 0
	for _, d := range g.drivers {
		bits += d.width
	}
	net = g.net && !g.variable
	return net, net && bits >= g.bits()
}

func (g *signal) risesOnly(seen map[*signal]bool) bool {
	if seen[g] || g.used || g.variable || len(g.drivers) > 1 {
		return false
	}
	seen[g] = true
	return !slices.ContainsFunc(g.copies, func(c *signal) bool { return !c.risesOnly(seen) })
}

// keep returns the lines that stop the optimiser from removing what the bridge presets, or from changing a time's unit.
func (o *Options) keep(poked map[*signal]bool, root *node) string {
	lines := map[string]bool{}
	for g := range poked {
		lines[controlLine("public_flat_rw", g.scope.module.spelling, g.decl.spelling)] = true
		if o.Release < seesPublicEdges && g.decl.detail == "input" && g.scope.parent != nil { // They drop the port as they inline.
			lines[controlLine("no_inline", g.scope.module.spelling, "")] = true
		}
	}
	for _, m := range root.all("module") { // An inlined module's delays take the unit of the module that they land in.
		if o.SeveralTimescales && m.spelling != o.Wrapper.Root(o.Top) && len(m.all("delay", "time", "timed")) > 0 {
			lines[controlLine("no_inline", m.spelling, "")] = true
		}
	}
	return strings.Join(slices.Sorted(maps.Keys(lines)), "")
}
