package tb

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/traits"
	"github.com/toroid-hdl/toroid/vpi"
)

// Scope is a module instance, a generate block or a named block.
type Scope struct {
	sim     *Sim
	node    *vpi.Node // Nil for the top module.
	name    string
	nodes   []*vpi.Node // By name; read on first use.
	signals map[*vpi.Node]*Signal
	scopes  map[*vpi.Node]*Scope
}

// Top returns the top module.
func (s *Sim) Top() *Scope { return s.top }

// Signal is Top().Signal(path).
func (s *Sim) Signal(path string) *Signal { return s.top.Signal(path) }

// Find is Top().Find(path).
func (s *Sim) Find(path string) (*Signal, bool) { return s.top.Find(path) }

// Name returns the path from the top module, which itself has the empty name.
func (c *Scope) Name() string { return c.name }

// Signal returns the signal, array or parameter at a path such as "clk",
// "u_core.gen_lane[2].sum", "u_ram.mem[7]", "req.data", "grid[1][2]" or
// "pkg::Magic", and fails if there is none. An escaped identifier is written
// without its backslash and closing space.
func (c *Scope) Signal(path string) *Signal {
	g, err := c.find(path)
	if err != nil {
		c.sim.Failf("no signal %q\n%v", c.pathOf(path), err)
	} else if g == nil {
		c.failMissing("signal", path)
	}
	return g
}

// Find is like Signal, for one that may not exist.
func (c *Scope) Find(path string) (*Signal, bool) {
	g, _ := c.find(path)
	return g, g != nil
}

// find returns an error if the path starts with a signal or a package, and does not lead to a part of that.
func (c *Scope) find(path string) (*Signal, error) {
	in, name := c.descend(path)
	if n := in.child(name); n != nil && !n.Scope {
		return in.signal(n), nil
	}
	if array, i, ok := splitIndex(name); ok {
		if n := in.child(array); n != nil && i >= n.Low && i < n.Low+n.Len {
			return in.signal(n).Index(i), nil
		} else if n != nil && n.Len > 0 {
			return nil, nil
		}
	}
	for end := len(name) - 1; end > 0; end-- {
		if n := in.child(name[:end]); n != nil && !n.Scope && (name[end] == '.' || name[end] == '[') {
			return in.signal(n).selected(name[end:])
		}
	}
	if strings.Contains(path, "::") {
		return c.sim.constant(path)
	}
	return nil, nil
}

// Scope returns the scope at a path such as "u_core.gen_lane[2]", and fails if
// there is none.
func (c *Scope) Scope(path string) *Scope {
	in, name := c.descend(path)
	n := in.child(name)
	if n == nil || !n.Scope {
		c.failMissing("scope", path)
	}
	return in.scope(n)
}

// Signals lists the scope's own signals, arrays and parameters, by name.
func (c *Scope) Signals() []*Signal {
	var signals []*Signal
	for _, n := range c.children() {
		if !n.Scope {
			signals = append(signals, c.signal(n))
		}
	}
	return signals
}

// Scopes lists the scopes directly inside, by name; the blocks of a generate
// loop come in the order of their indices.
func (c *Scope) Scopes() []*Scope {
	var scopes []*Scope
	for _, n := range c.children() {
		if n.Scope {
			scopes = append(scopes, c.scope(n))
		}
	}
	slices.SortFunc(scopes, func(a, b *Scope) int {
		aName, i, _ := splitIndex(a.name)
		bName, j, _ := splitIndex(b.name)
		return cmp.Or(strings.Compare(aName, bName), cmp.Compare(i, j))
	})
	return scopes
}

// attachPorts makes the ports known from the start, so that they are sampled
// even for a task that looks one up late.
func (c *Scope) attachPorts() {
	for _, n := range c.children() {
		if n.Direction != 0 {
			c.signal(n)
		}
	}
}

