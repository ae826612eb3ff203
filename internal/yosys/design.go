package yosys

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/vpi"
)

// wrapper is the module that instantiates the top. Yosys's own way to set a
// parameter would lose its sign.
const wrapper = "toroid_wrapper"

// Elaborate reads a design and runs script on its hierarchy, whose top has the
// attribute "top". It returns Yosys's warnings.
//
// Files are read as SystemVerilog. If that fails, the .v files get a second try as Verilog.
func (w *Workspace) Elaborate(ctx context.Context, d vpi.Design, script string) ([]string, error) {
	sources, err := w.stage(d)
	if err != nil {
		return nil, err
	}
	run := func(plainVerilog bool) ([]string, error) {
		var text strings.Builder
		for _, name := range sources {
			language := "-sv"
			if plainVerilog && filepath.Ext(w.origins[name]) == ".v" {
				language = ""
			}
			fmt.Fprintf(&text, "read_verilog -defer %s %s\n", language, name)
		}
		fmt.Fprintf(&text, "hierarchy -check -top %s\nsetattr -mod -set top 1 %[1]s/top %%M\ndelete %[1]s\n", wrapper)
		return w.Run(ctx, text.String()+script)
	}
	warnings, err := run(false)
	refusal, refused := errors.AsType[*Refusal](err)
	switch {
	case !refused:
		return warnings, err
	case strings.Contains(refusal.Message, wrapper) && strings.Contains(refusal.Message, "is not part of the design"):
		return nil, fmt.Errorf("there is no module %s in %s", d.Top, strings.Join(d.Sources, ", "))
	case slices.ContainsFunc(d.Sources, func(name string) bool { return filepath.Ext(name) == ".v" }):
		if warnings, err := run(true); err == nil || ctx.Err() != nil {
			return warnings, err
		}
	}
	return nil, err
}

// stage copies the files that bear on the design's top, and returns the names to read, in order.
func (w *Workspace) stage(d vpi.Design) ([]string, error) {
	for _, name := range d.Sources {
		if slices.Contains([]string{".f", ".flist", ".vc"}, strings.ToLower(filepath.Ext(name))) {
			return nil, fmt.Errorf("%s: Yosys is given no file lists: name the sources themselves", name)
		}
	}
	files, err := d.Files() // It also checks the names of the top and of the macros.
	if err != nil {
		return nil, err
	}
	s := stager{w, d, map[string]string{}}
	for _, f := range files {
		s.staged[f.Path] = w.newName(s.display(f.Path))
	}
	for _, f := range files {
		if err := w.Write(s.staged[f.Path], s.redirect(f.Text, filepath.Dir(f.Path))); err != nil {
			return nil, err
		}
	}
	var defines strings.Builder
	for _, name := range slices.Sorted(maps.Keys(d.Defines)) {
		fmt.Fprintf(&defines, "`define %s %s\n", name, d.Defines[name])
	}
	instance, err := instantiate(d)
	if err != nil {
		return nil, err
	}
	first, last := w.newName("(the design's defines)"), w.newName("(the design's parameters)")
	sources := []string{first}
	for _, name := range d.Sources {
		if as, ok := s.staged[s.identity(name)]; ok && !slices.Contains(sources, as) && filepath.Ext(name) != ".vlt" {
			sources = append(sources, as)
		}
	}
	return append(sources, last), errors.Join(w.Write(first, s.redirect(defines.String(), ".")), w.Write(last, instance))
}

