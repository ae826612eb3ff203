// Package scaffold starts a test bench for a user's RTL, for "toroid init".
package scaffold

import (
	"context"
	_ "embed" // the template
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"github.com/toroid-hdl/toroid/internal/project/bindgen"
	"github.com/toroid-hdl/toroid/vpi"
)

//go:embed spec.go.tmpl
var specText string

var specTemplate = template.Must(template.New("spec").Parse(specText))

// Request says what to start a test bench for.
type Request struct {
	Design    vpi.Design
	Simulator vpi.Simulator // the only one to use; empty for each that can build the design
	BindFlags []string      // the flags that give "toroid bind" the same design
	Framework string        // a Toroid checkout; empty to look for one
}

// Init writes a Go module in the current folder, and tells the user of it on w.
func Init(ctx context.Context, r Request, w io.Writer) error {
	top := r.Design.Top
	pkg := bindgen.Stem(top) + "_tb"
	sub, err := packageFolder(pkg)
	if err != nil {
		return err
	}
	bindingsPath, specPath := filepath.Join(sub, bindgen.FileName(top, pkg)), filepath.Join(sub, specFileName(top))
	if err := refuseExisting("go.mod", "go.sum", bindingsPath, specPath); err != nil {
		return err
	}
	framework, err := findFramework(r.Framework)
	if err != nil {
		return err
	}
	files, err := framework.moduleFiles(pkg)
	if err != nil {
		return err
	}

	fmt.Fprintf(w, "building and simulating %s\n", top)
	module, err := bindgen.Read(ctx, r.Simulator, r.Design)
	if err != nil {
		return err
	}
	first, err := record(ctx, r, module)
	if err != nil {
		return err
	}

	bind, seen := slices.Concat([]string{"go", "tool", "toroid", "bind"}, r.BindFlags), r.Design
	if r.Simulator != "" {
		bind = append(bind, "--sim", string(r.Simulator))
	}
	if sub != "." {
		bind, seen.Dir = append(bind, "--dir", ".."), ".."
	}
	if slices.ContainsFunc(seen.Sources, func(name string) bool { return strings.HasPrefix(name, "-") }) {
		bind = append(bind, "--")
	}
	bindings, err := bindgen.Generate(pkg, seen, module)
	if err != nil {
		return err
	}
	spec, err := bindgen.Render(specTemplate, map[string]any{
		"Package": pkg, "Top": top, "Type": bindgen.TypeName(top), "Generate": generateLine(append(bind, seen.Sources...)),
		"Body": first.code(), "Checks": first.checks(), "Only": first.only(),
	})
	if err != nil {
		return err
	}
	files = append(files, file{bindingsPath, bindings}, file{specPath, spec})
	if refuseExisting(".gitignore") == nil {
		files = append(files, file{".gitignore", []byte("# Toroid's reports and waves\n/out/\n")})
	} else if theirs, _ := os.ReadFile(".gitignore"); !ignoresReports.Match(theirs) {
		first.notes = append(first.notes, "your .gitignore is left as it is: add /out/ to it, for the reports")
	}
	if err := createAll(sub, files); err != nil {
		return err
	}

	for _, f := range files {
		fmt.Fprintln(w, "wrote", f.path)
	}
	for _, note := range first.notes {
		fmt.Fprintln(w, "note:", note)
	}
	if strings.Contains(string(bindings), "Typed(s ") {
		fmt.Fprintf(w, "note: Bind%sTyped gives the ports with their fields, enums and elements\n", bindgen.TypeName(top))
	}
	fmt.Fprintln(w, "next: go test ./...    or, with reports: toroid regress ./...")
	return nil
}

var ignoresReports = regexp.MustCompile(`(?m)^/?out(/\**)?\s*$`)

// goClaims matches the files that the Go tool takes for part of a package. It reads .f as Fortran.
var goClaims = regexp.MustCompile(`^[^._].*\.(go|c|cc|cpp|cxx|m|f|F|for|f90|s|S|sx|swig|swigcxx|syso)$`)

// packageFolder returns where the Go package goes: here, unless the files here would break it.
func packageFolder(pkg string) (string, error) {
	entries, err := os.ReadDir(".")
	if slices.ContainsFunc(entries, func(e os.DirEntry) bool { return goClaims.MatchString(e.Name()) }) {
		return pkg, refuseExisting("go.mod", pkg)
	}
	return ".", err
}

var plainWord = regexp.MustCompile(`^[\w./=+-]+$`)

// generateLine quotes a command for a go:generate directive, which has rules of its own.
func generateLine(words []string) string {
	quoted := slices.Clone(words)
	for i, word := range words {
		if !plainWord.MatchString(word) {
			quoted[i] = strconv.Quote(strings.ReplaceAll(word, "$", "${DOLLAR}"))
		}
	}
	return strings.Join(quoted, " ")
}
