package vpi

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/matrix"
)

// Lint has Verilator check the design at its parameters, with flags such as
// "-Wall". A warning is a [*BuildError]. Comments and control files may waive
// warnings as usual. Results are cached, as builds are.
func (d Design) Lint(ctx context.Context, flags ...string) error {
	d.VerilatorFlags = slices.Concat(flags, d.VerilatorFlags)
	_, stage, err := d.gather()
	if err != nil {
		return err
	}
	version, err := verilatorVersion()
	if err == nil {
		err = matrix.Admit(string(Verilator), version)
	}
	if err != nil {
		return err
	}
	r, err := (&recipe{design: &d, stage: stage}).adapted(ctx, Verilator, verilator{})
	if err != nil {
		return d.refused(Verilator, stage, err)
	}
	args, err := r.verilatorArguments()
	if err != nil {
		return err
	}
	// A warning must not pass for a reason to read the .v files as Verilog-2005.
	args = slices.Concat([]string{"--lint-only", "--timing"}, args, []string{"-Wno-fatal"})

	const product = "output"
	path, err := r.cached(ctx, "lint", product, append([]string{version}, args...), func(dir string) error {
		return r.elaborate(func(sources []string, verilog2005 bool) error {
			output, err := verilatorTool.run(ctx, dir, slices.Concat(args, verilatorSources(sources, verilog2005))...)
			if err != nil {
				return err
			}
			return writeFile(dir, product, output)
		})
	})
	if err != nil {
		return d.refused(Verilator, stage, err)
	}
	output, err := os.ReadFile(path)
	if text := strings.TrimSpace(string(output)); strings.Contains(text, "%Warning") {
		return &BuildError{Verilator, d.Top, r.stage.Restore(text)}
	}
	return err
}
