package vpi

// #include "native/link.h"
import "C"

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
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
	// Pad is set for an inout port that [BuildOptions.Pads] has given a driver. The port itself is then only for reading.
	Pad *Pad

	// Both are the connection's own names for the node.
	id   uint64
	path string
}

// Pad is the nodes that drive an inout port from outside. Write 0 to Enable and Pull before the simulation starts.
type Pad struct {
	// Value is driven on the bits that are 1 in Enable.
	Value, Enable *Node
	// Pull is 0 for no resistor, 2 for a pull-down and 3 for a pull-up.
	Pull *Node
	// Clash reads 1 while the design opposes a bit that is driven.
	Clash *Node
}

// Children lists what a scope holds, by name. A nil scope is the top module, and
// it is an error if a port of that is not found.
func (s *Sim) Children(scope *Node) ([]*Node, error) {
	if scope != nil && !scope.Scope {
		return nil, nil
	}
	nodes, err := s.list(scope)
	if err == nil && scope == nil && s.model.plan != nil {
		nodes, err = s.unwrap(nodes)
	}
	if err != nil {
		return nil, err
	}
	nodes = slices.DeleteFunc(nodes, func(n *Node) bool { return !s.model.design.shows(n, scope == nil) })
	slices.SortFunc(nodes, func(a, b *Node) int { return strings.Compare(a.Name, b.Name) })
	return nodes, nil
}

// list returns all that the simulator has in a scope, or for nil in the outermost module.
func (s *Sim) list(scope *Node) ([]*Node, error) {
	id, path := uint64(0), s.model.plan.Root(s.model.design.Top)
	if scope != nil {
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
	nodes, missing := s.conn.complete(path, scope == nil, nodes)
	for _, n := range nodes {
		if n.Direction != 0 && n.Width == 0 {
			missing = append(missing, n.Name)
		}
	}
	if len(missing) > 0 {
		return nil, fmt.Errorf("the bridge to the simulator does not find these ports of %s, which is no fault of the design: %s",
			path, strings.Join(missing, ", "))
	}
	return nodes, nil
}

// shows keeps a simulator that hides nothing from offering what another lacks.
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
