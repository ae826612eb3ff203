package circuit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/program/circuit/internal/blocks"
)

// A place is one of the two bits of a block.
type place struct {
	block *blocks.Value
	shift int
}

// A mapper finds the values of a design's nets, as they are needed.
type mapper struct {
	*division
	*blocks.Builder
	places map[yosys.Bit]place
	gates  map[int]blocks.Value // by signal
}

func newMapper(d *division, target blocks.Target) *mapper {
	zero, one := blocks.Constant(0), blocks.Constant(1)
	return &mapper{d, blocks.NewBuilder(target), map[yosys.Bit]place{yosys.Zero: {&zero, 0}, yosys.One: {&one, 0}}, map[int]blocks.Value{}}
}

// define gives nets the bits of a word, and then zeros.
func (m *mapper) define(nets []yosys.Bit, w blocks.Word) {
	for i, net := range nets {
		if m.places[net] = m.places[yosys.Zero]; i/2 < len(w) {
			m.places[net] = place{&w[i/2], i % 2}
		}
	}
}

func (m *mapper) find(net yosys.Bit) place {
	if _, known := m.places[net]; !known {
		if literal, gated := m.fromGates[net]; gated {
			value := m.gate(literal.Signal)
			if literal.Inverted {
				value = value.Not()
			}
			m.define([]yosys.Bit{net}, blocks.Word{value})
		} else if cells := m.drivers[net]; len(cells) > 0 {
			m.define(cells[0].Connections["Y"], m.cell(cells[0]))
		} else { // No output depends on its value.
			return m.places[yosys.Zero]
		}
	}
	return m.places[net]
}

// gate returns a signal of the circuit that stands for the other cells.
func (m *mapper) gate(signal int) blocks.Value {
	if signal == 0 {
		return blocks.Constant(0)
	} else if signal <= len(m.toGates) {
		return m.bit(m.toGates[signal-1])
	}
	if _, known := m.gates[signal]; !known {
		g := m.circuit.Gates[signal-1-m.circuit.Inputs]
		var bits []blocks.Value
		for _, in := range g.In {
			bits = append(bits, m.gate(in))
		}
		m.gates[signal] = m.Gate(bits, g.Weights, g.Values)
	}
	return m.gates[signal]
}

func (m *mapper) bit(net yosys.Bit) blocks.Value {
	at := m.find(net)
	return at.block.Map(func(x int) int { return x >> at.shift & 1 })
}

// word returns some nets as blocks, with a 0 above an odd number of them.
func (m *mapper) word(nets []yosys.Bit) (w blocks.Word) {
	for pair := range slices.Chunk(extend(nets, len(nets)+len(nets)%2, false), 2) {
		low, high := m.find(pair[0]), m.find(pair[1])
		switch {
		case low.block == high.block:
			w = append(w, low.block.Map(func(x int) int { return x>>low.shift&1 + x>>high.shift&1<<1 }))
		case !pair[0].IsNet() || !pair[1].IsNet(): // That needs no bootstrap of the other's block.
			w = append(w, m.beside(pair))
		default:
			w = append(w, m.Apply(func(x []int) int { return x[0]>>low.shift&1 + x[1]>>high.shift&1<<1 }, *low.block, *high.block))
		}
	}
	return w
}

// beside returns the block of two bits, of which one is a constant.
func (m *mapper) beside(pair []yosys.Bit) blocks.Value {
	if pair[0].IsNet() {
		return m.bit(pair[0]).Map(func(x int) int { return x + 2*int(max(pair[1], yosys.Zero)) })
	}
	return m.bit(pair[1]).Map(func(x int) int { return 2*x + int(max(pair[0], yosys.Zero)) })
}

// extend cuts or pads some nets to a width.
func extend(nets []yosys.Bit, width int, signed bool) []yosys.Bit {
	pad := yosys.Zero
	if signed && len(nets) > 0 {
		pad = nets[len(nets)-1]
	}
	return append(slices.Clone(nets[:min(len(nets), width)]), slices.Repeat([]yosys.Bit{pad}, max(width-len(nets), 0))...)
}

func isSigned(cell *yosys.Cell, port string) bool {
	return strings.HasSuffix(fmt.Sprint(cell.Parameters[port+"_SIGNED"]), "1")
}

// operand returns a port of a cell, extended to a width.
func (m *mapper) operand(cell *yosys.Cell, port string, width int) blocks.Word {
	return m.word(extend(cell.Connections[port], width, isSigned(cell, port)))
}

var bitwise = map[string]func(x, y int) int{
	"$pos": func(x, _ int) int { return x }, "$not": func(x, _ int) int { return ^x },
	"$and": func(x, y int) int { return x & y }, "$or": func(x, y int) int { return x | y },
	"$xor": func(x, y int) int { return x ^ y }, "$xnor": func(x, y int) int { return ^(x ^ y) },
}

