package circuit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/internal/tfhe/limits"
	"github.com/toroid-hdl/toroid/internal/tfhe/timing"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/program/circuit/internal/blocks"
	"github.com/toroid-hdl/toroid/refmodel"
)

const (
	// log2WordFailure is what a program on words keeps to, at a set that allows it.
	log2WordFailure = -128
	// blockNoise is the most variance that an input may have, in that of a bootstrap. It allows for the FFT of tfhe-rs.
	blockNoise = 1.3
	// memoryLatency is that at which programs are compared.
	memoryLatency = 100
)

// WordOptions say what [CompileWords] aims for. The zero value is the least time on a processor with 2 lanes.
type WordOptions struct {
	// Lanes is the processor's T. More lanes have larger batches, which favour low depth.
	Lanes int
	// Fewest aims for the fewest bootstraps instead.
	Fewest bool
}

// CompileWords is [Compile] for a program whose ports are integers. Each is blocks of two bits, of dimension k·N, the
// least significant first. The outputs are clean blocks, fit for the inputs of any such program.
//
// It needs a set with p of 16 or more. Each bootstrap fails with at most 2^−128 where the set allows that.
func CompileWords(ctx context.Context, design Design, params refmodel.Params, options WordOptions) (*Result, error) {
	machine := timing.Machine{Params: params, Lanes: cmp.Or(options.Lanes, 2), Latency: memoryLatency}
	target, err := blockTarget(machine)
	if err != nil {
		return nil, err
	}
	space, ports, warnings, err := read(ctx, design)
	if err != nil {
		return nil, err
	}
	defer space.Close()
	logic, err := divide(ctx, space, target)
	if err != nil {
		return nil, err
	}
	var (
		best  *Result
		least []int
	)
	for _, shallow := range [][2]bool{{false, false}, {false, true}, {true, true}} {
		target.ShallowSums, target.ShallowComparisons = shallow[0], shallow[1]
		r, err := logic.compile(target, ports, design.Top, params)
		if err = cmp.Or(err, context.Cause(ctx)); err != nil {
			return nil, err
		}
		cost := []int{machine.Cycles(r.Program.Instructions()), r.counts()[program.PBS]}
		if options.Fewest {
			slices.Reverse(cost)
		}
		if best == nil || slices.Compare(cost, least) < 0 {
			best, least = r, cost
		}
	}
	best.Warnings = warnings
	return best, nil
}

// blockTarget says what a bootstrap can take. A sum's weights must at least allow 4x + y.
func blockTarget(m timing.Machine) (blocks.Target, error) {
	if m.Params == (refmodel.Params{}) {
		return blocks.Target{}, errors.New("no parameter set to compile for")
	}
	if err := limits.Lanes("the number of lanes", m.Params, m.Lanes); err != nil {
		return blocks.Target{}, err
	}
	for _, limit := range []float64{log2WordFailure, program.Log2FailureLimit} {
		for _, weight := range []int{6, 5} {
			variance := float64(weight*weight)*blockNoise*m.BlindRotateVariance() + m.KeySwitchVariance() + m.ModSwitchVariance()
			if m.Messages() >= 16 && m.Log2Failure(variance) <= limit {
				return blocks.Target{Messages: m.Messages(), Weight: weight, Batch: m.Batch()}, nil
			}
		}
	}
	return blocks.Target{}, fmt.Errorf("parameter set %v cannot compute on words, as tfhers and std128 can: that needs p of 16 or more, "+
		"and a sum 4x + y of bootstrapped blocks that fails with a probability of at most 2^%d", m.Params, program.Log2FailureLimit)
}

// compile returns the program for a target. ports is the design as the user wrote it.
func (d *division) compile(target blocks.Target, ports *netlist, top string, params refmodel.Params) (*Result, error) {
	m := newMapper(d, target)
	var (
		head    strings.Builder
		inputs  []string
		outputs []blocks.Value
	)
	fmt.Fprintf(&head, "; Module %s, compiled by toroid for the parameter set %s.\n", top, params.Name())
	head.WriteString("; Each ciphertext is a block of two bits. Ports come in order, least significant block first.\n\n")
	names, bits := writer{taken: map[string]int{}}, d.PortBits("input")
	for _, port := range ports.Ports {
		if port.Direction != "input" {
			continue
		}
		stem := names.unique(signal{wire: yosys.Wire{Name: port.Name, Bits: port.Bits[:1]}}.identifier())
		for i := 0; i < len(port.Bits); i += 2 {
			size := min(len(port.Bits)-i, 2)
			inputs = append(inputs, fmt.Sprintf("%s[%d]", stem, i/2))
			fmt.Fprintf(&head, "%s  %s\n", []string{".bit  ", ".block"}[size-1], inputs[len(inputs)-1])
			m.define(bits[:size], blocks.Word{m.Input(size)})
			bits = bits[size:]
		}
	}
	bits = d.PortBits("output")
	for _, port := range ports.Ports {
		if width := len(port.Bits); port.Direction == "output" {
			outputs, bits = append(outputs, m.word(bits[:width])...), bits[width:]
		}
	}
	code, results, depth := m.Assembly(inputs, outputs)
	for _, port := range ports.Ports {
		if count := (len(port.Bits) + 1) / 2; port.Direction == "output" {
			for some := range slices.Chunk(results[:count], namesPerLine) {
				fmt.Fprintf(&head, ".output %s  ; %s\n", strings.Join(some, ", "), quoted(port.Name))
			}
			results = results[count:]
		}
	}
	r := &Result{Assembly: []byte(head.String() + code), Depth: depth}
	if err := r.assemble(params); err != nil {
		return nil, err
	}
	// The assembler has followed the ranges by itself. It knows the outputs' only if no sum can pass the padding bit.
	if len(inputs) > 0 && r.Program.ResultNotes().Bits == "" {
		return nil, errors.New("the compiled program's outputs are not clean blocks")
	}
	return r, nil
}
