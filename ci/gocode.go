package ci

import (
	"context"
	"encoding/json"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/savedcase"
)

const (
	framework     = "github.com/toroid-hdl/toroid"
	builtinSuites = framework + "/regress"
)

// goPackage is what "go list -test" says of a package, or of a test binary.
type goPackage struct {
	ImportPath, Name, Dir string
	Standard              bool
	Module                *goModule
	ImportMap             map[string]string
	Imports, Deps         []string

	GoFiles, CgoFiles, SFiles, SysoFiles, SwigFiles, SwigCXXFiles []string
	EmbedPatterns, TestEmbedPatterns, XTestEmbedPatterns          []string
}

type goModule struct {
	Path, Version, Dir, GoMod string
	Replace                   *goModule
}

// pinned reports whether the module is in Go's cache, where go.sum vouches for it. A vendored one has no folder.
func (m *goModule) pinned() bool {
	return m != nil && m.Dir != "" && m.Version != "" && (m.Replace == nil || m.Replace.Version != "")
}

// listPackages returns the suites' packages, their test binaries and all that those link, by import path.
func (g *gate) listPackages(ctx context.Context) (map[string]goPackage, error) {
	patterns := g.policy.Suites.Packages
	if g.policy.Suites.Builtin {
		patterns = []string{builtinSuites + "/..."}
	}
	const fields = "ImportPath,Name,Dir,Standard,Module,ImportMap,Imports,Deps," +
		"GoFiles,CgoFiles,SFiles,SysoFiles,SwigFiles,SwigCXXFiles,EmbedPatterns,TestEmbedPatterns,XTestEmbedPatterns"
	listing, err := output(ctx, g.dir, append([]string{"go", "list", "-test", "-deps", "-json=" + fields, "--"}, patterns...)...)
	if err != nil {
		return nil, fmt.Errorf("listing packages: %w", err)
	}
	packages := map[string]goPackage{}
	for decoder := json.NewDecoder(strings.NewReader(listing)); decoder.More(); {
		var p goPackage
		if err := decoder.Decode(&p); err != nil {
			return nil, fmt.Errorf("listing packages: %w", err)
		}
		packages[p.ImportPath] = p
	}
	return packages, nil
}

// goSource accepts the files that the Go tool may take for part of a package, whatever their build constraints say.
var goSource = endingIn(".go", ".c", ".cc", ".cpp", ".cxx", ".h", ".hh", ".hpp", ".hxx", ".m", ".f", ".F", ".for", ".f90",
	".s", ".S", ".sx", ".swig", ".swigcxx", ".syso")

// compareSuite returns the differences in all that a suite's test binary is made from, and in its saved cases.
func (g *gate) compareSuite(base *snapshot, inv *inventory, suite string) []difference {
	own := inv.packages[suite]
	all := base.compareFolder(filepath.Join(own.Dir, savedcase.Dir), func(name string) bool { return !strings.HasPrefix(name, ".") })
	for dir := g.dir; base.holds(dir) && dir != "/"; dir = filepath.Dir(dir) {
		for _, name := range []string{"go.work", "go.work.sum", "vendor/modules.txt"} {
			all = append(all, base.compareFile(filepath.Join(dir, name))...)
		}
	}
	for _, name := range append([]string{suite}, inv.packages[suite+".test"].Deps...) {
		p := inv.packages[name]
		isTool := p.Module != nil && p.Module.Path == framework && !base.holds(realPath(p.Dir)) // as the simulators are
		if p.Standard || p.Module.pinned() || isTool {
			continue
		}
		if p.Module != nil && p.Module.Dir != "" {
			all = slices.Concat(all, base.compareFile(p.Module.GoMod), base.compareFile(filepath.Join(p.Module.Dir, "go.sum")))
		}
		all = append(all, base.compareFolder(p.Dir, func(name string) bool {
			return goSource(name) && (p.Dir == own.Dir || !strings.HasSuffix(name, "_test.go"))
		})...)
		patterns := p.EmbedPatterns
		if p.Dir == own.Dir {
			patterns = slices.Concat(patterns, p.TestEmbedPatterns, p.XTestEmbedPatterns)
		}
		for _, pattern := range patterns {
			// The built-in suites take their RTL from the work tree, and their designs say which.
			if !g.policy.Suites.Builtin || p.ImportPath != framework+"/rtl" || path.Ext(pattern) != ".sv" {
				all = append(all, compareEmbedded(base, p.Dir, strings.TrimPrefix(pattern, "all:"))...)
			}
		}
	}
	return all
}

// compareEmbedded compares what a pattern of go:embed matches, on either side.
func compareEmbedded(base *snapshot, dir, pattern string) []difference {
	steps := strings.Split(pattern, "/")
	return base.compareFolder(dir, func(name string) bool {
		parts := strings.Split(name, "/")
		if len(parts) > len(steps) {
			return true
		}
		matches, _ := path.Match(steps[len(parts)-1], parts[len(parts)-1]) // the Go tool has checked the pattern
		leadsOn := kindOnDisk(filepath.Join(dir, name)) == folder || base.objects[filepath.Join(realPath(dir), name)].kind == folder
		return matches && (len(parts) == len(steps) || leadsOn)
	})
}
