// Package circuit compiles a combinational Verilog module into a program for the
// TFHE processor. It needs Yosys. docs/circuits.md describes the method and the limits.
package circuit

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/program/circuit/internal/lutmap"
	"github.com/toroid-hdl/toroid/refmodel"
)

// Design says what to compile. Only Top and Sources are required.
type Design struct {
	// Top is the name of the top module.
	Top string
	// Sources are Verilog or SystemVerilog files in the order of compilation, and file lists (.f).
	Sources []string
	// Dir is where relative paths start; by default, the current folder.
	Dir string
	// FS, if not nil, is read in place of the disk. Dir then only prefixes the file names in messages.
	FS fs.FS
	// IncludeDirs are searched by `include after the including file's folder, and before Dir.
	IncludeDirs []string
	// Defines are macros, by name. They win over those of a file list.
	Defines map[string]string
	// Parameters override those of the top module. A value is an integer or a *big.Int.
	Parameters map[string]any
}

// Result is a compiled module. Its inputs and outputs are one ciphertext of
// dimension n for each bit, in port order, least significant bit first.
type Result struct {
	// Assembly is the program's text, and Program is what [program.Assemble] makes of it.
	Assembly []byte
	Program  *program.Program
	// Depth is the number of bootstraps on the longest path.
	Depth int
	// Warnings are those of Yosys about the source.
	Warnings []string
}

// Compile returns a program that computes the design's top module on freshly
// encrypted bits, within [program.Log2FailureLimit].
//
// A module that is not a function of its inputs is an error, which starts with
// the source's file and line where Yosys gives them.
func Compile(ctx context.Context, design Design, params refmodel.Params) (*Result, error) {
	target, err := targetOf(params)
	if err != nil {
		return nil, err
	}
	space, err := yosys.Open()
	if err != nil {
		return nil, err
	}
	defer space.Close()
	words, warnings, err := elaborate(ctx, space, design)
	if err != nil {
		return nil, err
	}
	if err := words.examine(ctx); err != nil {
		return nil, err
	}
	inputs, outputs := words.portSignals("input"), words.portSignals("output")
	networks, err := synthesize(ctx, space, len(inputs), target.TableInputs())
	if err != nil {
		return nil, err
	}
	var candidates []*code
	for _, network := range networks {
		circuits, err := lutmap.Cover(ctx, network, target)
		if err != nil {
			return nil, err
		}
		for _, c := range circuits {
			candidates = append(candidates, lower(c))
		}
	}
	best := slices.MinFunc(candidates, faster)
	r := &Result{Assembly: best.assembly(design.Top, params, inputs, outputs), Depth: len(best.levels), Warnings: warnings}
	if r.Program, err = program.Assemble(params, r.Assembly, program.Options{}); err != nil {
		return nil, fmt.Errorf("the compiled program does not assemble: %w", err)
	}
	return r, nil
}

// targetOf says what a bootstrap can take. A sum has fresh inputs, and at most one key switch.
func targetOf(p refmodel.Params) (lutmap.Target, error) {
	if p == (refmodel.Params{}) {
		return lutmap.Target{}, errors.New("no parameter set to compile for")
	}
	fresh, result, keySwitch, modSwitch := p.FreshVariance(), p.BlindRotateVariance(), p.KeySwitchVariance(), p.ModSwitchVariance()
	target := lutmap.Target{Messages: p.Messages(), Fits: func(inputs, results int) bool {
		variance := float64(inputs)*fresh + float64(results)*result + float64(min(results, 1))*keySwitch + modSwitch
		return p.Log2Failure(variance) <= program.Log2FailureLimit
	}}
	if target.TableInputs() == 0 {
		return target, fmt.Errorf("parameter set %v cannot compute a gate of two bits: that needs p of 4 or more, "+
			"and a sum of two bootstrapped bits that fails with a probability of at most 2^%d", p, program.Log2FailureLimit)
	}
	return target, nil
}

// String counts the program's instructions and gives its depth.
func (r *Result) String() string {
	counts := map[program.Op]int{}
	for _, in := range r.Program.Instructions() {
		counts[in.Op]++
	}
	return fmt.Sprintf("%d pbs, %d ks, %d muladd, depth %d", counts[program.PBS], counts[program.KS], counts[program.MulAdd], r.Depth)
}
