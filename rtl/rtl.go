// Package rtl embeds the processor's SystemVerilog, and finds the files that
// one module needs. docs/hardware.md describes the modules.
package rtl

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
)

//go:embed */*.sv equivalent-mutants.toml
var embedded embed.FS

// FS is the built-in tree, with paths such as "arith/modred.sv".
var FS fs.FS = embedded

// Sources returns the paths in tree of the files that the module top needs,
// packages first and each file after those it uses. The tree is [FS], or any
// folder of .sv and .v files in which each module or package is named after
// its file or declared in just one.
//
// Sources scans identifiers and does not parse, so a file with a syntax error
// is still listed, for the simulator to report. It does not follow `include.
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
	identifiers []string // the unqualified ones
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
		f := scanFile(name, string(text))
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

// token matches a comment, a string, a qualified name or, in its group, a plain identifier.
var token = regexp.MustCompile(`//[^\n]*|(?s:/\*.*?\*/)|"(?:\\.|[^"\\\n])*"|(?:::|\.)\w+|([A-Za-z_][\w$]*)`)

// scanned holds the latest *file of each path. A suite asks for dozens of tops each time that it starts.
var scanned sync.Map

func scanFile(name, text string) *file {
	if f, ok := scanned.Load(name); ok && f.(*file).text == text {
		return f.(*file)
	}
	f := &file{path: name, text: text, names: []string{strings.TrimSuffix(path.Base(name), path.Ext(name))}}
	previous := ""
	for _, match := range token.FindAllStringSubmatch(text, -1) {
		word := match[1]
		if word == "" || word == "automatic" || word == "static" {
			continue
		}
		if (previous == "module" || previous == "package") && !slices.Contains(f.names, word) {
			f.names = append(f.names, word)
		}
		f.identifiers = append(f.identifiers, word)
		previous = word
	}
	f.isPackage = slices.Contains(f.identifiers, "package") && !slices.Contains(f.identifiers, "module")
	scanned.Store(name, f)
	return f
}
