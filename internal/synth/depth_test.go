package synth

import (
	"testing"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

type wiring = map[string][]yosys.Bit

func cellOf(kind string, inputs, outputs wiring) *yosys.Cell {
	c := &yosys.Cell{Type: kind, Directions: map[string]string{}, Connections: wiring{}}
	for direction, ports := range map[string]wiring{"input": inputs, "output": outputs} {
		for port, bits := range ports {
			c.Directions[port], c.Connections[port] = direction, bits
		}
	}
	return c
}

func TestDepthOfSmallNetlists(t *testing.T) {
	const in, out, zero = 2, 3, yosys.Zero
	invert := func(from, to yosys.Bit) *yosys.Cell { return cellOf("INV", wiring{"I": {from}}, wiring{"O": {to}}) }
	for name, c := range map[string]struct {
		cells         []*yosys.Cell
		depth, chains int
	}{
		"a flip-flop cuts a path": {[]*yosys.Cell{
			invert(in, 4), cellOf("FDRE", wiring{"D": {4}}, wiring{"Q": {5}}), invert(5, 6), invert(6, out),
		}, 2, 2},
		"a carry chain": {[]*yosys.Cell{
			invert(in, 4),
			cellOf("CARRY4", wiring{"CYINIT": {4}}, wiring{"CO": {5, 6, 7, 8}}),
			cellOf("CARRY4", wiring{"CI": {8}}, wiring{"CO": {9, 10, 11, 12}}),
			cellOf("CARRY4", wiring{"CI": {12}}, wiring{"O": {out}}),
		}, 4, 2},
		"a sum feeds a higher bit of its own cell, and makes no loop": {[]*yosys.Cell{
			cellOf("CARRY4", wiring{"S": {in, 4, zero, zero}}, wiring{"O": {4, out, 5, 6}}),
		}, 2, 2},
		"distributed RAM is read with no clock": {[]*yosys.Cell{
			invert(in, 4), cellOf("RAM64X1D", wiring{"DPRA0": {4}, "D": {out}}, wiring{"DPO": {5}}), invert(5, out),
		}, 3, 3},
		"block RAM is not": {[]*yosys.Cell{
			invert(in, 4), cellOf("RAMB18E2", wiring{"ADDRARDADDR": {4}}, wiring{"DOUTADOUT": {5}}), invert(5, out),
		}, 1, 1},
	} {
		m := &yosys.Module{Cells: map[string]*yosys.Cell{}, Ports: yosys.Wires{
			{Name: "in", Direction: "input", Bits: []yosys.Bit{in}}, {Name: "out", Direction: "output", Bits: []yosys.Bit{out}},
		}}
		for i, cell := range c.cells {
			m.Cells[string(rune('a'+i))] = cell
		}
		top, err := expand(map[string]*yosys.Module{"top": m}, "top")
		if err != nil {
			t.Fatal(err)
		}
		deepest, loop := longestPath(top, false)
		chains, _ := longestPath(top, true)
		if deepest.Length != c.depth || len(deepest.Cells) != c.depth || chains.Length != c.chains || loop != "" {
			t.Errorf("%s: got %v and %v with the loop %q, want %d and %d", name, deepest, chains, loop, c.depth, c.chains)
		}
	}
}
