package ci

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// This file finds which files a suite's Go code can open as it runs. Code reaches a file only through
// another package, so it is enough to know every name that it takes from the packages that are not read here.

// trust says which of a package's names open no file of the user's: those in only, or if that is nil all but those in except.
type trust struct{ only, except []string }

func (t trust) covers(name string) bool {
	return (t.only == nil || slices.Contains(t.only, name)) && !slices.Contains(t.except, name)
}

// trusted is by import path. One that ends in a slash stands for a package and all below it.
// Any other package of the standard library is not trusted at all, and the rest are read.
var trusted = func() map[string]trust {
	table := map[string]trust{
		"os": {only: strings.Fields("Args Exit Getenv LookupEnv Environ ExpandEnv Getpid Stdout Stderr File FileMode ErrNotExist ErrExist")},
		"path/filepath": {only: strings.Fields(
			"Abs Base Clean Dir Ext FromSlash IsAbs Join Match Rel Separator Split ToSlash")},
		"crypto/tls":  {only: []string{}},
		"crypto/x509": {only: []string{}},

		"github.com/onsi/gomega": {except: []string{"BeADirectory", "BeAnExistingFile", "BeARegularFile"}},
		framework + "/coverage":  {except: []string{"Read"}},
		framework + "/tb":        {except: []string{"Run"}}, // its design is not in the survey
		framework + "/vpi":       {except: []string{"Build"}},

		framework + "/program/host":              {except: []string{"MapFiles", "Run", "Simulate"}},
		framework + "/internal/protocol/budgets": {except: []string{"Read", "Update"}},
	}
	for _, name := range strings.Fields(`bufio bytes cmp compress/ container/ context crypto/ embed encoding/ errors flag fmt hash/ image/
		io io/fs iter log log/slog maps math/ path reflect regexp/ runtime runtime/debug slices sort strconv strings sync/
		testing testing/fstest testing/quick text/scanner text/tabwriter time unicode/ unique
		github.com/google/go-cmp/ github.com/leanovate/gopter/ github.com/onsi/ginkgo/v2 github.com/onsi/ginkgo/v2/dsl/
		github.com/onsi/gomega/format github.com/onsi/gomega/gcustom github.com/onsi/gomega/gstruct github.com/onsi/gomega/types`) {
		table[name] = trust{}
	}
	for _, name := range []string{"tb/spec", "tb/tbtest", "internal/worker/harness", "internal/protocol/settings", "internal/protocol/wire"} {
		table[framework+"/"+name] = trust{}
	}
	return table
}()

var (
	// openers read the file or folder that their one argument names.
	openers = []string{"os.Open", "os.ReadFile", "os.ReadDir", "os.DirFS", "os.Stat"}
	// untrustedMethods are those of trusted packages' types that open files, or change where a name leads.
	untrustedMethods = []string{"Chdir", "Elaborate", "Files", "Lint"}
	// builtinUses are how the built-in suites reach RTL outside a spec's design. Each is given only files of that design.
	builtinUses = map[string][]string{
		builtinSuites + "/internal/bench": {"os.DirFS", framework + "/vpi.Build"},
	}
)

func trustIn(importPath string) (trust, bool) {
	t, found := trusted[importPath]
	for name := importPath; !found && name != "."; name = filepath.Dir(name) {
		t, found = trusted[name+"/"]
	}
	return t, found
}

// reads is what some Go code opens as it runs.
type reads struct {
	names   []string // as the code gives them
	unknown string   // how it may open others, or empty
}

// readsOf returns what a suite's own code opens, with that of the packages which it imports.
func (g *gate) readsOf(inv *inventory, suite string) (all reads) {
	todo := inv.packages[suite+".test"].Imports
	if g.policy.Suites.Builtin { // their test files are not linked
		todo = []string{suite}
	}
	todo = slices.DeleteFunc(slices.Clone(todo), func(name string) bool { return inv.packages[name].Standard })
	for done := map[string]bool{}; len(todo) > 0 && all.unknown == ""; todo = todo[1:] {
		p := inv.packages[todo[0]]
		importPath, _, _ := strings.Cut(p.ImportPath, " ") // a test's variant has the test's name after it
		if _, isTrusted := trustIn(importPath); isTrusted || p.Standard || done[todo[0]] {
			continue
		}
		done[todo[0]], todo = true, append(todo, p.Imports...)
		if _, known := inv.reads[p.ImportPath]; !known {
			inv.reads[p.ImportPath] = g.readPackage(inv, p)
		}
		all = reads{append(all.names, inv.reads[p.ImportPath].names...), inv.reads[p.ImportPath].unknown}
	}
	return all
}

