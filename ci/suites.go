package ci

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/internal/sim/source"
)

// inventory is what the work tree's suites simulate.
type inventory struct {
	uses  []wire.Use          // the merge tier's specs
	units []string            // sorted
	users map[string][]string // the units that each design file bears on, by its real path
	// realPaths has the files that specs call by one name. Only a name in an fs.FS can have several.
	realPaths map[string][]string

	// These are by import path.
	suites   map[string][]string // the units of each package whose specs simulate something
	packages map[string]goPackage
	reads    map[string]reads // of the packages that have been read
}

// useWorkTree points the runner at the suites and the RTL in the work tree. The
// running binary's own may be older.
func (g *gate) useWorkTree(ctx context.Context) error {
	if !g.policy.Suites.Builtin {
		executable, err := os.Executable()
		g.runner.Packages, g.runner.Program = g.policy.Suites.Packages, runner.Program(executable)
		return err
	}
	binary := filepath.Join(g.scratch, "toroid")
	g.runner.Builtin, g.runner.Program = []string{binary, "__worker"}, []string{"go", "run", "./cmd/toroid"}
	g.runner.Settings.RTL = filepath.Join(g.dir, "rtl")
	if _, err := output(ctx, g.dir, "go", "build", "-buildvcs=false", "-ldflags=-w", "-o", binary, "./cmd/toroid"); err != nil {
		return fmt.Errorf("compiling the suites: %w", err)
	}
	return nil
}

// takeInventory compiles and surveys the suites.
func (g *gate) takeInventory(ctx context.Context) (*inventory, error) {
	var (
		uses               []wire.Use
		packages           map[string]goPackage
		surveyErr, listErr error
		both               sync.WaitGroup
	)
	both.Go(func() {
		if surveyErr = g.useWorkTree(ctx); surveyErr == nil {
			uses, surveyErr = runner.Survey(ctx, g.runner)
		}
		if surveyErr == nil && len(uses) == 0 {
			surveyErr = errors.New("the suites have no spec of the merge tier that simulates: check suites.packages in the policy")
		}
	})
	both.Go(func() { packages, listErr = g.listPackages(ctx) })
	both.Wait()
	if err := cmp.Or(surveyErr, listErr); err != nil {
		return nil, err
	}
	inv := &inventory{
		uses: uses, users: map[string][]string{}, realPaths: map[string][]string{},
		suites: map[string][]string{}, packages: packages, reads: map[string]reads{},
	}
	located := map[[2]string]string{} // hundreds of specs share each file
	for _, use := range uses {
		unit, pkg := use.Spec.Unit, use.Spec.Package
		if g.policy.Suites.Builtin {
			pkg = path.Join(builtinSuites, unit)
		}
		if packages[pkg].Dir == "" {
			return nil, fmt.Errorf("the Go tool lists no package %s, for the unit %s", pkg, unit)
		}
		inv.suites[pkg], inv.units = insert(inv.suites[pkg], unit), insert(inv.units, unit)
		for _, file := range use.Files {
			if use.Inputs != nil && slices.Contains(use.Inputs.Bystanders, file.Path) {
				continue
			}
			key := [2]string{file.Path, pkg}
			if located[key] == "" {
				located[key] = g.locate(file.Path, packages[pkg].Dir)
			}
			name := located[key]
			inv.users[name], inv.realPaths[file.Path] = insert(inv.users[name], unit), insert(inv.realPaths[file.Path], name)
		}
	}
	for pkg := range packages {
		if name, isTest := strings.CutSuffix(pkg, ".test"); g.policy.Suites.Builtin && isTest && path.Dir(name) == builtinSuites && inv.suites[name] == nil {
			return nil, fmt.Errorf("%s has no spec of the unit %s, or regress/regress.go does not import it", name, path.Base(name))
		}
	}
	return inv, nil
}

// usersOf returns the units that use a file, given by the specs' name for it.
func (inv *inventory) usersOf(name string) (units []string) {
	for _, path := range inv.realPaths[name] {
		units = insert(units, inv.users[path]...)
	}
	return units
}

// realPath is where a file is, given by the specs' name for it.
func (inv *inventory) realPath(name string) string {
	if paths := inv.realPaths[name]; len(paths) == 1 {
		return paths[0]
	}
	return name
}

// owners returns the units that go by a name, or that have a module of that name.
func (inv *inventory) owners() map[string][]string {
	owners, declared := map[string][]string{}, map[string]map[string]string{}
	for _, use := range inv.uses {
		unit := use.Spec.Unit
		owners[unit] = insert(owners[unit], unit)
		for _, file := range use.Files {
			if !slices.Contains(inv.usersOf(file.Path), unit) {
				continue
			}
			if declared[file.Text] == nil {
				declared[file.Text] = source.Declared(file.Text)
			}
			for name, kind := range declared[file.Text] {
				if kind != "package" {
					owners[name] = insert(owners[name], unit)
				}
			}
		}
	}
	return owners
}

// locate returns the real path of a design's file. A name in an fs.FS is looked
// for in its suite's folder, and then at the end of each changed file's path.
func (g *gate) locate(name, suiteDir string) string {
	if filepath.IsAbs(name) {
		return realPath(name)
	}
	beside := filepath.Join(suiteDir, name)
	if _, err := os.Stat(beside); err != nil {
		for _, c := range g.changes {
			if strings.HasSuffix("/"+c.path, "/"+name) {
				return realPath(filepath.Join(g.repository.root, c.path))
			}
		}
	}
	return realPath(beside)
}

// storedName is what a baseline calls a design's file: its path from the project's folder, or its name in an fs.FS.
func (g *gate) storedName(name, suiteDir string) string {
	path := from(suiteDir, name)
	if _, err := os.Stat(path); err != nil {
		return name
	}
	return relative(g.dir, realPath(path))
}

// insert adds names to a sorted set.
func insert(set []string, names ...string) []string {
	for _, name := range names {
		if i, found := slices.BinarySearch(set, name); !found {
			set = slices.Insert(set, i, name)
		}
	}
	return set
}
