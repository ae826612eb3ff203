package vpi

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	vl "github.com/toroid-hdl/toroid/internal/sim/verilator"
)

type verilator struct{}

const (
	verilatorProduct = "model.so"
	designFile       = "design.gob"
	generatedDir     = "obj"
	controlFile      = "toroid.vlt"
	treeFile         = "toroid.tree"
)

func (verilator) version() (string, error) {
	if _, err := compilerTool().ask("--version"); err != nil {
		return "", err
	}
	return verilatorVersion()
}

func verilatorVersion() (string, error) {
	answer, err := verilatorTool.ask("--version")
	if err != nil {
		return "", err
	}
	return vl.Version(answer, func() string {
		root, _ := verilatorTool.ask("--getenv", "VERILATOR_ROOT")
		header, _ := os.ReadFile(root + "/include/verilated_config.h")
		return string(header)
	}), nil
}

func (verilator) toolchain() (string, error) {
	rt, err := findVerilatorRuntime()
	if err != nil {
		return "", err
	}
	return rt.key, nil
}

func (verilator) build(ctx context.Context, r *recipe) (string, error) {
	rt, err := findVerilatorRuntime()
	if err != nil {
		return "", err
	}
	d, cover := r.design, r.options.Cover
	o := &vl.Options{
		Release: rt.release, Top: d.Top, Wrapper: r.plan, PortsOnly: d.PortsOnly, Visible: d.Visible, Forceable: d.Forceable,
		Waves: r.options.Waves, Lines: cover.Lines, Toggles: cover.Toggles, Covers: cover.Covers,
	}
	if cover.on() {
		o.LeaveOut = cover.LeaveOut
	}
	arguments, err := r.verilatorArguments()
	if err != nil {
		return "", err
	}
	flags, control := slices.Concat(o.Flags(), []string{"--Mdir", generatedDir, controlFile}, arguments), o.Control()
	fast, _ := r.levels()
	inputs := slices.Concat([]string{rt.key, control, fast}, flags)
	return r.cached(ctx, Verilator, verilatorProduct, inputs, func(dir string) error {
		if err := writeFile(dir, controlFile, control); err != nil {
			return err
		}
		o.SeveralTimescales = r.stage.SeveralTimescales(d.timescale())
		err := r.elaborate(func(sources []string, verilog2005 bool) error {
			arguments = slices.Concat(flags, verilatorSources(sources, verilog2005))
			_, err := verilatorTool.run(ctx, dir, slices.Concat(arguments, o.TreeFlags(treeFile))...)
			return err
		})
		if err != nil {
			return err
		}
		described, err := studyTree(dir, o, d)
		if err != nil {
			return err
		}
		if out, err := verilatorTool.run(ctx, dir, arguments...); err != nil {
			return err
		} else if ignored := vl.IgnoredCover(out); ignored != "" && cover.Covers {
			return &failedRun{ignored + "\nCoverage would leave this cover statement out: rewrite it, or hide it from Verilator with `ifndef VERILATOR"}
		}
		if err := rt.release.Mend(filepath.Join(dir, generatedDir)); err != nil {
			return err
		}
		if err := rt.compileModel(ctx, dir, r, described); err != nil {
			return err
		}
		var stored bytes.Buffer
		return errors.Join(gob.NewEncoder(&stored).Encode(described), writeFile(dir, designFile, stored.String()))
	}, designFile)
}

// verilatorArguments returns what tells Verilator of the design, but for its sources.
func (r *recipe) verilatorArguments() ([]string, error) {
	d := r.design
	args, err := r.parameterFlags("-G")
	args = slices.Concat(args, []string{"--top-module", r.root(), "--timescale", d.timescale()}, r.verilatorSearch())
	for _, name := range r.stage.Sources {
		if isControlFile(name) {
			args = append(args, name)
		}
	}
	return append(args, d.VerilatorFlags...), err
}

// verilatorSearch returns the folders in which to look for included files and for modules.
func (r *recipe) verilatorSearch() (args []string) {
	for _, dir := range r.stage.IncludeDirs {
		args = append(args, "-I"+dir)
	}
	for _, dir := range r.stage.LibraryDirs {
		args = append(args, "-y", dir, "+libext+"+strings.Join(r.stage.LibraryExts, "+"))
	}
	return args
}

func verilatorSources(sources []string, verilog2005 bool) []string {
	if verilog2005 {
		return append([]string{"+1364-2005ext+v"}, sources...)
	}
	return sources
}

// studyTree reads the design's tree in dir. It completes the control file, and returns what simulations need.
func studyTree(dir string, o *vl.Options, d *Design) (*vl.Design, error) {
	tree, err := os.ReadFile(filepath.Join(dir, treeFile))
	if err != nil {
		return nil, err
	}
	e, err := o.Elaborate(tree)
	if err != nil {
		return nil, err
	}
	if e.OwnStops, err = vl.OwnStops(os.DirFS(filepath.Join(dir, "staged"))); err != nil {
		return nil, err
	}
	return &e.Design, errors.Join(d.checkOverrides(o.Wrapper, e.Integers), writeFile(dir, controlFile, o.Control()+e.Control))
}

// designs holds each *vl.Design that has been read, by its product.
var designs sync.Map

func loadDesign(product string) (*vl.Design, error) {
	if d, ok := designs.Load(product); ok {
		return d.(*vl.Design), nil
	}
	d, path := &vl.Design{}, filepath.Join(filepath.Dir(product), designFile)
	data, err := os.ReadFile(path)
	if err == nil {
		err = gob.NewDecoder(bytes.NewReader(data)).Decode(d)
	}
	if err != nil {
		return nil, fmt.Errorf("reading %s in the build cache: %w", path, err)
	}
	designs.Store(product, d)
	return d, nil
}

func (verilator) explain(output string) (string, bool) { return vl.Explain(output) }
