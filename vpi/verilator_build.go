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
	flags, err := v.flags(r, rt)
	if err != nil {
		return "", err
	}
	control, cover := v.control(r.design, rt), r.options.Cover
	var keep []string
	if cover.on() {
		control, keep = control+cover.control(), []string{pointsFile}
	}
	inputs := slices.Concat([]string{rt.key, control}, flags)
	return r.cached(ctx, Verilator, verilatorProduct, inputs, func(dir string) error {
		if err := writeFile(dir, controlFile, control); err != nil {
			return err
		}
		var arguments []string
		err := r.elaborate(func(sources []string, verilog2005 bool) error {
			if verilog2005 {
				sources = append([]string{"+1364-2005ext+v"}, sources...)
			}
			arguments = slices.Concat(flags, sources)
			_, err := verilatorTool.run(ctx, dir, arguments...)
			return err
		})
		if err != nil {
			return err
		}
		driven, err := rt.findDrivers(ctx, dir, r.design, arguments)
		if err != nil {
			return err
		}
		if err := rewriteSymbols(filepath.Join(dir, generatedDir), driven); err != nil {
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

func (verilator) flags(r *recipe, rt *verilatorRuntime) ([]string, error) {
	d := r.design
	flags, err := d.parameterFlags("-G")
	flags = append(flags, toolflags.Verilator()...)
	flags = append(flags, "--Mdir", generatedDir, "--top-module", d.Top, "--timescale", d.timescale(), controlFile)
	if !d.PortsOnly {
		flags = append(flags, "--public-flat-rw")
	} else if !r.options.Cover.on() {
		flags = append(flags, toolflags.Shared()...)
	}
	if len(d.Forceable) > 0 { // Release 5.006's data-flow optimiser wires round the force on a net.
		flags = append(flags, "-fno-dfg")
		if rt.isRecent() { // Release 5.048 declares a force twice in a module that has two instances, unless it is inlined.
			flags = append(flags, "--inline-mult", "0")
		}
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

// Verilator spells these in its own way in C++, and release 5.006 in control files too.
var (
	toCName   = strings.NewReplacer("__", "___05F", "$", "__024")
	fromCName = strings.NewReplacer("___05F", "__", "__024", "$")
)

func (verilator) control(d *Design, rt *verilatorRuntime) string {
	text := "`verilator_config\n"
	add := func(format string, names ...any) {
		line := fmt.Sprintf(format+"\n", names...)
		text += line
		if other := toCName.Replace(line); other != line {
			text += other
		}
	}
	if d.PortsOnly {
		add(`public_flat_rd -module "%s" -var "*"`, d.Top)
	}
	for _, name := range d.Visible {
		module, signal, _ := strings.Cut(name, ".")
		add(`public_flat_rd -module "%s" -var "%s"`, module, signal)
	}
	for _, name := range d.Forceable {
		module, signal, _ := strings.Cut(name, ".")
		add(`forceable -module "%s" -var "%s"`, module, signal)
		if module != d.Top && !rt.isRecent() { // Release 5.006 wires round the force on a port of a module that it inlines.
			add(`no_inline -module "%s"`, module)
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
