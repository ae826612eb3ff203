package vpi

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/toroid-hdl/toroid/internal/cache"
	"github.com/toroid-hdl/toroid/internal/toolflags"
)

const prefixHeader = "verilator_prefix.h"

// verilatorRuntime is the installed Verilator's support code. Each piece of it
// is compiled once, and linked into every model.
type verilatorRuntime struct {
	include string
	version string
	key     string
	// isRecent tells releases like 5.048 from those like 5.006.
	isRecent func() bool
}

func findVerilatorRuntime() (*verilatorRuntime, error) {
	version, err := verilator{}.version()
	if err != nil {
		return nil, err
	}
	root, err := verilatorTool.ask("--getenv", "VERILATOR_ROOT")
	if err != nil {
		return nil, err
	}
	include, err := filepath.EvalSymlinks(root + "/include") // Join would misread a ".." after a link.
	if err != nil {
		return nil, fmt.Errorf("verilator's runtime is not under its VERILATOR_ROOT, %s: %w", root, err)
	}
	compiler, err := compilerTool().ask("--version")
	key := cache.Key(append([]string{nativeKey(), version, root, compiler, toolflags.Optimise}, toolflags.Compiler()...)...)
	return &verilatorRuntime{include, version, key, sync.OnceValue(func() bool { return marksNets(include) })}, err
}

func (rt *verilatorRuntime) compile(ctx context.Context, dir string, args ...string) error {
	includes := []string{"-Inative", "-I" + rt.include, "-I" + filepath.Join(rt.include, "vltstd")}
	_, err := compilerTool().run(ctx, dir, slices.Concat(toolflags.Compiler(), includes, args)...)
	return err
}

// piece returns the path of a cached product of the runtime.
func (rt *verilatorRuntime) piece(ctx context.Context, product string, args ...string) (string, error) {
	return cache.Get(ctx, "runtime/verilator-"+rt.key+"-"+product, product, func(dir string) error {
		if err := writeNative(dir); err != nil {
			return err
		}
		return rt.compile(ctx, dir, append(args, "-o", product)...)
	})
}

func (rt *verilatorRuntime) object(ctx context.Context, name string) (string, error) {
	file, optimise := filepath.Join(rt.include, name+".cpp"), "-O1"
	if name == "verilator_bridge" {
		file, optimise = "native/"+name+".cpp", toolflags.Optimise
	}
	return rt.piece(ctx, name+".o", optimise, "-include", prefixHeader, "-c", file)
}

// compileModel turns Verilator's C++ in dir into the shared library. A model that
// counts toggles has a branch for every bit, which takes too long to optimise.
func (rt *verilatorRuntime) compileModel(ctx context.Context, dir string, toggles bool) error {
	plan, err := readPlan(filepath.Join(dir, generatedDir))
	if err != nil {
		return err
	}
	if err := writeNative(dir); err != nil {
		return err
	}
	pieces := slices.Concat(plan.lists["VM_GLOBAL_FAST"], plan.lists["VM_GLOBAL_SLOW"], []string{"verilator_bridge"})
	units := plan.units(toolflags.Optimise, "-Og")
	if toggles {
		units = plan.units("-O0", "-O0")
	}
	objects := make([]string, len(pieces)+len(units))
	jobs, jobCtx := errgroup.WithContext(ctx)
	for i, name := range pieces {
		jobs.Go(func() (err error) {
			objects[i], err = rt.object(jobCtx, name)
			return err
		})
	}
	for i, u := range units {
		name := fmt.Sprintf("unit%d", i)
		objects[len(pieces)+i] = name + ".o"
		jobs.Go(func() error { return rt.compileUnit(jobCtx, dir, name, u, plan.defines) })
	}
	if err := jobs.Wait(); err != nil {
		return err
	}
	// With only these exported, two loaded copies share no state.
	if err := writeFile(dir, "exports.map", "{ global: toroid_serve; toroid_counters; local: *; };\n"); err != nil {
		return err
	}
	link := []string{"-shared", "-pthread", "-Wl,--version-script=exports.map,-z,defs", "-o", verilatorProduct}
	_, err = compilerTool().run(ctx, dir, slices.Concat(link, objects, rt.libraries(pieces))...)
	return err
}

func (rt *verilatorRuntime) libraries(pieces []string) []string {
	if !slices.Contains(pieces, "verilated_fst_c") {
		return nil
	}
	if _, err := os.Stat(filepath.Join(rt.include, "fstcpp")); err == nil {
		return []string{"-lz", "-llz4"}
	}
	return []string{"-lz"}
}

func (rt *verilatorRuntime) compileUnit(ctx context.Context, dir, name string, u unit, defines []string) error {
	// The precompiled header is found by its place beside the plain one.
	header, err := rt.piece(ctx, prefixHeader+".gch", toolflags.Optimise, "-x", "c++-header", "native/"+prefixHeader)
	if err != nil {
		return err
	}
	text := "#include <" + prefixHeader + ">\n"
	for _, file := range u.files {
		text += "#include \"" + file + ".cpp\"\n"
	}
	if err := writeFile(dir, name+".cpp", text); err != nil {
		return err
	}
	if err := os.Symlink(header, filepath.Join(dir, "native", prefixHeader+".gch")); err != nil && !os.IsExist(err) {
		return err
	}
	return rt.compile(ctx, dir, slices.Concat(defines, []string{u.optimise, "-I" + generatedDir, "-c", name + ".cpp"})...)
}
