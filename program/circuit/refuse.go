package circuit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// Limits on a circuit.
const (
	maxPortBits = 4096 // Of all inputs, and of all outputs.
	maxGates    = 50_000
)

const notCombinational = "only combinational logic can be compiled"

func (n *netlist) checkPorts(top string) error {
	if n.Attributes.BlackBox != "" {
		return n.errorAt(at(n.Attributes), "module %s is a black box: it has no body to compile", top)
	}
	for _, port := range n.Ports {
		if port.Direction == "inout" {
			return n.errorAt(at(n.declaration(port.Name)), "port %s is an inout: a program has only inputs and outputs", quoted(port.Name))
		}
	}
	for _, direction := range []string{"input", "output"} {
		if bits := len(n.PortBits(direction)); bits > maxPortBits {
			return n.errorAt(at(n.Attributes), "module %s has %d %s bits, more than the limit of %d", top, bits, direction, maxPortBits)
		}
	}
	if len(n.PortBits("output")) == 0 {
		return n.errorAt(at(n.Attributes), "module %s has no output", top)
	}
	return nil
}

// checkDrivers refuses a net with two drivers. An input port counts as one.
func (n *netlist) checkDrivers() error {
	for _, input := range n.portSignals("input") {
		if drivers := n.drivers[input.wire.Bits[input.bit]]; len(drivers) > 0 {
			return n.errorAt(at(drivers[0].Attributes, input.wire.Attributes), "input %v is also driven inside the module", input)
		}
	}
	nets, _ := n.cone(n.PortBits("output"))
	for _, net := range nets {
		if drivers := n.drivers[net]; len(drivers) > 1 {
			s, _ := n.name(net)
			return n.errorAt(at(s.wire.Attributes, drivers[0].Attributes), "%s has %d drivers", n.describe(net), len(drivers))
		}
	}
	return nil
}

// operators are the cells that are pure functions, and whose X values Yosys's solver follows.
var operators = strings.Fields(`$not $pos $neg $and $or $xor $xnor $reduce_and $reduce_or $reduce_xor $reduce_xnor
	$reduce_bool $logic_not $logic_and $logic_or $shl $shr $sshl $sshr $shift $shiftx $lt $le $eq $ne $eqx $nex $ge $gt
	$add $sub $mul $div $mod $mux $pmux`)

// checkCells refuses whatever an output depends on that is not an operator, and what is plainly too large.
func (n *netlist) checkCells() error {
	_, cells := n.cone(n.PortBits("output"))
	gates := 0
	for _, cell := range cells {
		place := at(cell.Attributes)
		switch kind := cell.Type; {
		case slices.Contains(operators, kind):
			if gates += leastGates(cell); gates > maxGates {
				return n.errorAt(place, "with this operation the design passes the limit of %d gates", maxGates)
			}
		case kind[0] != '$' || strings.HasPrefix(kind, "$paramod"):
			return n.errorAt(place, "module %s is a black box: it has no body to compile", quoted(kind))
		case strings.Contains(kind, "latch"):
			s, _ := n.name(cell.Outputs()...) // Yosys gives no line for an always_comb.
			return n.errorAt(append(place, s.wire.Attributes), "%s is a latch, as some path does not assign it: %s", n.describe(cell.Outputs()...), notCombinational)
		case strings.Contains(kind, "ff"):
			return n.errorAt(place, "%s is a flip-flop: %s", n.describe(cell.Outputs()...), notCombinational)
		case strings.HasPrefix(kind, "$mem"):
			name := strings.TrimPrefix(fmt.Sprint(cell.Parameters["MEMID"]), `\`)
			return n.errorAt(place, "memory %s is written, so it holds state: %s", quoted(name), notCombinational)
		case kind == "$pow":
			return n.errorAt(place, "the operator ** can be compiled only on constants, or with a base of 2")
		default:
			return n.errorAt(place, "Yosys's cell %s cannot be compiled", quoted(kind))
		}
	}
	return nil
}

// leastGates is a low estimate of an operator's size, which is known long before its gates are.
func leastGates(cell *yosys.Cell) int {
	a, b := distinctNets(cell.Connections["A"]), distinctNets(cell.Connections["B"])
	if cell.Type == "$mul" || cell.Type == "$div" || cell.Type == "$mod" {
		return a * b
	}
	return (a + b) / 2
}

func distinctNets(bits []yosys.Bit) int {
	nets := slices.DeleteFunc(slices.Clone(bits), func(b yosys.Bit) bool { return !b.IsNet() })
	slices.Sort(nets)
	return len(slices.Compact(nets))
}

// ordered returns the cells that the outputs depend on, each after those that it reads.
// If there is no such order, it returns the nets of a loop.
func (n *netlist) ordered() (cells []*yosys.Cell, loop []yosys.Bit) {
	const done = -1
	state := map[*yosys.Cell]int{} // While a cell is visited, the length of the path with its net.
	var path []yosys.Bit
	var visit func(bits []yosys.Bit) bool
	visit = func(bits []yosys.Bit) bool {
		for _, net := range bits {
			for _, cell := range n.drivers[net] {
				if state[cell] > 0 {
					loop = path[state[cell]-1:]
					return false
				}
				if state[cell] == done {
					continue
				}
				path = append(path, net)
				state[cell] = len(path)
				if !visit(cell.Inputs()) {
					return false
				}
				state[cell], path, cells = done, path[:len(path)-1], append(cells, cell)
			}
		}
		return true
	}
	visit(n.PortBits("output"))
	return cells, loop
}
