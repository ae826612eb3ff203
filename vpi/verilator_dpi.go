package vpi

import (
	"context"
	"debug/elf"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
	"github.com/toroid-hdl/toroid/internal/sim/dpi"
	"github.com/toroid-hdl/toroid/internal/sim/toolflags"
	vl "github.com/toroid-hdl/toroid/internal/sim/verilator"
)

// wrapped lists the functions that native/verilator_dpi.cpp stands in for.
var wrapped = []string{"printf", "vprintf", "puts", "putchar", "exit", "_exit", "_Exit", "quick_exit", "abort", "__assert_fail"}

// compileDPI compiles a design's own C and C++, and a stub for each import that neither they nor the C library
// define. It returns what the linker needs of them, and adds the imports to described.
func (rt *verilatorRuntime) compileDPI(ctx context.Context, dir string, r *recipe, plan *vl.Plan, described *vl.Design) (link []string, err error) {
	prototypes := plan.Prototypes()
	if len(prototypes)+len(r.stage.Foreign) == 0 {
		return nil, nil
	}
	objects, flags, err := rt.foreignObjects(ctx, dir, r, plan)
	if err != nil {
		return nil, err
	}
	defined, err := definedSymbols(objects)
	if err != nil {
		return nil, err
	}
	var stubs []vl.Prototype
	var others []dpi.Import
	for _, f := range prototypes {
		mangled := func(symbol string) bool { return strings.HasPrefix(symbol, fmt.Sprintf("_Z%d%s", len(f.Name), f.Name)) }
		switch {
		case slices.Contains(defined, f.Name):
			others = append(others, dpi.Import{Name: f.Name, Refusal: "a file in the design's sources defines it"})
		case slices.ContainsFunc(defined, mangled):
			return nil, &failedRun{fmt.Sprintf(`the DPI import %s is defined as a function of C++: declare it extern "C"`, f.Name)}
		case inCLibrary(f.Name):
			others = append(others, dpi.Import{Name: f.Name, Refusal: `the C library has that name: give it another, as in import "DPI-C" other = function`})
		default:
			stubs = append(stubs, f)
		}
	}
	tree, err := os.ReadFile(filepath.Join(dir, treeFile))
	if err != nil {
		return nil, err
	}
	if described.Imports, err = vl.Imports(stubs, tree); err != nil {
		return nil, err
	}
	described.Imports = append(described.Imports, others...)
	if err := writeFile(dir, "stubs.cpp", vl.Stubs(stubs, described.Imports)); err != nil {
		return nil, err
	}
	if err := rt.compile(ctx, dir, "-fno-builtin", "-c", "stubs.cpp"); err != nil {
		return nil, bridgeFailure(Verilator, err)
	}
	support, err := rt.object(ctx, "verilator_dpi")
	return slices.Concat(objects, []string{"stubs.o", support, "-Wl,--wrap=" + strings.Join(wrapped, ",--wrap=")}, flags), err
}

var runtimeHeader = regexp.MustCompile(`#[ \t]*include[ \t]*["<]verilated`)

// foreignObjects returns the objects of the design's C and C++, and the user's flags for the linker.
func (rt *verilatorRuntime) foreignObjects(ctx context.Context, dir string, r *recipe, plan *vl.Plan) (objects, link []string, err error) {
	if len(r.stage.Foreign) == 0 {
		return nil, nil, nil
	}
	own, err := compilerFlags(r.design.VerilatorFlags, "-CFLAGS")
	link, linkErr := compilerFlags(r.design.VerilatorFlags, "-LDFLAGS")
	// Code for Verilator's own flow knows the header by the top module's name.
	alias := writeFile(filepath.Join(dir, "native"), "V"+r.design.Top+"__Dpi.h", "#include <../"+generatedDir+"/"+vl.ImportHeader+">\n")
	if err := errors.Join(err, linkErr, alias); err != nil {
		return nil, nil, err
	}
	texts := r.stage.ForeignTexts()
	common := []string{"-c", "-fPIC", "-fvisibility=hidden", "-pipe", "-w", "-U_FORTIFY_SOURCE", toolflags.Optimise, "-DVERILATOR=1",
		"-iquote", ".", "-I" + generatedDir, "-Inative", "-I" + rt.include, "-I" + filepath.Join(rt.include, "vltstd")}
	asCPP := []string{"-x", "c++"}
	if slices.ContainsFunc(texts, runtimeHeader.MatchString) { // It must see the runtime as the model does.
		asCPP = slices.Concat(asCPP, rt.flags, []string{"-include", prefixHeader})
	}
	for _, name := range r.stage.Foreign {
		key := cache.Key(slices.Concat([]string{rt.key, codeKey(), name, r.design.Top}, own, texts, plan.Texts(nil))...)
		object, err := cache.Get(ctx, "objects/dpi-"+key, "unit.o", func(entry string) error {
			compile := func(language ...string) error {
				_, err := compilerTool().run(ctx, dir, slices.Concat(common, language, own, []string{name, "-o", filepath.Join(entry, "unit.o")})...)
				return err
			}
			if filepath.Ext(name) != ".c" {
				return compile(asCPP...)
			}
			err := compile("-x", "c")
			if err != nil && compile(asCPP...) == nil { // Verilator's own flow takes a .c file for C++.
				return nil
			}
			return err
		})
		if err != nil {
			return nil, nil, err
		}
		objects = append(objects, object)
	}
	return objects, link, nil
}

// compilerFlags returns the words that follow each use of one of Verilator's options.
func compilerFlags(flags []string, option string) (words []string, err error) {
	for i, flag := range flags {
		if i > 0 && strings.TrimLeft(flags[i-1], "-") == option[1:] {
			words = append(words, strings.Fields(flag)...)
		}
	}
	for _, word := range words {
		if !strings.HasPrefix(word, "-D") && (word[0] != '-' || strings.Contains(word, "/") || strings.HasPrefix(word, "-I") || strings.HasPrefix(word, "-L")) {
			return nil, fmt.Errorf("%s %s may name a file, which the build cache could not follow: use Sources and IncludeDirs", option, word)
		}
	}
	return words, nil
}

// definedSymbols lists what the objects offer to others.
func definedSymbols(objects []string) (names []string, err error) {
	for _, path := range objects {
		f, err := elf.Open(path)
		if err != nil {
			return nil, err
		}
		symbols, err := f.Symbols()
		if _ = f.Close(); err != nil && !errors.Is(err, elf.ErrNoSymbols) {
			return nil, err
		}
		for _, s := range symbols {
			if s.Section != elf.SHN_UNDEF && elf.ST_BIND(s.Info) != elf.STB_LOCAL {
				names = append(names, s.Name)
			}
		}
	}
	return names, nil
}
