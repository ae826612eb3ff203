package bindgen

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/build"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/google/renameio/v2"

	"github.com/toroid-hdl/toroid/vpi"
)

// Request says what to bind, and where the result goes. Only Design is required.
type Request struct {
	Design    vpi.Design
	Simulator vpi.Simulator
	Output    string
	Package   string
	// Notes hears why the bindings have no types, if so.
	Notes io.Writer
}

// FileName is the default name of the bindings of a module.
func FileName(top, pkg string) string {
	if strings.HasSuffix(pkg, "_test") {
		return Stem(top) + "_ports_test.go"
	}
	return Stem(top) + "_ports.go"
}

// Write generates the bindings and puts them in their file, which it replaces
// only if that was generated too.
func Write(ctx context.Context, r Request) error {
	dir := filepath.Dir(r.Output)
	pkg := cmp.Or(r.Package, packageIn(dir), Stem(r.Design.Top)+"_tb")
	path := cmp.Or(r.Output, FileName(r.Design.Top, pkg))
	if old, err := os.ReadFile(path); err == nil && !bytes.HasPrefix(old, []byte(header)) {
		return fmt.Errorf("%s was not written by toroid bind, so it is left alone: choose another --output", path)
	} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	// Tests run in their package's folder, so the design's paths must start from there.
	base, err := relative(dir, cmp.Or(r.Design.Dir, "."))
	if err != nil {
		return err
	}
	module, err := Read(ctx, r.Simulator, r.Design)
	if err != nil {
		return err
	}
	if module.Untyped != nil && r.Notes != nil {
		fmt.Fprintln(r.Notes, "note: the bindings have no types, because", module.Untyped)
	}
	if !filepath.IsAbs(r.Design.Dir) {
		r.Design.Dir = base
	}
	source, err := Generate(pkg, r.Design, module)
	if err != nil {
		return err
	}
	return renameio.WriteFile(path, source, 0o666)
}

// packageIn returns the name of the Go package in dir, or "" if there is none.
func packageIn(dir string) string {
	if name := os.Getenv("GOPACKAGE"); name != "" && dir == "." { // set by go generate
		return name
	}
	p, _ := build.ImportDir(dir, 0) // it finds the name even in a package that does not build
	return p.Name
}

// relative returns the way from one existing folder to another, or "" if they are the same.
func relative(from, to string) (string, error) {
	ends := []string{from, to}
	for i, dir := range ends {
		abs, err := filepath.Abs(dir)
		if err == nil {
			ends[i], err = filepath.EvalSymlinks(abs)
		}
		if err != nil {
			return "", err
		}
	}
	if ends[0] == ends[1] {
		return "", nil
	}
	return filepath.Rel(ends[0], ends[1])
}
