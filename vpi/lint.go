package vpi

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/matrix"
)

// Lint has Verilator check the design at its parameters, with flags such as
// "-Wall". A warning is a [*BuildError]. Comments and control files may waive
// warnings as usual. Clean results are cached, as builds are.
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
	r := &recipe{design: &d, stage: stage}
	args, err := r.verilatorArguments()
	if err != nil {
		return err
	}
	args = append([]string{"--lint-only", "--timing"}, args...)

	const product = "clean"
	_, err = r.cached(ctx, "lint", product, append([]string{version}, args...), func(dir string) error {
		err := r.elaborate(func(sources []string, verilog2005 bool) error {
			output, err := verilatorTool.run(ctx, dir, slices.Concat(args, verilatorSources(sources, verilog2005))...)
			if err == nil && strings.Contains(output, "%Warning") { // under -Wno-fatal
				return &failedRun{strings.TrimSpace(output)}
			}
			return err
		})
		if err != nil {
			return err
		}
		return writeFile(dir, product, "")
	})
	if refusal, ok := errors.AsType[*failedRun](err); ok {
		return &BuildError{Verilator, d.Top, stage.Restore(refusal.output)}
	}
	return err
}
