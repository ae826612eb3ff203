package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/txtar"
)

// goAPI is a module's packages, as the compiler sees them. Its baseline is a
// text archive with the declarations of each package, in Go.
type goAPI struct {
	compiled types.Importer
	own      map[string]bool // the import paths of the module's packages, but for commands
}

func isInternal(path string) bool { return strings.Contains(path+"/", "/internal/") }

func readGo(checkout string) (surface, error) {
	listing, err := output(checkout, "go", "list", "-buildvcs=false", "-export", "-deps", "-json=ImportPath,Name,Export,DepOnly", "./...")
	if err != nil {
		return nil, err
	}
	g, exports := goAPI{own: map[string]bool{}}, map[string]string{}
	for d := json.NewDecoder(bytes.NewReader(listing)); d.More(); {
		var p struct {
			ImportPath, Name, Export string
			DepOnly                  bool
		}
		if err := d.Decode(&p); err != nil {
			return nil, err
		}
		exports[p.ImportPath] = p.Export
		if !p.DepOnly && p.Name != "main" && p.Export != "" {
			g.own[p.ImportPath] = true
		}
	}
	g.compiled = importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		if exports[path] == "" {
			return nil, errors.New("the checkout no longer uses that package")
		}
		return os.Open(exports[path])
	})
	return g, nil
}

func (g goAPI) baseline() (string, error) {
	d := declarations{own: g.own, files: map[*types.Package]*file{}}
	for _, path := range slices.Sorted(maps.Keys(g.own)) {
		pkg, err := g.compiled.Import(path)
		if err != nil {
			return "", err
		}
		if !isInternal(path) {
			d.addExported(pkg)
		}
	}
	text := d.archive()
	// Read back, the text must give all of the API and nothing else.
	differences, err := g.changes(text, func(path string, c apidiff.Change) bool { return !c.Compatible || !isInternal(path) })
	if err == nil && len(differences) > 0 {
		err = errors.New(strings.Join(differences, "\n"))
	}
	if err != nil {
		return "", fmt.Errorf("cannot write the Go API down faithfully: %w", err)
	}
	return text, nil
}

func (g goAPI) breaks(baseline string) ([]string, error) {
	return g.changes(baseline, func(_ string, c apidiff.Change) bool { return !c.Compatible })
}

// changes returns those of the changes since a baseline that matter.
func (g goAPI) changes(baseline string, matters func(path string, c apidiff.Change) bool) (found []string, _ error) {
	old := &archived{others: g.compiled, sources: map[string][]byte{}, checked: map[string]*types.Package{}}
	for _, f := range txtar.Parse([]byte(g.followMoves(baseline))).Files {
		old.sources[f.Name] = f.Data
	}
	if len(old.sources) == 0 {
		return nil, errors.New("it holds no package")
	}
	for _, path := range slices.Sorted(maps.Keys(old.sources)) {
		if !g.own[path] {
			found = append(found, path+": removed")
			continue
		}
		was, err := old.Import(path)
		if err != nil {
			return nil, err
		}
		is, err := g.compiled.Import(path)
		if err != nil {
			return nil, err
		}
		for _, c := range apidiff.Changes(was, is).Changes {
			if matters(path, c) {
				found = append(found, path+": "+c.Message)
			}
		}
	}
	return found, nil
}

// followMoves gives each internal package of a baseline the path that it has now. No program
// can import it, so it may move, as long as no other internal package has its name.
func (g goAPI) followMoves(baseline string) string {
	for _, f := range txtar.Parse([]byte(baseline)).Files {
		namesakes := slices.DeleteFunc(slices.Collect(maps.Keys(g.own)), func(own string) bool {
			return !isInternal(own) || filepath.Base(own) != filepath.Base(f.Name)
		})
		if isInternal(f.Name) && len(namesakes) == 1 {
			to := namesakes[0]
			baseline = strings.NewReplacer("-- "+f.Name+" --", "-- "+to+" --", strconv.Quote(f.Name), strconv.Quote(to)).Replace(baseline)
		}
	}
	return baseline
}

// archived imports packages from a baseline, and those of other modules as they are today.
type archived struct {
	others  types.Importer
	sources map[string][]byte
	checked map[string]*types.Package
}

func (a *archived) Import(path string) (*types.Package, error) {
	if a.sources[path] == nil {
		return a.others.Import(path)
	}
	if a.checked[path] != nil {
		return a.checked[path], nil
	}
	positions := token.NewFileSet()
	syntax, err := parser.ParseFile(positions, path, a.sources[path], parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	pkg, err := (&types.Config{Importer: a, IgnoreFuncBodies: true}).Check(path, positions, []*ast.File{syntax}, nil)
	if err != nil {
		return nil, err
	}
	a.checked[path] = pkg
	return pkg, nil
}
