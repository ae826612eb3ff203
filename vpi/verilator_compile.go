package vpi

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
	"github.com/toroid-hdl/toroid/internal/sim/matrix"
	"github.com/toroid-hdl/toroid/internal/sim/toolflags"
	vl "github.com/toroid-hdl/toroid/internal/sim/verilator"
)

const prefixHeader = "verilator_prefix.h"

// verilatorRuntime is the installed Verilator's support code. Each piece of it
// is compiled once, and linked into every model.
type verilatorRuntime struct {
	include string
	release vl.Release
	// flags are the compiler's, for every file.
	flags []string
	key   string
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
	rt := &verilatorRuntime{include: include, release: vl.Release(matrix.Number(version))}
	rt.flags = slices.Concat(toolflags.Compiler(), rt.release.Defines())
	rt.key = cache.Key(append([]string{nativeKey(), version, root, compiler, toolflags.Optimise}, rt.flags...)...)
	return rt, err
}

func (rt *verilatorRuntime) compile(ctx context.Context, dir string, args ...string) error {
	includes := []string{"-Inative", "-I" + rt.include, "-I" + filepath.Join(rt.include, "vltstd")}
	_, err := compilerTool().run(ctx, dir, slices.Concat(rt.flags, includes, args)...)
	return err
}

// piece returns the path of a cached product of the runtime.
func (rt *verilatorRuntime) piece(ctx context.Context, product string, args ...string) (string, error) {
	name := "runtime/verilator-" + cache.Key(append([]string{rt.key}, args...)...) + "-" + product
	return cache.Get(ctx, name, product, func(dir string) error {
		if err := writeNative(dir); err != nil {
			return err
		}
		return bridgeFailure(Verilator, rt.compile(ctx, dir, append(args, "-o", product)...))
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
	plan, err := vl.ReadPlan(filepath.Join(dir, generatedDir))
	if err != nil {
		return err
	}
	if len(plan.Fast) == 0 {
		return errors.New("verilator's makefile names no C++ in a way that Toroid can read")
	}
	libraries, err := rt.libraries(ctx, dir, plan)
	if err != nil {
		return err
	}
	if err := writeNative(dir); err != nil {
		return err
	}
	plan.Fast[0] = append(plan.Fast[0], "verilator_model")
	pieces, units := slices.Concat(plan.Runtime, []string{"verilator_bridge"}), slices.Concat(plan.Fast, plan.Slow)
	objects := make([]string, len(pieces)+len(units))
	jobs, jobCtx := errgroup.WithContext(ctx)
	for i, name := range pieces {
		jobs.Go(func() (err error) {
			objects[i], err = rt.object(jobCtx, name)
			return err
		})
	}
	for i, files := range units {
		name, optimise := fmt.Sprintf("unit%d", i), toolflags.Optimise
		if toggles {
			optimise = "-O0"
		} else if i >= len(plan.Fast) {
			optimise = "-Og"
		}
		objects[len(pieces)+i] = name + ".o"
		jobs.Go(func() error {
			return rt.compileUnit(jobCtx, dir, name, plan.Defines, files, optimise)
		})
	}
	if err := jobs.Wait(); err != nil {
		return err
	}
	// With only this exported, two loaded copies share no state.
	if err := writeFile(dir, "exports.map", "{ global: toroid_serve; local: *; };\n"); err != nil {
		return err
	}
	link := []string{"-shared", "-pthread", "-Wl,--version-script=exports.map,-z,defs", "-o", verilatorProduct}
	link = append(link, "-Wl,--wrap=pthread_mutex_trylock,--wrap=pthread_mutex_unlock") // See verilator_bridge.cpp.
	_, err = compilerTool().run(ctx, dir, slices.Concat(link, objects, libraries)...)
	return err
}

// libraries returns the linker's flags, once it has seen that the compiler finds what FST waves need.
func (rt *verilatorRuntime) libraries(ctx context.Context, dir string, plan *vl.Plan) ([]string, error) {
	flags := []string{"-ldl"}
	if !slices.Contains(plan.Runtime, "verilated_fst_c") {
		return flags, nil
	}
	for _, library := range vl.FSTLibraries(rt.include) {
		if _, err := compilerTool().run(ctx, dir, "-M", "-x", "c++", "-include", library.Header, os.DevNull); ctx.Err() != nil {
			return nil, err
		} else if err != nil {
			return nil, fmt.Errorf("FST waves on this release of Verilator need %s, which the compiler does not find: "+
				"install it, on Debian or Ubuntu with: sudo apt-get install %s", library.Header, library.Package)
		}
		flags = append(flags, library.Flag)
	}
	return flags, nil
}

func (rt *verilatorRuntime) compileUnit(ctx context.Context, dir, name, defines string, files []string, optimise string) error {
	// The precompiled header is found by its place beside the plain one. The compiler passes it over if
	// the design's defines come before it, or if it was optimised and the unit is not.
	level := toolflags.Optimise
	if optimise == "-O0" {
		level = optimise
	}
	header, err := rt.piece(ctx, prefixHeader+".gch", level, "-x", "c++-header", "native/"+prefixHeader)
	if err != nil {
		return err
	}
	text := "#include <" + prefixHeader + ">\n" + defines
	for _, file := range files {
		text += "#include \"" + file + ".cpp\"\n"
	}
	if err := writeFile(dir, name+".cpp", text); err != nil {
		return err
	}
	if err := os.Symlink(header, filepath.Join(dir, "native", prefixHeader+".gch")); err != nil && !os.IsExist(err) {
		return err
	}
	err = rt.compile(ctx, dir, optimise, "-I"+generatedDir, "-c", name+".cpp")
	if refusal, ok := errors.AsType[*failedRun](err); ok {
		refusal.output = "the C++ that Verilator generated does not compile, which is no fault of the design unless that has C++ of its own:\n" + refusal.output
	}
	return err
}