var (
	plainName  = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_$]*$`)
	stagedName = regexp.MustCompile(`toroid_file_\d+\.sv`)
	// fileName matches a string that may name a file, and what leads up to it.
	fileName = regexp.MustCompile("(`include\\s*|`define[ \\t]+[\\w$]+[ \\t]+|\\$readmem[bh]\\s*\\(\\s*)\"([^\"\\n]+)\"")
)

func (w *Workspace) newName(origin string) string {
	name := fmt.Sprintf("toroid_file_%d.sv", len(w.origins))
	w.origins[name] = origin
	return name
}

// Restore puts the user's file names in place of the copies' in a text from Yosys.
func (w *Workspace) Restore(text string) string {
	return stagedName.ReplaceAllStringFunc(text, func(name string) string {
		if origin, ok := w.origins[name]; ok {
			return origin
		}
		return name
	})
}

// instantiate writes the wrapper.
func instantiate(d vpi.Design) (string, error) {
	var overrides []string
	for _, name := range slices.Sorted(maps.Keys(d.Parameters)) {
		value := reflect.ValueOf(d.Parameters[name])
		n, _ := d.Parameters[name].(*big.Int)
		switch {
		case !plainName.MatchString(name):
			return "", fmt.Errorf("parameter %q: not a parameter's name", name)
		case value.CanInt():
			n = big.NewInt(value.Int())
		case value.CanUint():
			n = new(big.Int).SetUint64(value.Uint())
		}
		switch {
		case n != nil && n.BitLen() < 32:
			overrides = append(overrides, fmt.Sprintf(".%s(%d)", name, n))
		case n != nil && n.Sign() > 0: // Sized as for the simulators.
			overrides = append(overrides, fmt.Sprintf(".%s(%d'd%d)", name, (n.BitLen()+63)/64*64, n))
		default:
			return "", fmt.Errorf("parameter %s: Yosys is given only integers above -2^31, not %v", name, d.Parameters[name])
		}
	}
	return fmt.Sprintf("module %s; \\%s #(%s) top(); endmodule\n", wrapper, d.Top, strings.Join(overrides, ", ")), nil
}

// stager points the file names in a design's text at the workspace.
type stager struct {
	w      *Workspace
	design vpi.Design
	staged map[string]string // The staged name, by [vpi.File.Path].
}

// identity turns a path that starts at the design's folder into a [vpi.File.Path].
func (s stager) identity(name string) string {
	if !filepath.IsAbs(name) {
		name = filepath.Join(s.design.Dir, name)
	}
	if abs, err := filepath.Abs(name); err == nil && s.design.FS == nil {
		return abs
	}
	return name
}

// display shortens a path below the current folder.
func (s stager) display(path string) string {
	if here, err := os.Getwd(); err == nil {
		if short, err := filepath.Rel(here, path); err == nil && filepath.IsLocal(short) {
			return short
		}
	}
	return path
}

// redirect rewrites the text of a file in dir. A name that leads to no file stays, for Yosys to report.
func (s stager) redirect(text, dir string) string {
	return fileName.ReplaceAllStringFunc(text, func(match string) string {
		m := fileName.FindStringSubmatch(match)
		for _, name := range []string{m[2], strings.ReplaceAll(m[2], `\`, "/")} {
			for _, path := range s.candidates(name, dir) {
				if as, ok := s.staged[path]; ok {
					return m[1] + `"` + as + `"`
				}
				if as, ok := s.linkData(m[1], path); ok {
					return m[1] + `"` + as + `"`
				}
			}
		}
		return match
	})
}

// candidates lists where a name in a file of dir may lead, in the order of the search.
func (s stager) candidates(name, dir string) []string {
	if filepath.IsAbs(name) {
		return []string{filepath.Clean(name)}
	}
	paths := []string{filepath.Join(dir, name)}
	for _, base := range slices.Concat(s.design.IncludeDirs, []string{"."}) {
		paths = append(paths, s.identity(filepath.Join(base, name)))
	}
	return paths
}

// linkData brings the file of a $readmemh or $readmemb into the workspace, if path is one.
func (s stager) linkData(lead, path string) (string, bool) {
	if lead[0] != '$' || s.design.FS != nil {
		return "", false
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return "", false
	}
	name := s.w.newName(s.display(path))
	return name, os.Symlink(path, filepath.Join(s.w.dir, name)) == nil
}
