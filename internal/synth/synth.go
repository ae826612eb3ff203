// Package synth estimates what a design takes on a Xilinx UltraScale+ device,
// from the netlist that Yosys makes of it. docs/synthesis.md gives the method.
package synth

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/vpi"
)

// Format is the version of a [Report] as JSON.
const Format = 1

// Options say how to synthesize.
type Options struct {
	// Flatten lets Yosys optimise across modules. Without it, each distinct module is mapped once.
	Flatten bool
	// Starting, if set, is called before Yosys runs, and so not for a cached result.
	Starting func()
}

// Report is what synthesis shows of a design.
type Report struct {
	Format     int            `json:"format"`
	Top        string         `json:"top"`
	Parameters map[string]any `json:"parameters"`
	Tool       string         `json:"tool"`
	Command    string         `json:"command"`
	Resources
	// Cells counts the netlist's cells by type.
	Cells map[string]int `json:"cells"`
	// Depth is the path with the most cells, and ChainDepth that if a whole carry chain counts as one.
	Depth      Path `json:"depth"`
	ChainDepth Path `json:"depth_with_chains_as_one"`
	// Modules divides the resources among the modules, each without its submodules.
	Modules []Share `json:"modules"`
	// Faults are the latches, the memories that are no RAM, and a combinational loop.
	Faults   []string `json:"faults"`
	Warnings []string `json:"warnings"`

	// Netlist is in Verilog.
	Netlist []byte `json:"-"`
}

// Rejection is a fault of the design for which Yosys makes no netlist.
type Rejection struct{ Fault string }

func (r *Rejection) Error() string { return r.Fault }

// refusedLatch matches Yosys's error for a latch in an always_comb block.
var refusedLatch = regexp.MustCompile("Latch inferred for signal `(.*?)' from always_comb")

// Run synthesizes a design, unless the result is in the build cache.
func Run(ctx context.Context, d vpi.Design, options Options) (*Report, error) {
	r := &Report{Format: Format, Top: d.Top, Parameters: d.Parameters, Command: options.command(), Faults: []string{}}
	var err error
	if r.Tool, err = yosys.Version(ctx); err != nil {
		return nil, err
	}
	files, err := obtain(ctx, d, r.Tool, options.whole(d.Top), options.Starting)
	if err != nil {
		return nil, explain(d.Top, err)
	}
	r.Netlist, r.Warnings = files[verilogFile], strings.FieldsFunc(string(files[warningsFile]), func(c rune) bool { return c == '\n' })
	if err := r.examine(files); err != nil {
		return nil, fmt.Errorf("the netlist of %s: %w", d.Top, err)
	}
	return r, nil
}

// explain tells a fault of the design from a failure to synthesize it.
func explain(top string, err error) error {
	if refusal, ok := errors.AsType[*yosys.Refusal](err); ok {
		if m := refusedLatch.FindStringSubmatch(refusal.Message); m != nil {
			module, signal, _ := strings.Cut(m[1], `.\`)
			return &Rejection{fmt.Sprintf("latch: %s, in an always_comb block of module %s", signal, yosys.SourceName(module))}
		}
	}
	return fmt.Errorf("cannot synthesize %s: %w", top, err)
}

// examine fills in the figures and the faults.
func (r *Report) examine(files products) error {
	var parsed [3]map[string]*yosys.Module
	for i, name := range []string{arraysFile, memoriesFile, netlistFile} {
		var err error
		if parsed[i], err = yosys.ParseModules(files[name]); err != nil {
			return err
		}
	}
	arrays, memories, netlist := parsed[0], parsed[1], parsed[2]
	top, err := expand(netlist, r.Top)
	if err != nil {
		return err
	}
	r.count(top)
	unmapped, err := leftInLogic(memories)
	if err != nil {
		return err
	}
	r.Faults = append(r.Faults, latches(top)...)
	r.Faults = append(r.Faults, memoryFaults(top, append(splitArrays(arrays), unmapped...))...)

	var loop string
	if r.Depth, loop = longestPath(top, false); loop != "" {
		r.Faults = append(r.Faults, "combinational loop: through "+loop)
		return nil
	}
	r.ChainDepth, _ = longestPath(top, true)
	return nil
}
