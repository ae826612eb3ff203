package circuit

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/program/circuit/internal/blocks"
	"github.com/toroid-hdl/toroid/program/circuit/internal/lutmap"
)

// No X reaches an output, so any value may take its place. Bits that are constant must show, since the gates
// are mapped without the cells before them.
const simplifyScript = `read_json logic.json
opt -fast -keepdc -mux_undef
setundef -undriven -zero
opt -fast -fine
wreduce
opt -fast -fine -purge
write_json cells.json
`

// A division is a design as cells that are computed on words, and a circuit of gates for all the others.
type division struct {
	*netlist
	readers   map[yosys.Bit]int
	circuit   *lutmap.Circuit
	toGates   []yosys.Bit // the circuit's inputs
	fromGates map[yosys.Bit]lutmap.Literal
}

// onWords reports whether a cell is one that [mapper.cell] computes. Gates on single bits do better in a circuit.
func onWords(cell *yosys.Cell) bool {
	switch cell.Type {
	case "$div", "$mod":
		return false
	case "$shift", "$shiftx":
		return !isSigned(cell, "B")
	}
	wide := func(port string) bool { return len(cell.Connections[port]) > 1 }
	return slices.Contains(operators, cell.Type) && (wide("A") || wide("B") || wide("Y"))
}

// divide reads logic.json, and replaces it.
func divide(ctx context.Context, space *yosys.Workspace, target blocks.Target) (*division, error) {
	if _, err := space.Run(ctx, simplifyScript); err != nil {
		return nil, err
	}
	n, err := readNetlist(space, "cells.json")
	if err != nil {
		return nil, err
	}
	d := &division{netlist: n, readers: map[yosys.Bit]int{}, fromGates: map[yosys.Bit]lutmap.Literal{}}
	wanted := n.PortBits("output") // by the ports, and by the cells on words
	_, cells := n.cone(wanted)
	_, loop := n.ordered()
	gates, inGates := yosys.Module{Cells: map[string]*yosys.Cell{}}, map[yosys.Bit]bool{}
	var read []yosys.Bit // by the gates
	for i, cell := range cells {
		feedsItself := false // through bits that differ
		if loop != nil && onWords(cell) {
			_, behind := n.cone(cell.Inputs())
			feedsItself = slices.Contains(behind, cell)
		}
		if onWords(cell) && !feedsItself {
			wanted = append(wanted, cell.Inputs()...)
			continue
		}
		for _, net := range cell.Outputs() {
			inGates[net] = true
		}
		gates.Cells[fmt.Sprint("$cell", i)], read = cell, append(read, cell.Inputs()...)
		if cell.Type == "$div" || cell.Type == "$mod" {
			if rest := narrowDivision(cell); rest != nil {
				gates.Cells[fmt.Sprint("$rest", i)] = rest
			}
		}
	}
	for _, net := range slices.Concat(wanted, read) {
		d.readers[net]++
	}
	distinct := func(nets []yosys.Bit, gated bool) []yosys.Bit {
		slices.Sort(nets)
		return slices.DeleteFunc(slices.Compact(nets), func(net yosys.Bit) bool { return !net.IsNet() || inGates[net] != gated })
	}
	outputs := distinct(wanted, true)
	if d.toGates = distinct(read, false); len(outputs) == 0 {
		return d, nil
	}
	gates.Ports = logicPorts(d.toGates, outputs)
	if err := space.WriteTop("logic.json", gates); err != nil {
		return nil, err
	}
	return d, d.cover(ctx, outputs, target)
}

// cover chooses the fastest circuit for logic.json that does not need one of its own outputs.
func (d *division) cover(ctx context.Context, outputs []yosys.Bit, target blocks.Target) error {
	circuits, err := circuitsOf(ctx, d.space, len(d.toGates), lutmap.Target{
		Messages: target.Messages, MaxWeight: target.Weight, Fits: func(int, int) bool { return true },
	})
	if err != nil {
		return err
	}
	for _, d.circuit = range circuits {
		for i, net := range outputs {
			d.fromGates[net] = d.circuit.Outputs[i]
		}
		if d.acyclic() {
			return nil
		}
	}
	return errors.New("every mapping of the gates makes a loop through an operator on words")
}

// acyclic reports whether the cells on words and the gates have an order. Rewriting the gates may have given one an
// input that it does not need.
func (d *division) acyclic() bool {
	entered, left := map[any]bool{}, map[any]bool{}
	var visit func(node any) bool
	visit = func(node any) bool { // a net, a cell or a signal
		if entered[node] {
			return left[node]
		}
		entered[node] = true
		for _, next := range d.reads(node) {
			if !visit(next) {
				return false
			}
		}
		left[node] = true
		return true
	}
	return !slices.ContainsFunc(d.PortBits("output"), func(net yosys.Bit) bool { return !visit(net) })
}

func (d *division) reads(node any) (nodes []any) {
	switch node := node.(type) {
	case yosys.Bit:
		if literal, gated := d.fromGates[node]; gated {
			return []any{literal.Signal}
		}
		return boxed(d.drivers[node])
	case *yosys.Cell:
		return boxed(node.Inputs())
	case int:
		if node > len(d.toGates) {
			return boxed(d.circuit.Gates[node-1-len(d.toGates)].In)
		}
		return boxed(d.toGates[max(node-1, 0):node])
	}
	return nil
}

func boxed[T any](items []T) (all []any) {
	for _, item := range items {
		all = append(all, item)
	}
	return all
}
