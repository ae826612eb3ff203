package vpi

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/toroid-hdl/toroid/internal/sim/datatype"
	"github.com/toroid-hdl/toroid/internal/sim/matrix"
	vl "github.com/toroid-hdl/toroid/internal/sim/verilator"
	"github.com/toroid-hdl/toroid/internal/sim/wrapper"
)

// Icarus keeps no types in its programs, so on every simulator they come from Verilator's tree.

func init() {
	datatype.Of = func(ctx context.Context, model any, optional bool) (*datatype.Design, error) {
		m := model.(*Model)
		if optional && !m.stage.Mentions("struct", "union", "enum") {
			return nil, nil
		}
		types, err := m.described.types(ctx)
		if err = m.design.refused(Verilator, m.stage, err); err != nil {
			return nil, fmt.Errorf("types come from Verilator's elaboration on every simulator, and that failed: %w", err)
		}
		return &types.Design, nil
	}
}

// typesRead holds each *vl.Types that has been read, by its tree's path.
var typesRead sync.Map

func (r *recipe) types(ctx context.Context) (*vl.Types, error) {
	version, err := verilatorVersion()
	if err != nil {
		return nil, err
	}
	o := &vl.Options{Release: vl.Release(matrix.Number(version)), PortsOnly: true}
	arguments, err := r.verilatorArguments()
	if err != nil {
		return nil, err
	}
	flags := slices.Concat(o.Flags(), []string{"--Mdir", "."}, arguments, o.TypeFlags(treeFile))
	path, err := r.cached(ctx, "types", treeFile, append([]string{version}, flags...), func(dir string) error {
		return r.elaborate(func(sources []string, verilog2005 bool) error {
			_, err := verilatorTool.run(ctx, dir, slices.Concat(flags, verilatorSources(sources, verilog2005))...)
			if err == nil && !o.Release.DumpsTypes() {
				err = writeFile(dir, vl.DumpFile, "")
			}
			return err
		})
	}, vl.DumpFile)
	if err != nil {
		return nil, err
	}
	if known, ok := typesRead.Load(path); ok {
		return known.(*vl.Types), nil
	}
	folder := os.DirFS(filepath.Dir(path))
	tree, err := fs.ReadFile(folder, treeFile)
	dump, dumpErr := fs.ReadFile(folder, vl.DumpFile)
	if err := errors.Join(err, dumpErr); err != nil {
		return nil, err
	}
	types, err := vl.ReadTypes(tree, string(dump), r.design.Top, r.plan)
	if err == nil {
		typesRead.Store(path, types)
	}
	return types, err
}

func (verilator) boundary(ctx context.Context, r *recipe) ([]wrapper.Port, error) {
	types, err := r.types(ctx)
	if err != nil {
		return nil, err
	}
	return types.Ports, nil
}

// preprocessed returns the design's text with its macros expanded, if that is wanted and can be had.
func (r *recipe) preprocessed(ctx context.Context, wanted bool) (string, bool) {
	if !wanted {
		return "", false
	}
	version, err := verilatorVersion()
	if err != nil {
		return "", false
	}
	const product = "preprocessed.sv"
	flags := slices.Concat([]string{"-E", "-P", "-Wno-fatal"}, r.verilatorSearch(), r.design.VerilatorFlags, slices.DeleteFunc(slices.Clone(r.stage.Sources), isControlFile))
	path, err := r.cached(ctx, "preprocessed", product, append([]string{version}, flags...), func(dir string) error {
		text, err := verilatorTool.run(ctx, dir, flags...)
		return errors.Join(err, writeFile(dir, product, text))
	})
	if err != nil {
		return "", false
	}
	text, err := os.ReadFile(path)
	return string(text), err == nil
}
