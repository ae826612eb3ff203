package ci

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/runner"
	"github.com/toroid-hdl/toroid/internal/wire"
)

// suite is a Go package whose specs simulate something.
type suite struct {
	dir     string
	units   []string
	imports []string // the folders of all the packages that its tests link
}

// inventory is what the work tree's suites simulate.
type inventory struct {
	uses   []wire.Use          // the merge tier's specs
	units  []string            // sorted
	users  map[string][]string // the units that each design file bears on, by its real path
	suites []suite
	// realPaths has the files that specs call by one name. Only a name in an fs.FS can have several.
	realPaths map[string][]string
	dirs      map[string]string // the suites' folders, by import path
}

// goPackage is what "go list -test" says of a package, or of a test binary.
type goPackage struct {
	ImportPath, Dir string
	Deps            []string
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

// takeInventory surveys the suites.
func (g *gate) takeInventory(ctx context.Context) (*inventory, error) {
	uses, err := runner.Survey(ctx, g.runner)
	if err != nil {
		return nil, err
	}
	if len(uses) == 0 {
		return nil, errors.New("the suites have no spec of the merge tier that simulates: check suites.packages in the policy")
	}
	packages, err := g.listPackages(ctx)
	if err != nil {
		return nil, err
	}
	inv := &inventory{uses: uses, users: map[string][]string{}, dirs: map[string]string{}, realPaths: map[string][]string{}}
	units := map[string][]string{} // by import path
	for _, use := range uses {
		unit, pkg := use.Spec.Unit, use.Spec.Package
		if g.policy.Suites.Builtin {
			pkg = path.Join(builtinSuites, unit)
		}
		units[pkg], inv.units = insert(units[pkg], unit), insert(inv.units, unit)
		inv.dirs[pkg] = packages[pkg].Dir
		for _, file := range use.Files {
			name := g.locate(file.Path, packages[pkg].Dir)
			inv.users[name], inv.realPaths[file.Path] = insert(inv.users[name], unit), insert(inv.realPaths[file.Path], name)
		}
	}
	for _, pkg := range slices.Sorted(maps.Keys(units)) {
		s := suite{dir: packages[pkg].Dir, units: units[pkg]}
		for _, dependency := range packages[pkg+".test"].Deps {
			s.imports = append(s.imports, packages[dependency].Dir)
		}
		inv.suites = append(inv.suites, s)
	}
	for pkg := range packages {
		if name, isTest := strings.CutSuffix(pkg, ".test"); g.policy.Suites.Builtin && isTest && path.Dir(name) == builtinSuites && units[name] == nil {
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

const builtinSuites = "github.com/toroid-hdl/toroid/regress"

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

// listPackages returns the suites' packages, their test binaries and all that those link, by import path.
func (g *gate) listPackages(ctx context.Context) (map[string]goPackage, error) {
	patterns := g.policy.Suites.Packages
	if g.policy.Suites.Builtin {
		patterns = []string{builtinSuites + "/..."}
	}
	listing, err := output(ctx, g.dir, append([]string{"go", "list", "-test", "-deps", "-json=ImportPath,Dir,Deps", "--"}, patterns...)...)
	if err != nil {
		return nil, fmt.Errorf("listing packages: %w", err)
	}
	packages := map[string]goPackage{}
	for decoder := json.NewDecoder(strings.NewReader(listing)); decoder.More(); {
		var p goPackage
		if err := decoder.Decode(&p); err != nil {
			return nil, fmt.Errorf("listing packages: %w", err)
		}
		p.Dir = realPath(p.Dir)
		packages[p.ImportPath] = p
	}
	return packages, nil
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
