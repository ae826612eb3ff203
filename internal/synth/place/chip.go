package place

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

const flipFlop = "TRELLIS_FF"

// clockPins are those of flip-flops, distributed RAM, block RAM and DSPs.
var clockPins = []string{"CLK", "WCK", "CLKA", "CLKB", "CLKR", "CLKW", "CLK0", "CLK1", "CLK2", "CLK3"}

// Chip is a module with a register on each bit of each port, so that it needs two pins.
// The registers of the inputs form a shift register.
type Chip struct {
	// Clocks are the module's clock ports, which share one of the pins.
	Clocks []string

	netlist []byte
	parts   map[string]part // by the netlist's name for a cell
}

// part is what a user knows a cell by.
type part struct {
	kind string
	name string // of a register or a memory
	line string // FILE:LINE, if Yosys has kept it
}

// builder makes a chip's netlist.
type builder struct {
	cells map[string]*yosys.Cell
	parts map[string]part
	last  yosys.Bit // the highest net
}

// Surround makes a chip of a flat module of ECP5 cells, which it takes over. Origins has the user's name for each source file.
// The registers are added after synthesis, which so cannot merge them with the module's own.
func Surround(m *yosys.Module, origins map[string]string) (*Chip, error) {
	if len(m.Cells) == 0 {
		return nil, errors.New("synthesis leaves no cell of it, so it has no clock rate")
	}
	b := builder{cells: map[string]*yosys.Cell{}, parts: map[string]part{}, last: yosys.One}
	registers := registerNames(m)
	clocked := map[yosys.Bit]bool{}
	for _, name := range slices.Sorted(maps.Keys(m.Cells)) {
		cell := m.Cells[name]
		p := part{kind: cell.Type}
		if file, line, ok := strings.Cut(cell.Attributes.Line(), ":"); ok {
			p.line = cmp.Or(origins[file], file) + ":" + line
		}
		if cell.Type == flipFlop {
			p.name = registers[cell.Connections["Q"][0]]
		} else if !strings.HasPrefix(name, "$") { // a memory's name, and then the numbers of one of its blocks
			p.name = strings.TrimRight(name, ".0123456789")
		}
		for pin, bits := range cell.Connections {
			for _, bit := range bits {
				b.last = max(b.last, bit)
				clocked[bit] = clocked[bit] || slices.Contains(clockPins, pin)
			}
		}
		cell.Attributes = yosys.Attributes{}
		b.add(cell, p)
	}
	for _, port := range m.Ports {
		if port.Direction == "inout" {
			return nil, fmt.Errorf("its port %s is an inout", port.Name)
		}
		b.last = max(b.last, slices.Max(port.Bits))
	}

	chip := &Chip{Clocks: []string{}, parts: b.parts}
	clock, serial := b.net(), b.net()
	previous, isClock := serial, map[yosys.Bit]bool{}
	for _, port := range m.Ports {
		for i, bit := range port.Bits {
			switch name := bitName(port, i); {
			case port.Direction == "input" && clocked[bit]:
				chip.Clocks, isClock[bit] = append(chip.Clocks, name), true
			case port.Direction == "input":
				b.register("the input "+name, clock, previous, bit)
				previous = bit
			case bit.IsNet():
				b.register("the output "+name, clock, bit, b.net())
			}
		}
	}
	for _, cell := range b.cells {
		for _, bits := range cell.Connections {
			for i, bit := range bits {
				if isClock[bit] {
					bits[i] = clock
				}
			}
		}
	}
	pins := yosys.Wires{{Name: "clock", Direction: "input", Bits: []yosys.Bit{clock}}, {Name: "serial", Direction: "input", Bits: []yosys.Bit{serial}}}
	var err error
	chip.netlist, err = yosys.Module{Ports: pins, Wires: pins, Cells: b.cells}.AsTop()
	return chip, err
}

func (b *builder) net() yosys.Bit {
	b.last++
	return b.last
}

// add names a cell by its number, so that neither a path nor a user's name has a bearing on a placement.
func (b *builder) add(cell *yosys.Cell, p part) {
	name := fmt.Sprint("c", len(b.cells))
	b.cells[name], b.parts[name] = cell, p
}

func (b *builder) register(name string, clock, from, to yosys.Bit) {
	b.add(&yosys.Cell{
		Type:        flipFlop,
		Parameters:  map[string]any{"CEMUX": "1 ", "CLKMUX": "CLK", "GSR": "DISABLED", "LSRMUX": "LSR", "REGSET": "RESET"},
		Directions:  map[string]string{"CLK": "input", "DI": "input", "LSR": "input", "Q": "output"},
		Connections: map[string][]yosys.Bit{"CLK": {clock}, "DI": {from}, "LSR": {yosys.Zero}, "Q": {to}},
	}, part{kind: flipFlop, name: name})
}

// registerNames names each net by the wire that the source assigns on a clock's edge, or failing that by any.
func registerNames(m *yosys.Module) map[yosys.Bit]string {
	names := map[yosys.Bit]string{}
	for _, marked := range []bool{true, false} {
		for _, wire := range m.Wires {
			for i, bit := range wire.Bits {
				if wire.Hidden == 0 && (wire.Attributes.Register != "") == marked && names[bit] == "" {
					names[bit] = bitName(wire, i)
				}
			}
		}
	}
	return names
}

func bitName(w yosys.Wire, i int) string {
	if len(w.Bits) == 1 {
		return w.Name
	}
	return fmt.Sprintf("%s[%d]", w.Name, w.Index(i))
}
