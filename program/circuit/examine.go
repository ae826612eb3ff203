package circuit

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// examineScript searches for inputs that make a bit of "defined" X, and then splits the words into gates.
// Many an X never shows, as that of a case statement that lists every value.
const examineScript = `read_json logic.json
tee -q -o undefined.txt sat -set-def-inputs -set-any-undef defined -show i -show defined
wreduce -keepdc
techmap
write_json gates.json
`

// examine refuses a design that is too large, has a loop, or can give an X.
// It leaves the logic in logic.json, with the ports i and o and no name of the user's.
func (n *netlist) examine(ctx context.Context) error {
	logic, compared := n.logic()
	if err := n.space.WriteTop("logic.json", logic); err != nil {
		return err
	}
	if _, err := n.space.Run(ctx, examineScript); err != nil {
		return err
	}
	gates, err := readNetlist(n.space, "gates.json")
	if err != nil {
		return err
	}
	needed, loop := gates.ordered()
	if loop != nil { // Words can feed themselves with no loop among their bits, so only gates can tell.
		return n.loopError(gates, loop)
	}
	if len(needed) > maxGates {
		return fmt.Errorf("the design has %d gates, more than the limit of %d", len(needed), maxGates)
	}
	report, err := n.space.Read("undefined.txt")
	if err != nil || strings.Contains(string(report), "no model found") {
		return err
	}
	return n.undefinedError(string(report), compared)
}

// logic returns what the outputs depend on, with X for each net that nothing drives.
// Its wire "defined" has the outputs, and then the operands of === and !==, which would
// tell an X from the 0 or 1 that a program has in its place. Those cells are in compared, one for each bit.
func (n *netlist) logic() (logic yosys.Module, compared []*yosys.Cell) {
	inputs, outputs := n.PortBits("input"), n.PortBits("output")
	undriven := n.undriven()
	replace := func(bits []yosys.Bit) []yosys.Bit {
		bits = slices.Clone(bits)
		for i, bit := range bits {
			if bit == yosys.Z || undriven(bit) {
				bits[i] = yosys.X
			}
		}
		return bits
	}
	nets, cells := n.cone(outputs)
	defined := replace(outputs)
	logic.Cells = map[string]*yosys.Cell{}
	for i, cell := range cells {
		same := *cell
		same.Connections = map[string][]yosys.Bit{}
		for port, bits := range cell.Connections {
			same.Connections[port] = replace(bits)
		}
		logic.Cells[fmt.Sprintf("$cell%d", i)] = &same
		switch cell.Type {
		case "$div", "$mod":
			if rest := narrowDivision(&same); rest != nil {
				logic.Cells[fmt.Sprintf("$rest%d", i)] = rest
			}
		case "$eqx", "$nex":
			defined = append(defined, same.Inputs()...)
			compared = append(compared, slices.Repeat([]*yosys.Cell{cell}, len(same.Inputs()))...)
		}
	}
	logic.Ports = logicPorts(inputs, replace(outputs))
	logic.Wires = yosys.Wires{{Name: "defined", Bits: defined}}
	for _, net := range nets {
		if len(n.drivers[net]) > 0 {
			logic.Wires = append(logic.Wires, yosys.Wire{Name: fmt.Sprintf("$net%d", net), Bits: []yosys.Bit{net}})
		}
	}
	return logic, compared
}

func logicPorts(inputs, outputs []yosys.Bit) yosys.Wires {
	if len(inputs) == 0 { // Yosys takes no empty port.
		inputs = []yosys.Bit{math.MaxInt32}
	}
	return yosys.Wires{{Name: "i", Direction: "input", Bits: inputs}, {Name: "o", Direction: "output", Bits: outputs}}
}

// undriven returns a test for nets that neither a cell nor an input drives.
func (n *netlist) undriven() func(yosys.Bit) bool {
	isInput := map[yosys.Bit]bool{}
	for _, bit := range n.PortBits("input") {
		isInput[bit] = true
	}
	return func(bit yosys.Bit) bool { return bit.IsNet() && !isInput[bit] && len(n.drivers[bit]) == 0 }
}

