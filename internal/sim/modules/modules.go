// Package modules finds the files that a module needs, in a folder of RTL that has no file list.
//
// It reads through an [fs.FS] alone. The built-in suites link it, and the gate runs every suite whose code may open any file.
package modules

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
	"github.com/toroid-hdl/toroid/internal/sys/textfile"
)

// Sources returns the paths in tree of the files that the module top needs, packages first and each file after those
// it uses. Each module or package must be named after its .sv or .v file, or be declared in just one.
func Sources(tree fs.FS, top string) ([]string, error) {
	owners, err := scanTree(tree)
	if err != nil {
		return nil, err
	}
	if len(owners[top]) == 0 {
		return nil, fmt.Errorf("the RTL tree has no module %q: expected a file %s.sv", top, top)
	}

	var packages, modules []string
	visited := map[*file]bool{}
	var visit func(name string) error
	visit = func(name string) error {
		files := owners[name]
		if len(files) > 1 {
			return fmt.Errorf("the RTL tree defines %q twice: in %s and %s", name, files[0].path, files[1].path)
		}
		f := files[0]
		if visited[f] {
			return nil
		}
		visited[f] = true
		for _, used := range f.identifiers {
			// A package instantiates nothing, but its functions may be named as modules are.
			if others := owners[used]; len(others) > 0 && (others[0].isPackage || !f.isPackage) {
				if err := visit(used); err != nil {
					return err
				}
			}
		}
		if f.isPackage {
			packages = append(packages, f.path)
		} else {
			modules = append(modules, f.path)
		}
		return nil
	}
	if err := visit(top); err != nil {
		return nil, err
	}
	return append(packages, modules...), nil
}

// A file is what scanning shows of one source file.
type file struct {
	path, text  string
	names       []string // its own, and those that it declares
	identifiers []string // the unqualified ones, each once
	isPackage   bool     // it declares a package and no module
}

// scanTree maps the name of each module and package to the files that define it.
func scanTree(tree fs.FS) (map[string][]*file, error) {
	owners := map[string][]*file{}
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if name != "." && strings.HasPrefix(entry.Name(), ".") { // version control, editors' locks
			if entry.IsDir() {
				return fs.SkipDir
			}
			return nil
		}
		if ext := path.Ext(name); entry.IsDir() || (ext != ".sv" && ext != ".v") {
			return nil
		}
		text, err := fs.ReadFile(tree, name)
		if err != nil {
			return err
		}
		f := scanFile(name, textfile.Decode(text))
		for _, defined := range f.names {
			owners[defined] = append(owners[defined], f)
		}
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("cannot read the RTL tree: %w", err)
	}
	if len(owners) == 0 {
		return nil, errors.New("the RTL tree has no .sv or .v files")
	}
	return owners, nil
}

// scanned holds the latest *file of each path. A suite asks for dozens of tops each time that it starts.
var scanned sync.Map

func scanFile(name string, data []byte) *file {
	if f, ok := scanned.Load(name); ok && f.(*file).text == string(data) {
		return f.(*file)
	}
	f := &file{path: name, text: string(data), names: []string{strings.TrimSuffix(path.Base(name), path.Ext(name))}}
	previous, seen := "", map[string]bool{}
	var hasPackage, hasModule bool
	for t := range lexer.Code(f.text) {
		if t.Text == "automatic" || t.Text == "static" {
			continue
		}
		if word := t.Name(); word != "" && previous != "." && previous != "::" {
			if (previous == "module" || previous == "package") && !slices.Contains(f.names, word) {
				f.names = append(f.names, word)
			}
			if !seen[word] {
				f.identifiers, seen[word] = append(f.identifiers, word), true
			}
		}
		hasPackage, hasModule, previous = hasPackage || t.Text == "package", hasModule || t.Text == "module", t.Text
	}
	f.isPackage = hasPackage && !hasModule
	scanned.Store(name, f)
	return f
}
