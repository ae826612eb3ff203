package vpi

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/toolflags"
)

type verilator struct{}

const (
	verilatorProduct = "model.so"
	generatedDir     = "obj"
	controlFile      = "toroid.vlt"
)

func (verilator) version() (string, error) {
	if _, err := compilerTool().ask("--version"); err != nil {
		return "", err
	}
	line, err := verilatorTool.ask("--version")
	return strings.TrimPrefix(line, "Verilator "), err
}

func (v verilator) build(ctx context.Context, r *recipe) (string, error) {
	rt, err := findVerilatorRuntime()
	if err != nil {
		return "", err
	}
	flags, err := v.flags(r)
	if err != nil {
		return "", err
	}
	control, cover := v.control(r.design), r.options.Cover
	var keep []string
	if cover.on() {
		control, keep = control+cover.control(), []string{pointsFile}
	}
	inputs := slices.Concat([]string{rt.key, control}, flags)
	return r.cached(ctx, Verilator, verilatorProduct, inputs, func(dir string) error {
		if err := writeFile(dir, controlFile, control); err != nil {
			return err
		}
		err := r.elaborate(func(sources []string, verilog2005 bool) error {
			if verilog2005 {
				sources = append([]string{"+1364-2005ext+v"}, sources...)
			}
			_, err := verilatorTool.run(ctx, dir, slices.Concat(flags, sources)...)
			return err
		})
		if err != nil {
			return err
		}
		if err := rewriteSymbols(filepath.Join(dir, generatedDir)); err != nil {
			return err
		}
		if err := removeFirstEdges(filepath.Join(dir, generatedDir)); err != nil {
			return err
		}
		if err := addRests(filepath.Join(dir, generatedDir), rt.version); err != nil {
			return err
		}
		if cover.on() {
			if err := rewriteCounters(dir); err != nil {
				return err
			}
		}
		return rt.compileModel(ctx, dir, cover.Toggles)
	}, keep...)
}

func (verilator) flags(r *recipe) ([]string, error) {
	d := r.design
	flags, err := d.parameterFlags("-G")
	flags = append(flags, toolflags.Verilator()...)
	flags = append(flags, "--Mdir", generatedDir, "--top-module", d.Top, "--timescale", d.timescale(), controlFile)
	if !d.PortsOnly {
		flags = append(flags, "--public-flat-rw")
	} else if !r.options.Cover.on() {
		flags = append(flags, toolflags.Shared()...)
	}
	flags = append(flags, r.options.Cover.flags()...)
	if r.options.Waves != "" {
		flags = append(flags, map[string]string{"fst": "--trace-fst", "vcd": "--trace"}[r.options.Waves])
	}
	for _, dir := range r.stage.IncludeDirs {
		flags = append(flags, "-I"+dir)
	}
	for _, dir := range r.stage.LibraryDirs {
		flags = append(flags, "-y", dir, "+libext+"+strings.Join(r.stage.LibraryExts, "+"))
	}
	for _, name := range r.stage.Sources {
		if isControlFile(name) {
			flags = append(flags, name)
		}
	}
	return append(flags, d.VerilatorFlags...), err
}

func (verilator) control(d *Design) string {
	text := "`verilator_config\n"
	if d.PortsOnly {
		text += fmt.Sprintf("public_flat_rd -module \"%s\" -var \"*\"\n", d.Top)
	}
	for _, name := range d.Visible {
		module, signal, _ := strings.Cut(name, ".")
		text += fmt.Sprintf("public_flat_rd -module \"%s\" -var \"%s\"\n", module, signal)
	}
	for _, name := range d.Forceable {
		module, signal, _ := strings.Cut(name, ".")
		text += fmt.Sprintf("forceable -module \"%s\" -var \"%s\"\n", module, signal)
		if module != d.Top { // Release 5.006 wires round the force on a port of a module that it inlines.
			text += fmt.Sprintf("no_inline -module \"%s\"\n", module)
		}
	}
	return text
}

var verilatorReport = regexp.MustCompile(`%(?:Error|Fatal): .*?: Assertion failed in \S*?:? (?:'assert' failed\.|(.*))|%(?:Error|Fatal): .*`)

func (verilator) explain(output string) (string, bool) {
	m := verilatorReport.FindStringSubmatch(output)
	if m == nil {
		return "", false
	}
	return m[1], true
}