func (g *gate) readPackage(inv *inventory, p goPackage) (r reads) {
	if foreign := slices.Concat(p.CgoFiles, p.SFiles, p.SysoFiles, p.SwigFiles, p.SwigCXXFiles); len(foreign) > 0 {
		return reads{unknown: relative(g.dir, filepath.Join(p.Dir, foreign[0])) + " has code that is not Go"}
	}
	for _, name := range p.GoFiles {
		positions := token.NewFileSet()
		file, err := parser.ParseFile(positions, filepath.Join(p.Dir, name), nil, parser.SkipObjectResolution)
		if err != nil {
			return reads{unknown: err.Error()}
		}
		names, use, at := findReads(file, p, inv.packages, func(use string) bool {
			return g.policy.Suites.Builtin && slices.Contains(builtinUses[p.ImportPath], use)
		})
		if use != "" {
			return reads{unknown: fmt.Sprintf("%s:%d uses %s, which may open any file",
				relative(g.dir, filepath.Join(p.Dir, name)), positions.PositionFor(at, false).Line, strings.TrimPrefix(use, framework+"/"))}
		}
		r.names = append(r.names, names...)
	}
	return r
}

// findReads returns the literal names that a file opens, or else its first use of something that may open any.
func findReads(file *ast.File, p goPackage, packages map[string]goPackage, exempt func(use string) bool) (names []string, use string, at token.Pos) {
	imports := map[string][]string{} // the trusted ones, by their names in this file
	for _, spec := range file.Imports {
		importPath, _ := strconv.Unquote(spec.Path.Value) // it has been parsed
		imported := packages[importPath]
		if variant, mapped := p.ImportMap[importPath]; mapped {
			imported = packages[variant]
		}
		name := imported.Name
		if spec.Name != nil {
			name = spec.Name.Name
		}
		switch t, isTrusted := trustIn(importPath); {
		case name == "", !isTrusted && imported.Standard, name == "." && t.only != nil:
			return nil, importPath, spec.Pos()
		case isTrusted:
			imports[name] = append(imports[name], importPath)
		}
	}
	check := func(qualifier string, name *ast.Ident) {
		for _, importPath := range imports[qualifier] {
			if t, _ := trustIn(importPath); use == "" && !t.covers(name.Name) && !exempt(importPath+"."+name.Name) {
				use, at = importPath+"."+name.Name, name.Pos()
			}
		}
	}
	ast.Inspect(file, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Ident:
			check(".", n)
		case *ast.SelectorExpr:
			if qualifier, ok := n.X.(*ast.Ident); ok {
				check(qualifier.Name, n.Sel)
			}
		case *ast.CallExpr:
			called, ok := n.Fun.(*ast.SelectorExpr)
			if ok && use == "" && slices.Contains(untrustedMethods, called.Sel.Name) {
				use, at = called.Sel.Name, called.Sel.Pos()
			}
			if name, ok := literalOpened(n, imports); ok {
				names = append(names, name)
				return false
			}
		}
		return use == ""
	})
	return names, use, at
}

// literalOpened returns the argument of a call such as os.ReadFile("vectors.hex").
func literalOpened(call *ast.CallExpr, imports map[string][]string) (string, bool) {
	called, ok := call.Fun.(*ast.SelectorExpr)
	if !ok || len(call.Args) != 1 {
		return "", false
	}
	qualifier, isName := called.X.(*ast.Ident)
	literal, isLiteral := call.Args[0].(*ast.BasicLit)
	if !isName || !isLiteral || len(imports[qualifier.Name]) != 1 || !slices.Contains(openers, imports[qualifier.Name][0]+"."+called.Sel.Name) {
		return "", false
	}
	name, err := strconv.Unquote(literal.Value)
	return name, err == nil
}
