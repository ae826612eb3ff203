package vpi

import (
	"context"
	"errors"
	"slices"
	"strings"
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
	version, err := verilatorTool.ask("--version")
	if err != nil {
		return err
	}
	args, err := d.parameterFlags("-G")
	if err != nil {
		return err
	}
	args = append(args, "--lint-only", "--timing", "--top-module", d.Top, "--timescale", d.timescale())
	for _, dir := range stage.IncludeDirs {
		args = append(args, "-I"+dir)
	}
	for _, dir := range stage.LibraryDirs {
		args = append(args, "-y", dir, "+libext+"+strings.Join(stage.LibraryExts, "+"))
	}
	controls := slices.DeleteFunc(slices.Clone(stage.Sources), func(name string) bool { return !isControlFile(name) })
	args = slices.Concat(args, controls, d.VerilatorFlags)

	const product = "clean"
	r := &recipe{design: &d, stage: stage}
	_, err = r.cached(ctx, "lint", product, append([]string{version}, args...), func(dir string) error {
		err := r.elaborate(func(sources []string, verilog2005 bool) error {
			if verilog2005 {
				sources = append([]string{"+1364-2005ext+v"}, sources...)
			}
			output, err := verilatorTool.run(ctx, dir, slices.Concat(args, sources)...)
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