// cell returns the result of a cell for which onWords holds.
func (m *mapper) cell(cell *yosys.Cell) blocks.Word {
	width := len(cell.Connections["Y"])
	switch cell.Type {
	case "$add", "$sub", "$neg", "$mul":
		total := m.NewTotal((width + 1) / 2)
		m.addResult(total, 1, cell, width)
		return total.Word()
	case "$pos", "$not":
		result := m.operand(cell, "A", width)
		for i, block := range result {
			result[i] = block.Map(func(x int) int { return bitwise[cell.Type](x, 0) & 3 })
		}
		return result
	case "$and", "$or", "$xor", "$xnor":
		return m.Bitwise(bitwise[cell.Type], m.operand(cell, "A", width), m.operand(cell, "B", width))
	case "$mux", "$pmux":
		result := m.word(cell.Connections["A"])
		for i, choice := range cell.Connections["S"] {
			result = m.Select(m.bit(choice), m.word(cell.Connections["B"][i*width:][:width]), result)
		}
		return result
	case "$shl", "$sshl", "$shr", "$sshr", "$shift", "$shiftx":
		return m.shift(cell, width)
	}
	return blocks.Word{m.test(cell)}
}

// addResult adds sign times a cell's result, modulo 2^width.
func (m *mapper) addResult(total *blocks.Total, sign int, cell *yosys.Cell, width int) {
	switch cell.Type {
	case "$mul":
		total.AddProduct(sign, m.operand(cell, "A", width), m.operand(cell, "B", width))
	case "$neg":
		m.addOperand(total, -sign, cell, "A", width)
	case "$add":
		m.addOperand(total, sign, cell, "A", width)
		m.addOperand(total, sign, cell, "B", width)
	default:
		m.addOperand(total, sign, cell, "A", width)
		m.addOperand(total, -sign, cell, "B", width)
	}
}

// addOperand looks through a sum or a product that nothing else reads, which saves its chain of carries.
func (m *mapper) addOperand(total *blocks.Total, sign int, cell *yosys.Cell, port string, width int) {
	if nets := cell.Connections[port]; len(nets) >= width && len(m.drivers[nets[0]]) == 1 {
		inner := m.drivers[nets[0]][0]
		result := inner.Connections["Y"]
		_, gated := m.fromGates[nets[0]]
		if !gated && slices.Contains([]string{"$add", "$sub", "$neg", "$mul"}, inner.Type) && len(result) >= width &&
			slices.Equal(nets[:width], result[:width]) && !slices.ContainsFunc(result, func(net yosys.Bit) bool { return m.readers[net] > 1 }) {
			m.addResult(total, sign, inner, width)
			return
		}
	}
	total.Add(sign, m.operand(cell, port, width))
}

func (m *mapper) shift(cell *yosys.Cell, width int) blocks.Word {
	var amount []blocks.Value
	for _, net := range cell.Connections["B"] {
		amount = append(amount, m.bit(net))
	}
	left, arithmetic := strings.HasSuffix(cell.Type, "shl"), cell.Type == "$sshr" && isSigned(cell, "A")
	if !left {
		width = max(width, len(cell.Connections["A"]))
	}
	nets, fill := extend(cell.Connections["A"], width, isSigned(cell, "A")), blocks.Constant(0)
	if arithmetic {
		fill = m.bit(nets[width-1])
	}
	return m.Shift(m.word(extend(nets, width+width%2, arithmetic)), amount, left, fill)
}

// test returns the result of a cell that gives one bit.
func (m *mapper) test(cell *yosys.Cell) blocks.Value {
	a, b := cell.Connections["A"], cell.Connections["B"]
	var result blocks.Value
	switch cell.Type {
	case "$reduce_or", "$reduce_bool", "$logic_not":
		result = m.Any(m.word(a))
	case "$reduce_xor", "$reduce_xnor":
		result = m.Parity(m.word(a))
	case "$reduce_and":
		result = m.Differ(m.word(a), m.word(slices.Repeat([]yosys.Bit{yosys.One}, len(a))))
	case "$logic_or":
		result = m.Any(append(m.word(a), m.word(b)...))
	case "$logic_and":
		result = m.Any([]blocks.Value{m.Any(m.word(a)).Not(), m.Any(m.word(b)).Not()})
	default:
		width, signed := (max(len(a), len(b), 1)+1)&^1, isSigned(cell, "A") && isSigned(cell, "B")
		x, y := m.word(extend(a, width, signed)), m.word(extend(b, width, signed))
		if ordered := slices.Index([]string{"$lt", "$ge", "$le", "$gt"}, cell.Type); ordered >= 0 {
			result = m.Less(x, y, signed, ordered >= 2)
		} else {
			result = m.Differ(x, y)
		}
	}
	if slices.Contains([]string{"$logic_not", "$reduce_xnor", "$reduce_and", "$logic_and", "$eq", "$eqx", "$ge", "$gt"}, cell.Type) {
		return result.Not()
	}
	return result
}
