package vpi

// #include "native/link.h"
import "C"

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	vl "github.com/toroid-hdl/toroid/internal/sim/verilator"
)

// Node is a scope, signal, array or parameter in a simulation's hierarchy. Only
// ports of the top module have a Direction. Strings, queues, unpacked
// structures and the like have no node.
type Node struct {
	Port
	// Scope is set for an instance, a generate block or a named block.
	Scope bool
	// Parameter is set for a parameter or localparam.
	Parameter bool
	// Forceable is set if [Cell.Force] works.
	Forceable bool
	// Net is set for a net, or a variable with a continuous assignment. On
	// Verilator, one that is driven only in part is not.
	Net bool
	// Low is the least index of an array. One of several dimensions is
	// flattened, the last index fastest, and starts at 0.
	Low int

	id uint64
	// On Verilator, path is the one in its symbol table, and described is what its tree said.
	path      string
	described vl.Signal
}

// Children lists what a scope holds, by name. A nil scope is the top module, and
// it is an error if a port of that is not found.
func (s *Sim) Children(scope *Node) ([]*Node, error) {
	id, path := uint64(0), s.model.design.Top
	if scope != nil {
		if !scope.Scope {
			return nil, nil
		}
		id, path = scope.id, scope.path
	}
	if err := s.request(C.TOROID_LIST, id); err != nil {
		return nil, err
	}
	if s.link.text_length == C.TOROID_TEXT_BYTES {
		return nil, errors.New("the names in one scope pass the limit of 16 MiB")
	}
	var nodes []*Node
	for line := range strings.Lines(string(textOf(s.link)[:s.link.text_length])) {
		nodes = append(nodes, parseNode(line))
	}
	var missing []string
	if d := s.model.described; d != nil {
		nodes, missing = describe(d, path, scope == nil, nodes)
	}
	for _, n := range nodes {
		if n.Direction != 0 && n.Width == 0 {
			missing = append(missing, n.Name)
		}
	}
	if len(missing) > 0 {
		return nil, fmt.Errorf("the bridge to the simulator does not find these ports of %s, which is no fault of the design: %s",
			path, strings.Join(missing, ", "))
	}
	nodes = slices.DeleteFunc(nodes, func(n *Node) bool { return !s.model.design.shows(n, scope == nil) })
	slices.SortFunc(nodes, func(a, b *Node) int { return strings.Compare(a.Name, b.Name) })
	return nodes, nil
}

// describe gives the entries of Verilator's symbol table their shapes, and drops those that the
// design does not declare in that size. It also returns the ports that the table lacks.
func describe(d *vl.Design, path string, top bool, entries []*Node) (nodes []*Node, missing []string) {
	found := map[string]bool{}
	for _, n := range entries {
		if n.path = path + "." + n.Name; n.Direction != 0 {
			n.path = vl.PortScope + "." + n.Name
		}
		g, declared := d.Signals[n.path]
		fits := declared && n.Width == g.TableBits()
		if found[n.path] = fits || g.Composite; n.Scope {
			nodes = append(nodes, n)
		} else if fits {
			n.Width, n.Len, n.Low, n.Real, n.Net, n.Forceable, n.described = g.Width, g.Len, g.Low, g.Real, g.Tied, n.Forceable && g.Forceable, g
			nodes = append(nodes, n)
		}
	}
	for _, port := range d.Ports {
		if top && !found[vl.PortScope+"."+port] {
			missing = append(missing, port)
		}
	}
	return nodes, missing
}

// flags returns what Verilator's bridge must know of a node to attach it.
func (n *Node) flags() uint64 {
	flags := uint64(n.Direction)
	if n.described.Net {
		flags |= C.TOROID_NET
	}
	if n.described.RisesOnly {
		flags |= C.TOROID_RISES_ONLY
	}
	return flags
}

// shows keeps Icarus, which hides nothing, from offering what Verilator lacks.
// It knows a signal's name but not its module's, so it may show a namesake.
func (d *Design) shows(n *Node, inTop bool) bool {
	switch {
	case !d.PortsOnly:
		return true
	case n.Scope:
		return len(d.Visible) > 0
	}
	return inTop || slices.ContainsFunc(d.Visible, func(name string) bool { return strings.HasSuffix(name, "."+n.Name) })
}

// parseNode reads a line written by describe in native/kernel.h.
func parseNode(line string) *Node {
	next := func() int {
		var field string
		field, line, _ = strings.Cut(line, " ")
		n, _ := strconv.Atoi(field)
		return n
	}
	id, flags, width, length, low := next(), next(), next(), next(), next()
	return &Node{
		Port: Port{
			Name: strings.TrimSuffix(line, "\n"), Direction: Direction(flags & C.TOROID_DIRECTION),
			Width: width, Real: flags&C.TOROID_REAL != 0, Len: length,
		},
		Scope: flags&C.TOROID_SCOPE != 0, Parameter: flags&C.TOROID_PARAMETER != 0,
		Forceable: flags&C.TOROID_FORCEABLE != 0, Net: flags&C.TOROID_NET != 0, Low: low, id: uint64(id),
	}
}
