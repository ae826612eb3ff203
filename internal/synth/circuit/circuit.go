// Package circuit reads a design as one flat netlist of words, on one clock, for proofs.
//
// What such a netlist cannot say is refused by name: latches, a second clock, a net with two
// drivers, a loop, a black box, and any cell whose meaning is not known here. An X is never
// taken for a convenient value. It becomes a net that nothing drives, which may be anything in any cycle.
package circuit

import (
	"math/big"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// Circuit is a module with all that is below it. Its bits are nets, [yosys.Zero] and [yosys.One].
type Circuit struct {
	// Instance is the top module, whose path is empty.
	Instance
	// Instances are those below it, parents first.
	Instances []Instance
	// Clock is the input port at whose rising edge the registers change, or "" if nothing has a clock.
	Clock string

	Cells     []*Cell
	Registers []*Register
	Checks    []Check
	// Signals are the source's, by path.
	Signals map[string][]yosys.Bit
	// Drivers says, for each net, where its value comes from.
	Drivers []Driver

	library *library
}

// Instance is one place of a module in the hierarchy.
type Instance struct {
	Path   string
	Module string
	// Kind is equal for the instances of one module with the same parameters.
	Kind  string
	Ports yosys.Wires
	// Parameters are those with integer values. Localparams are among them, unless the design has a real parameter.
	Parameters map[string]Parameter
}

// Parameter is the value of a parameter.
type Parameter struct {
	Value         *big.Int
	Local, Signed bool
}

// Port returns the port of that name.
func (in Instance) Port(name string) (yosys.Wire, bool) {
	for _, port := range in.Ports {
		if port.Name == name {
			return port, true
		}
	}
	return yosys.Wire{}, false
}

// Cell is an operator of Yosys's. A multiplexer gives A while S is 0, and else B.
type Cell struct {
	Type             string
	A, B, S, Y       []yosys.Bit
	SignedA, SignedB bool
	// Path is that of the instance that it is in.
	Path string
}

var unary = strings.Fields("$pos $neg $not $logic_not $reduce_and $reduce_or $reduce_xor $reduce_xnor $reduce_bool")

// Unary reports whether the cell reads A alone.
func (c *Cell) Unary() bool { return slices.Contains(unary, c.Type) }

// Register holds D from one cycle to the next. An asynchronous reset is logic on both of its sides.
type Register struct {
	D, Q []yosys.Bit
	// Init has, for each bit, its value at power-up, or [yosys.X].
	Init []yosys.Bit
	// Signals names, for each bit, its place in the source.
	Signals []Place
}

// Place is a bit of a signal, counted from the least significant. The path is empty if the source has no name for it.
type Place struct {
	Path       string
	Bit, Width int
}

// CheckKind is the keyword of a statement.
type CheckKind string

// The kinds.
const (
	Assert CheckKind = "assert"
	Assume CheckKind = "assume"
	Cover  CheckKind = "cover"
)

// Check is an assert, an assume or a cover statement in one instance. It is about Holds, in the cycles in which Enabled is 1.
type Check struct {
	Kind           CheckKind
	Holds, Enabled yosys.Bit
	// Path is that of the instance.
	Path string
	// File and Line say where the statement starts, and Text is the source from there to its end.
	File string
	Line int
	Text string
}

// Driver is bit Index of one of a cell, a register and an input port. With none of them, the net is free.
type Driver struct {
	Cell     *Cell
	Register *Register
	Input    *yosys.Wire
	Index    int
}

// Free reports whether nothing drives the net.
func (d Driver) Free() bool { return d.Cell == nil && d.Register == nil && d.Input == nil }

// Alone returns the circuit of an instance's module, at its parameters, as if that were the top.
func (c *Circuit) Alone(in Instance) (*Circuit, error) { return c.library.flatten(in.Kind) }