func (c *Scope) children() []*vpi.Node {
	if c.signals == nil {
		c.sim.running()
		nodes, err := c.sim.native.Children(c.node)
		c.sim.must(err)
		c.nodes, c.signals, c.scopes = nodes, map[*vpi.Node]*Signal{}, map[*vpi.Node]*Scope{}
	}
	return c.nodes
}

func (c *Scope) child(name string) *vpi.Node {
	i, ok := slices.BinarySearchFunc(c.children(), name, func(n *vpi.Node, name string) int {
		return strings.Compare(n.Name, name)
	})
	if !ok {
		return nil
	}
	return c.nodes[i]
}

// descend follows a path through scopes as far as it can, and returns the rest.
// A dot may also be part of an escaped identifier.
func (c *Scope) descend(path string) (*Scope, string) {
	if c.child(path) == nil {
		for i, r := range path {
			if n := c.child(path[:i]); r == '.' && n != nil && n.Scope {
				return c.scope(n).descend(path[i+1:])
			}
		}
	}
	return c, path
}

func (c *Scope) pathOf(name string) string {
	if c.name == "" {
		return name
	}
	return c.name + "." + name
}

func (c *Scope) scope(n *vpi.Node) *Scope {
	if c.scopes[n] == nil {
		c.scopes[n] = &Scope{sim: c.sim, node: n, name: c.pathOf(n.Name)}
	}
	return c.scopes[n]
}

func (c *Scope) hasPorts() bool {
	return slices.ContainsFunc(c.children(), func(n *vpi.Node) bool { return n.Direction != 0 })
}

func (c *Scope) signal(n *vpi.Node) *Signal {
	if top := c.sim.top; c.signals[n] == nil && c != top {
		if port := top.child(c.pathOf(n.Name)); port != nil && port.Direction != 0 { // It is a signal of an interface port.
			return top.signal(port)
		}
	}
	if c.signals[n] == nil {
		unwritable := ""
		switch {
		case n.Parameter:
			unwritable = "it is a parameter, which Design.Parameters sets"
		case n.Direction == vpi.Output:
			unwritable = "it is an output"
		case n.Direction == 0 && c.sim.design.PortsOnly:
			unwritable = "it is not a port, and Design.PortsOnly is set"
		case n.Direction == 0 && n.Net:
			unwritable = drivenByLogic
		}
		c.signals[n] = c.sim.newSignal(n, c.pathOf(n.Name), unwritable)
	}
	return c.signals[n]
}

func (c *Scope) failMissing(kind, path string) {
	const maxListed = 24
	in, rest := c.descend(path)
	var names []string
	for _, n := range in.children() {
		names = append(names, n.Name)
	}
	// The likeliest names are those that start as the missing one does.
	slices.SortStableFunc(names, func(a, b string) int { return sharedPrefix(b, rest) - sharedPrefix(a, rest) })
	if len(names) > maxListed {
		names = append(names[:maxListed], "...")
	}
	hint := ""
	if c.sim.design.PortsOnly {
		hint = "\nDesign.PortsOnly hides all below the top module"
	} else if simulator := traits.Of(c.sim.Simulator()); simulator.DropsUnused {
		hint = "\n" + simulator.Title + " drops a variable that nothing in the design reads or writes"
	}
	c.sim.Failf("no %s %q\n%s has: %s%s", kind, c.pathOf(path), cmp.Or(in.name, c.sim.design.Top), strings.Join(names, ", "), hint)
}

func sharedPrefix(a, b string) int {
	a, b = strings.ToLower(a), strings.ToLower(b)
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

// splitIndex splits "mem[3]" into "mem" and 3. Any other name is returned whole.
func splitIndex(name string) (string, int, bool) {
	if open := strings.LastIndexByte(name, '['); open > 0 && strings.HasSuffix(name, "]") {
		if i, err := strconv.Atoi(name[open+1 : len(name)-1]); err == nil {
			return name[:open], i, true
		}
	}
	return name, 0, false
}
