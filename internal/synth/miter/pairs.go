package miter

import (
	"fmt"
	"maps"
	"slices"

	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// The pairs here are guesses, which decide only whether a proof is found. Each is one to one, which is all that soundness needs.

// flipFlop is one bit of a register.
type flipFlop struct{ d, q, init yosys.Bit }

// statePair is a flip-flop of the original's, and the mutant's of the same name.
type statePair struct {
	place circuit.Place
	bits  [2]flipFlop
}

// pairState returns the pairs, a register at a time.
func pairState(original, mutant *circuit.Circuit) (registers [][]statePair) {
	theirs := map[circuit.Place]flipFlop{}
	eachFlipFlop(mutant, func(_ int, place circuit.Place, f flipFlop) { theirs[place] = f })
	registers = make([][]statePair, len(original.Registers))
	eachFlipFlop(original, func(register int, place circuit.Place, f flipFlop) {
		if other, found := theirs[place]; found {
			registers[register] = append(registers[register], statePair{place, [2]flipFlop{f, other}})
			delete(theirs, place)
		}
	})
	return registers
}

// eachFlipFlop leaves a signal's width out of its places, and numbers the flip-flops that have no name.
func eachFlipFlop(c *circuit.Circuit, visit func(register int, place circuit.Place, f flipFlop)) {
	unnamed := 0
	for n, r := range c.Registers {
		for i, place := range r.Signals {
			if place.Width = 0; place.Path == "" {
				place.Bit, unnamed = unnamed, unnamed+1
			}
			visit(n, place, flipFlop{r.D[i], r.Q[i], r.Init[i]})
		}
	}
}

// pairUnknowns gives, for some of the mutant's free nets, one of the original's that is read in a like place.
func pairUnknowns(original, mutant boxed) map[yosys.Bit]yosys.Bit {
	ours, pairs := unknownsOf(original), map[yosys.Bit]yosys.Bit{}
	for place, net := range unknownsOf(mutant) {
		if own, found := ours[place]; found {
			pairs[net] = own
		}
	}
	return pairs
}

// unknownsOf names each free net, but for the boxes' outputs, by the first place that reads it.
func unknownsOf(c boxed) map[string]yosys.Bit {
	nets, seen, counts := map[string]yosys.Bit{}, map[yosys.Bit]bool{}, map[string]int{}
	note := func(where string, bits []yosys.Bit) {
		for i, bit := range bits {
			if bit.IsNet() && !seen[bit] && c.Drivers[bit].Free() {
				place := fmt.Sprint(where, " ", i)
				counts[place]++
				seen[bit], nets[fmt.Sprint(place, " ", counts[place])] = true, bit
			}
		}
	}
	for _, b := range c.boxes {
		for _, port := range portsOf(b.Instance, "output") {
			for _, bit := range port.Bits {
				seen[bit] = true
			}
		}
	}
	for _, path := range slices.Sorted(maps.Keys(c.Signals)) {
		note(path, c.Signals[path])
	}
	for _, cell := range c.Cells {
		note(fmt.Sprint(cell.Path, cell.Type, len(cell.Y)), slices.Concat(cell.A, cell.B, cell.S))
	}
	for _, r := range c.Registers {
		note(r.Signals[0].Path+" D", r.D)
	}
	for _, b := range c.boxes {
		for _, port := range portsOf(b.Instance, "input") {
			note(b.Path+" "+port.Name, port.Bits)
		}
	}
	return nets
}

func portsOf(in circuit.Instance, direction string) yosys.Wires {
	return slices.DeleteFunc(slices.Clone(in.Ports), func(port yosys.Wire) bool { return port.Direction != direction || len(port.Bits) == 0 })
}

// fitTogether checks that two circuits have the same ports and the same clock.
func fitTogether(original, mutant *circuit.Circuit) error {
	same := func(a, b yosys.Wire) bool {
		return a.Name == b.Name && a.Direction == b.Direction && len(a.Bits) == len(b.Bits)
	}
	if !slices.EqualFunc(original.Ports, mutant.Ports, same) {
		return fmt.Errorf("the mutant of %s has other ports", original.Module)
	}
	if original.Clock != mutant.Clock && original.Clock != "" && mutant.Clock != "" {
		return fmt.Errorf("the mutant of %s has another clock", original.Module)
	}
	return nil
}
