package scaffold

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"golang.org/x/mod/modfile"
)

const frameworkPath = "github.com/toroid-hdl/toroid"

// framework is a checkout of Toroid, which a new module imports through a replace directive.
type framework struct {
	dir string
	mod *modfile.File
}

// findFramework opens the checkout in dir. With no dir, it looks where this
// program was compiled and then above the executable.
func findFramework(dir string) (*framework, error) {
	if dir != "" {
		f, err := openFramework(dir)
		if err != nil {
			return nil, fmt.Errorf("--replace: %s is not a Toroid checkout: %w", dir, err)
		}
		return f, nil
	}
	_, source, _, _ := runtime.Caller(0)
	executable, _ := os.Executable()
	return frameworkAbove(source, executable)
}

// frameworkAbove opens the first checkout that holds one of the files.
func frameworkAbove(files ...string) (*framework, error) {
	for _, path := range files {
		for ; filepath.IsAbs(path) && path != filepath.Dir(path); path = filepath.Dir(path) {
			if f, err := openFramework(filepath.Dir(path)); err == nil {
				return f, nil
			}
		}
	}
	return nil, errors.New("the Toroid checkout that this command was built from is not here: " +
		"clone Toroid, and pass --replace with the clone's folder, the one that holds go.mod")
}

func openFramework(dir string) (*framework, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	path := filepath.Join(dir, "go.mod")
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	mod, err := modfile.Parse(path, data, nil)
	if err != nil {
		return nil, err
	}
	if mod.Module == nil || mod.Module.Mod.Path != frameworkPath || mod.Go == nil {
		return nil, fmt.Errorf("its go.mod is not that of %s", frameworkPath)
	}
	return &framework{dir, mod}, nil
}

// moduleFiles returns the go.mod and go.sum of a new module. They pin what the
// framework pins, so the module builds as it stands, from the same module cache.
func (f *framework) moduleFiles(name string) ([]file, error) {
	mod := &modfile.File{}
	if err := errors.Join(mod.AddModuleStmt(name), mod.AddGoStmt(f.mod.Go.Version)); err != nil {
		return nil, err
	}
	direct := map[string]bool{"github.com/onsi/ginkgo/v2": true, "github.com/onsi/gomega": true}
	mod.AddNewRequire(frameworkPath, "v0.0.0", false)
	for _, r := range f.mod.Require {
		mod.AddNewRequire(r.Mod.Path, r.Mod.Version, !direct[r.Mod.Path])
	}
	if err := errors.Join(mod.AddReplace(frameworkPath, "", f.dir, ""), mod.AddTool(frameworkPath+"/cmd/toroid")); err != nil {
		return nil, err
	}
	mod.SortBlocks()
	text, err := mod.Format()
	if err != nil {
		return nil, err
	}
	sums, err := os.ReadFile(filepath.Join(f.dir, "go.sum"))
	return []file{{"go.mod", text}, {"go.sum", sums}}, err
}
