package vpi

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
	vl "github.com/toroid-hdl/toroid/internal/sim/verilator"
)

// elaboration digests both the tree, which has what a test can make visible, and the C++, which has the coverage points.
func (verilator) elaboration(ctx context.Context, r *recipe) (e Elaboration, err error) {
	rt, err := findVerilatorRuntime()
	if err != nil {
		return e, err
	}
	arguments, err := r.verilatorArguments()
	if err != nil {
		return e, err
	}
	o := &vl.Options{Release: rt.release, Top: r.design.Top, Wrapper: r.plan, PortsOnly: r.design.PortsOnly, Lines: true, Toggles: true, Covers: true}
	flags := slices.Concat(o.Flags(), []string{"--Mdir", generatedDir}, arguments)
	const product = "elaboration.json"
	path, err := r.cached(ctx, "elaboration", product, append([]string{rt.key}, flags...), func(dir string) error {
		err := r.elaborate(func(sources []string, verilog2005 bool) error {
			all := slices.Concat(flags, verilatorSources(sources, verilog2005))
			if _, err := verilatorTool.run(ctx, dir, slices.Concat(all, o.TreeFlags(treeFile))...); err != nil {
				return err
			}
			out, err := verilatorTool.run(ctx, dir, all...)
			if ignored := vl.IgnoredCover(out); ignored != "" { // a build with coverage refuses it, in whichever module it is
				return &failedRun{ignored}
			}
			return err
		})
		if err != nil {
			return err
		}
		e, err := readVerilated(dir)
		if err != nil {
			return err
		}
		e.Digest = cache.Key(append(r.stage.ForeignTexts(), e.Digest)...)
		text, err := json.Marshal(e)
		return errors.Join(err, writeFile(dir, product, string(text)))
	})
	if err != nil {
		return e, err
	}
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, &e)
	}
	return e, err
}

// treePlace matches a node's place in the source. A shared type has that of its first use, in whichever module.
var treePlace = regexp.MustCompile(`( loc=|"loc":)"[^"]*"`)

func readVerilated(dir string) (e Elaboration, err error) {
	tree, err := os.ReadFile(filepath.Join(dir, treeFile))
	if err != nil {
		return e, err
	}
	generated, err := os.ReadDir(filepath.Join(dir, generatedDir))
	if err != nil {
		return e, err
	}
	parts := []string{treePlace.ReplaceAllString(string(tree), "")}
	for _, file := range generated {
		if ext := filepath.Ext(file.Name()); ext == ".cpp" || ext == ".h" {
			text, err := os.ReadFile(filepath.Join(dir, generatedDir, file.Name()))
			if err != nil {
				return e, err
			}
			parts = append(parts, file.Name(), string(text))
		}
	}
	e.Digest = cache.Key(parts...)
	e.Opens, e.Unknown, err = vl.OpenedFiles(tree)
	return e, err
}
