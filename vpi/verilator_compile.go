package vpi

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
	"github.com/toroid-hdl/toroid/internal/sim/matrix"
	"github.com/toroid-hdl/toroid/internal/sim/toolflags"
	vl "github.com/toroid-hdl/toroid/internal/sim/verilator"
)

const (
	prefixHeader = "verilator_prefix.h"

	unoptimised      = "-O0"
	lightlyOptimised = "-Og"
)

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

// compileWithPrefix compiles a file that starts with the prefix header, at a level of optimisation.
func (rt *verilatorRuntime) compileWithPrefix(ctx context.Context, dir, level string, args ...string) error {
	// The precompiled header is found by its place beside the plain one. The compiler passes it over if
	// the design's defines come before it, or if it was optimised and the file is not.
	const product = prefixHeader + ".gch"
	headerLevel := toolflags.Optimise
	if level == unoptimised {
		headerLevel = level
	}
	header, err := rt.piece(ctx, product, headerLevel, func(dir string) error {
		return rt.compile(ctx, dir, headerLevel, "-x", "c++-header", "native/"+prefixHeader, "-o", product)
	})
	if err != nil {
		return err
	}
	if err := os.Symlink(header, filepath.Join(dir, "native", product)); err != nil && !os.IsExist(err) {
		return err
	}
	return rt.compile(ctx, dir, append([]string{level, "-c"}, args...)...)
}

// piece returns the path of a cached product of the runtime.
func (rt *verilatorRuntime) piece(ctx context.Context, product, level string, build func(dir string) error) (string, error) {
	return cache.Get(ctx, "runtime/verilator-"+cache.Key(rt.key, product, level)+"-"+product, product, func(dir string) error {
		if err := writeNative(dir); err != nil {
			return err
		}
		return bridgeFailure(Verilator, build(dir))
	})
}

func (rt *verilatorRuntime) object(ctx context.Context, name string) (string, error) {
	file, level := filepath.Join(rt.include, name+".cpp"), "-O1"
	if strings.HasPrefix(name, "verilator_") { // Toroid's own.
		file, level = "native/"+name+".cpp", toolflags.Optimise
	}
	return rt.piece(ctx, name+".o", level, func(dir string) error {
		return rt.compileWithPrefix(ctx, dir, level, "-include", prefixHeader, file, "-o", name+".o")
	})
}

// levels returns the compiler's levels for a model's code that runs in every cycle, and for that which runs once.
func (r *recipe) levels() (fast, slow string) {
	switch {
	case r.options.Cover.Toggles: // A branch for every bit takes too long to optimise.
		return unoptimised, unoptimised
	case r.design.QuickBuild:
		return lightlyOptimised, lightlyOptimised
	}
	return toolflags.Optimise, lightlyOptimised
}

// compileModel turns Verilator's C++ in dir into the shared library. It adds the design's DPI imports to described.
func (rt *verilatorRuntime) compileModel(ctx context.Context, dir string, r *recipe, described *vl.Design) error {
	fast, slow := r.levels()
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
	if plan.Tiny(plan.Slow) {
		slow = fast
	}
	files := map[string][]string{fast: append([]string{"verilator_model"}, plan.Fast...)}
	files[slow] = append(files[slow], plan.Slow...)

	var steps []func(context.Context) (string, error)
	for _, name := range slices.Concat(plan.Runtime, []string{"verilator_bridge"}) {
		steps = append(steps, func(ctx context.Context) (string, error) { return rt.object(ctx, name) })
	}
	for _, level := range slices.Compact([]string{fast, slow}) {
		for _, unit := range plan.Units(files[level]) {
			steps = append(steps, func(ctx context.Context) (string, error) { return rt.unit(ctx, dir, plan, unit, level) })
		}
	}
	objects := make([]string, len(steps))
	jobs, jobCtx := errgroup.WithContext(ctx)
	for i, step := range steps {
		jobs.Go(func() (err error) {
			objects[i], err = step(jobCtx)
			return err
		})
	}
	var foreign []string
	jobs.Go(func() (err error) {
		foreign, err = rt.compileDPI(jobCtx, dir, r, plan, described)
		return err
	})
	if err := jobs.Wait(); err != nil {
		return err
	}
	// With only this exported, two loaded copies share no state.
	if err := writeFile(dir, "exports.map", "{ global: toroid_serve; local: *; };\n"); err != nil {
		return err
	}
	link := []string{"-shared", "-pthread", "-Wl,--version-script=exports.map,-z,defs", "-o", verilatorProduct}
	link = append(link, "-Wl,--wrap=pthread_mutex_trylock,--wrap=pthread_mutex_unlock") // See verilator_bridge.cpp.
	_, err = compilerTool().run(ctx, dir, slices.Concat(link, objects, foreign, libraries)...)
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

// unit returns the path of the object that some of a model's files make. It is cached
// by all the C++ that goes into it, so builds that have that in common share it.
func (rt *verilatorRuntime) unit(ctx context.Context, dir string, plan *vl.Plan, files []string, level string) (string, error) {
	const product = "unit.o"
	text := "#include <" + prefixHeader + ">\n" + plan.Defines
	for _, file := range files {
		text += "#include \"" + file + ".cpp\"\n"
	}
	key := cache.Key(append([]string{rt.key, level, text}, plan.Texts(files)...)...)
	return cache.Get(ctx, "objects/unit-"+key, product, func(entry string) error {
		name := "unit-" + key + ".cpp"
		if err := writeFile(dir, name, text); err != nil {
			return err
		}
		err := rt.compileWithPrefix(ctx, dir, level, "-I"+generatedDir, name, "-o", filepath.Join(entry, product))
		if refusal, ok := errors.AsType[*failedRun](err); ok {
			refusal.output = "the C++ that Verilator generated does not compile, which is no fault of the design unless that has C++ of its own:\n" + refusal.output
		}
		return err
	})
}
