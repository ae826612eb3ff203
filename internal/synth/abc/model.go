// Package abc asks whether a run from power-up can make a bit 1. Yosys turns the logic into gates, and its ABC searches them.
package abc

import (
	"fmt"
	"slices"

	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// Model is logic on one clock: circuits, and the gates that watch them. It has only the cones of the bits that were asked for.
type Model struct {
	cells  map[string]*yosys.Cell
	last   yosys.Bit
	inputs []yosys.Bit
	// Each flip-flop is 0 at power-up. Its input is worked out late, which keeps the recursion shallow.
	states  []yosys.Bit
	next    []func() yosys.Bit
	started yosys.Bit
}

// NewModel returns an empty model.
func NewModel() *Model {
	m := &Model{cells: map[string]*yosys.Cell{}, last: yosys.One}
	m.started = m.Delayed(func() yosys.Bit { return yosys.One })
	return m
}

func (m *Model) nets(n int) []yosys.Bit {
	nets := make([]yosys.Bit, n)
	for i := range nets {
		m.last++
		nets[i] = m.last
	}
	return nets
}

// Input returns a new bit that may be anything in any cycle.
func (m *Model) Input() yosys.Bit {
	m.inputs = append(m.inputs, m.nets(1)...)
	return m.last
}

// Delayed returns a bit that is 0 in the first cycle, and then what next was a cycle earlier. Next is called later, so it may use the result.
func (m *Model) Delayed(next func() yosys.Bit) yosys.Bit {
	m.states, m.next = append(m.states, m.nets(1)...), append(m.next, next)
	return m.last
}

// AtFirst returns a bit that is first in the first cycle, and later in the others.
func (m *Model) AtFirst(first, later yosys.Bit) yosys.Bit {
	return m.cell(&circuit.Cell{Type: "$mux"}, 1, []yosys.Bit{first}, []yosys.Bit{later}, []yosys.Bit{m.started})[0]
}

// Not inverts a bit.
func (m *Model) Not(bit yosys.Bit) yosys.Bit { return m.reduce("$logic_not", bit) }

// All returns the bit that is 1 if all the bits are.
func (m *Model) All(bits ...yosys.Bit) yosys.Bit {
	return m.reduce("$reduce_and", append(slices.Clip(bits), yosys.One)...)
}

// Ever returns the bit that is 1 from the first cycle in which another is.
func (m *Model) Ever(bit yosys.Bit) (ever yosys.Bit) {
	ever = m.reduce("$reduce_or", bit, m.Delayed(func() yosys.Bit { return ever }))
	return ever
}

// Differ returns the bit that is 1 if two words of one width are not equal.
func (m *Model) Differ(a, b []yosys.Bit) yosys.Bit {
	return m.cell(&circuit.Cell{Type: "$ne"}, 1, a, b, nil)[0]
}

func (m *Model) reduce(kind string, bits ...yosys.Bit) yosys.Bit {
	return m.cell(&circuit.Cell{Type: kind}, 1, bits, nil, nil)[0]
}

// cell adds one of the type and the signs of like, and returns its result.
func (m *Model) cell(like *circuit.Cell, width int, a, b, s []yosys.Bit) []yosys.Bit {
	number := map[bool]int{true: 1}
	y := m.nets(width)
	c := &yosys.Cell{
		Type: like.Type, Connections: map[string][]yosys.Bit{"A": a, "Y": y},
		Parameters: map[string]any{"A_WIDTH": len(a), "A_SIGNED": number[like.SignedA], "Y_WIDTH": width},
	}
	switch {
	case like.Type == "$mux":
		c.Connections["B"], c.Connections["S"], c.Parameters = b, s, map[string]any{"WIDTH": width}
	case !like.Unary():
		c.Connections["B"], c.Parameters["B_WIDTH"], c.Parameters["B_SIGNED"] = b, len(b), number[like.SignedB]
	}
	m.cells[fmt.Sprint("c", len(m.cells))] = c
	return y
}

// Copy is a circuit's place in a model.
type Copy struct {
	// Known holds the model's bit for each net that has one so far. An entry that is made beforehand replaces the net's driver.
	Known map[yosys.Bit]yosys.Bit
	// First does the same for the first values of registers to which the source gives none, by their outputs.
	First map[yosys.Bit]yosys.Bit

	model   *Model
	circuit *circuit.Circuit
}

// Place adds a circuit.
func (m *Model) Place(c *circuit.Circuit) *Copy {
	return &Copy{map[yosys.Bit]yosys.Bit{yosys.Zero: yosys.Zero, yosys.One: yosys.One}, map[yosys.Bit]yosys.Bit{}, m, c}
}

// Word returns the model's bits for some of the circuit's.
func (c *Copy) Word(nets []yosys.Bit) []yosys.Bit {
	bits := make([]yosys.Bit, len(nets))
	for i, net := range nets {
		bits[i] = c.Bit(net)
	}
	return bits
}

// Bit is [Copy.Word] for one bit.
func (c *Copy) Bit(net yosys.Bit) yosys.Bit {
	if bit, known := c.Known[net]; known {
		return bit
	}
	switch d := c.circuit.Drivers[net]; {
	case d.Cell != nil:
		for i, bit := range c.model.cell(d.Cell, len(d.Cell.Y), c.Word(d.Cell.A), c.Word(d.Cell.B), c.Word(d.Cell.S)) {
			c.Known[d.Cell.Y[i]] = bit
		}
	case d.Register != nil:
		bit := c.model.Delayed(func() yosys.Bit { return c.Bit(d.Register.D[d.Index]) })
		first, given := c.First[net]
		if !given {
			if first = d.Register.Init[d.Index]; first == yosys.X {
				first = c.model.Input()
			}
			c.First[net] = first
		}
		if c.Known[net] = bit; first != yosys.Zero {
			c.Known[net] = c.model.AtFirst(first, bit)
		}
	default:
		c.Known[net] = c.model.Input()
	}
	return c.Known[net]
}

// module returns the model as Yosys reads it.
func (m *Model) module(goals []yosys.Bit) yosys.Module {
	outputs := make([]yosys.Bit, len(goals))
	for i, goal := range goals { // a port takes neither a constant nor a net twice
		outputs[i] = m.All(goal)
	}
	var next []yosys.Bit
	for i := 0; i < len(m.next); i++ { // which grows meanwhile
		next = append(next, m.next[i]())
	}
	m.Input() // ABC takes no model without one
	m.cells["state"] = &yosys.Cell{
		Type: "$ff", Parameters: map[string]any{"WIDTH": len(next)}, Connections: map[string][]yosys.Bit{"D": next, "Q": m.states},
	}
	return yosys.Module{
		Ports: yosys.Wires{{Name: "in", Direction: "input", Bits: m.inputs}, {Name: "goal", Direction: "output", Bits: outputs}},
		Wires: yosys.Wires{{Name: "q", Bits: m.states, Attributes: yosys.Attributes{Init: fmt.Sprintf("%0*d", len(next), 0)}}},
		Cells: m.cells,
	}
}