// loopError names a loop among the gates in the source's terms.
func (n *netlist) loopError(gates *netlist, loop []yosys.Bit) error {
	var nets []yosys.Bit
	var places []yosys.Attributes
	for _, w := range gates.Wires {
		if net, err := strconv.Atoi(strings.TrimPrefix(w.Name, "$net")); err == nil && slices.Contains(loop, w.Bits[0]) {
			nets = append(nets, yosys.Bit(net))
			places = append(places, n.drivers[yosys.Bit(net)][0].Attributes)
		}
	}
	return n.errorAt(places, "a combinational loop passes through %s", n.describe(nets...))
}

// solution matches a row of the solver's table: a name, and last the value in binary.
var solution = regexp.MustCompile(`(?m)^ +\\(i|defined) .* ([01x]+)$`)

// undefinedError explains the solver's example of an X.
func (n *netlist) undefinedError(report string, compared []*yosys.Cell) error {
	values := map[string]string{}
	for _, row := range solution.FindAllStringSubmatch(report, -1) {
		values[row[1]] = row[2]
	}
	outputs, defined := n.portSignals("output"), values["defined"]
	if len(defined) != len(outputs)+len(compared) || !strings.Contains(defined, "x") || len(values["i"]) < len(n.PortBits("input")) {
		return fmt.Errorf("cannot read the result of Yosys's search for X values:\n%s", report)
	}
	first := len(defined) - 1 - strings.LastIndexByte(defined, 'x')
	if first >= len(outputs) {
		return n.errorAt(at(compared[first-len(outputs)].Attributes), "an operand of === or !== can be X or Z, and a program has only 0 and 1")
	}
	output := outputs[first]
	bit := output.wire.Bits[output.bit]
	nets, cells := n.cone([]yosys.Bit{bit})
	undriven := n.undriven()
	switch {
	case undriven(bit) || bit == yosys.Z:
		return n.errorAt(at(output.wire.Attributes), "nothing drives output %v", output)
	case bit == yosys.X:
		return n.errorAt(at(output.wire.Attributes), "output %v is always X: nothing drives it, or it is given an X", output)
	}
	example := n.example(values["i"], nets)
	if s, found := n.name(slices.DeleteFunc(nets, func(net yosys.Bit) bool { return !undriven(net) })...); found {
		return n.errorAt(at(s.wire.Attributes), "output %v is X%s: it depends on %v, which nothing drives", output, example, s)
	}
	var places []yosys.Attributes
	for _, cell := range cells {
		if slices.Contains([]string{"$div", "$mod", "$shiftx"}, cell.Type) || slices.Min(cell.Inputs()) < yosys.Zero {
			places = append(places, cell.Attributes)
		}
	}
	return n.errorAt(append(places, output.wire.Attributes),
		"output %v is X or Z%s: look for an x or a z, an index out of range, a division by zero, or a case that is wrongly marked full or parallel", output, example)
}

// example spells out the inputs that are among some nets, given all of them in binary.
func (n *netlist) example(binary string, nets []yosys.Bit) string {
	const most = 8
	var terms []string
	for _, port := range n.Ports {
		if port.Direction != "input" {
			continue
		}
		start := len(binary) - len(port.Bits)
		value, _ := new(big.Int).SetString(binary[start:], 2)
		binary = binary[:start]
		if slices.ContainsFunc(port.Bits, func(bit yosys.Bit) bool { return slices.Contains(nets, bit) }) {
			terms = append(terms, fmt.Sprintf("%s = %v", quoted(port.Name), value))
		}
	}
	if len(terms) == 0 {
		return ""
	}
	if len(terms) > most {
		terms = append(terms[:most], "...")
	}
	return " when " + strings.Join(terms, ", ")
}
