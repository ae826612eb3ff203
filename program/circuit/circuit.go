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

// Result is a compiled module. Its inputs and outputs come in port order.
type Result struct {
	// Assembly is the program's text, and Program is what [program.Assemble] makes of it.
	Assembly []byte
	Program  *program.Program
	// Depth is the number of bootstraps on the longest path.
	Depth int
	// Warnings are those of Yosys about the source.
	Warnings []string
}

// Compile returns a program that computes the design's top module, within [program.Log2FailureLimit]. It takes and gives
// one ciphertext of dimension n for each bit, the least significant first, and can run on its own outputs.
//
// A module that is not a function of its inputs is an error, which starts with
// the source's file and line where Yosys gives them.
func Compile(ctx context.Context, design Design, params refmodel.Params) (*Result, error) {
	return compileBits(ctx, design, params, false)
}

// CompileFresh is [Compile] for inputs that are new encryptions. They have less noise, so the program may be smaller.
func CompileFresh(ctx context.Context, design Design, params refmodel.Params) (*Result, error) {
	return compileBits(ctx, design, params, true)
}

// read leaves a design's logic in a new workspace, and returns its ports.
func read(ctx context.Context, design Design) (space *yosys.Workspace, ports *netlist, warnings []string, err error) {
	if space, err = yosys.Open(); err != nil {
		return nil, nil, nil, err
	}
	if ports, warnings, err = elaborate(ctx, space, design); err == nil {
		err = ports.examine(ctx)
	}
	if err != nil {
		space.Close()
		return nil, nil, nil, err
	}
	return space, ports, warnings, nil
}

func compileBits(ctx context.Context, design Design, params refmodel.Params, fresh bool) (*Result, error) {
	target, err := targetOf(params, fresh)
	if err != nil {
		return nil, err
	}
	space, ports, warnings, err := read(ctx, design)
	if err != nil {
		return nil, err
	}
	defer space.Close()
	inputs, outputs := ports.portSignals("input"), ports.portSignals("output")
	circuits, err := circuitsOf(ctx, space, len(inputs), target)
	if err != nil {
		return nil, err
	}
	compile := func(c *lutmap.Circuit) (*Result, error) {
		code := lower(c)
		r := &Result{Assembly: code.assembly(design.Top, params, inputs, outputs), Depth: len(code.levels), Warnings: warnings}
		return r, r.assemble(params)
	}
	r, err := compile(circuits[0])
	if err == nil && !fresh && !r.takesItsOutputs() {
		r, err = compile(lutmap.SeparateOutputs(circuits[0]))
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

// circuitsOf returns some circuits for logic.json, which has so many inputs. The fastest comes first.
func circuitsOf(ctx context.Context, space *yosys.Workspace, inputs int, target lutmap.Target) (all []*lutmap.Circuit, _ error) {
	networks, err := synthesize(ctx, space, inputs, target.TableInputs())
	if err != nil {
		return nil, err
	}
	codes := map[*lutmap.Circuit]*code{}
	for _, network := range networks {
		circuits, err := lutmap.Cover(ctx, network, target)
		if err != nil {
			return nil, err
		}
		for _, c := range circuits {
			all, codes[c] = append(all, c), lower(c)
		}
	}
	slices.SortStableFunc(all, func(a, b *lutmap.Circuit) int { return faster(codes[a], codes[b]) })
	return all, nil
}

func (r *Result) assemble(params refmodel.Params) (err error) {
	if r.Program, err = program.Assemble(params, r.Assembly, program.Options{}); err != nil {
		return fmt.Errorf("the compiled program does not assemble: %w", err)
	}
	return nil
}

// takesItsOutputs reports whether the program's noise allows inputs that are as noisy as its outputs can be, and as correlated.
func (r *Result) takesItsOutputs() bool {
	p, notes := r.Program.Params(), r.Program.ResultNotes()
	notes.Variance = p.BlindRotateVariance() + p.KeySwitchVariance()
	inputs := refmodel.FileHeader{Kind: refmodel.LWEFile, Params: p, Shape: []int{len(r.Program.Inputs()), p.LWEDim() + 1}, FileNotes: notes}
	_, err := program.Assemble(p, r.Assembly, program.Options{Inputs: &inputs})
	return err == nil
}

// targetOf says what a bootstrap can take. A sum has at most one key switch of its own. Each input has had
// a bootstrap and a key switch, unless it is fresh.
func targetOf(p refmodel.Params, fresh bool) (lutmap.Target, error) {
	if p == (refmodel.Params{}) {
		return lutmap.Target{}, errors.New("no parameter set to compile for")
	}
	input, result, keySwitch, modSwitch := p.FreshVariance(), p.BlindRotateVariance(), p.KeySwitchVariance(), p.ModSwitchVariance()
	if !fresh {
		input = max(input, result+keySwitch)
	}
	target := lutmap.Target{Messages: p.Messages(), Fits: func(inputs, results int) bool {
		variance := float64(inputs)*input + float64(results)*result + float64(min(results, 1))*keySwitch + modSwitch
		return p.Log2Failure(variance) <= program.Log2FailureLimit
	}}
	if target.TableInputs() == 0 {
		return target, fmt.Errorf("parameter set %v cannot compute a gate of two bits: that needs p of 4 or more, "+
			"and a sum of two bootstrapped bits that fails with a probability of at most 2^%d", p, program.Log2FailureLimit)
	}
	return target, nil
}

func (r *Result) counts() map[program.Op]int {
	counts := map[program.Op]int{}
	for _, in := range r.Program.Instructions() {
		counts[in.Op]++
	}
	return counts
}

// String counts the program's instructions and gives its depth.
func (r *Result) String() string {
	counts := r.counts()
	return fmt.Sprintf("%d pbs, %d ks, %d muladd, depth %d", counts[program.PBS], counts[program.KS], counts[program.MulAdd], r.Depth)
}
