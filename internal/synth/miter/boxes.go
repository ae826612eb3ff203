package miter

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// side is the original or the mutant of a kind.
type side struct {
	*netlist
	kind string
}

// below returns the digests of the kinds under the side's.
func (s side) below() map[string]bool {
	digests, seen := map[string]bool{}, map[string]bool{}
	var visit func(kind string)
	visit = func(kind string) {
		for _, cell := range s.modules[kind].Cells {
			if s.modules[cell.Type] != nil && !seen[cell.Type] {
				seen[cell.Type], digests[s.digest(cell.Type)] = true, true
				visit(cell.Type)
			}
		}
	}
	visit(s.kind)
	return digests
}

// box is an instance or a memory whose inside is left out. Two with one digest give equal outputs for equal inputs.
type box struct {
	circuit.Instance
	digest string
	memory *yosys.Cell // nil for an instance
}

// boxed is a circuit in which nothing drives the boxes' outputs.
type boxed struct {
	*circuit.Circuit
	boxes []box
}

// flatten makes a box of each memory, and of each instance whose digest is among those given.
func (s side) flatten(digests map[string]bool) (boxed, error) {
	modules, boxes := map[string]*yosys.Module{}, map[string]box{}
	for kind, m := range s.modules {
		if kind != s.kind && digests[s.digest(kind)] {
			modules[kind], boxes[kind] = shell(m.Ports), box{digest: s.digest(kind)}
			continue
		}
		open := *m
		open.Cells, modules[kind] = maps.Clone(m.Cells), &open
		for name, cell := range m.Cells {
			if cell.Type != memoryType {
				continue
			}
			var ports yosys.Wires
			for _, pin := range slices.Sorted(maps.Keys(cell.Connections)) {
				ports = append(ports, yosys.Wire{Name: pin, Direction: cell.Directions[pin], Bits: cell.Connections[pin]})
			}
			digest := fmt.Sprintf("$memory%x", sha256.Sum256([]byte(settingsOf(cell))))
			open.Cells[name] = &yosys.Cell{Type: digest, Connections: cell.Connections}
			modules[digest], boxes[digest] = shell(ports), box{digest: digest, memory: cell}
		}
	}
	c, err := circuit.Flatten(modules, s.kind)
	if err != nil {
		return boxed{}, err
	}
	result := boxed{Circuit: c}
	for _, in := range c.Instances {
		if b, ok := boxes[in.Kind]; ok {
			b.Instance = in
			result.boxes = append(result.boxes, b)
		}
	}
	return result, nil
}

// shell returns a module with ports and nothing else.
func shell(ports yosys.Wires) *yosys.Module {
	m, net := &yosys.Module{}, yosys.One
	for _, port := range ports {
		port.Bits = make([]yosys.Bit, len(port.Bits))
		for i := range port.Bits {
			net++
			port.Bits[i] = net
		}
		m.Ports = append(m.Ports, port)
	}
	return m
}

// plainMemory reports whether a box is a memory whose ports are one word wide, and whose reads take no clock.
func (b box) plainMemory() bool {
	return b.memory != nil && !b.memoryHas("RD_WIDE_CONTINUATION", "1") && !b.memoryHas("WR_WIDE_CONTINUATION", "1") && !b.memoryHas("RD_CLK_ENABLE", "1")
}

// symmetric reports whether a plain memory has a word at every address, and no first value in any.
// Such a memory behaves the same if the same bits of all its addresses are inverted.
func (b box) symmetric() bool {
	bits := setting(b.memory, "ABITS")
	return bits > 0 && bits < 31 && setting(b.memory, "SIZE") == 1<<bits && setting(b.memory, "OFFSET") == 0 && !b.memoryHas("INIT", "01")
}

func (b box) memoryHas(parameter, digits string) bool {
	return strings.ContainsAny(fmt.Sprint(b.memory.Parameters[parameter]), digits)
}
