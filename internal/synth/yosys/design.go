package yosys

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math/big"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/source"
)

// wrapper is the module that instantiates the top. Yosys's own way to set a
// parameter would lose its sign.
const (
	wrapper     = "toroid_wrapper"
	wrapperFile = wrapper + ".sv"
)

// hierarchyScript builds the hierarchy under the wrapper, and then removes that. Newer releases of Yosys
// select a black or a white box only after "=". A white box has a body, so it becomes a module like any other.
const hierarchyScript = `hierarchy -check%s -top %s
setattr -mod -unset whitebox =*
setattr -mod -set top 1 =%[2]s/top %%M
delete %[2]s
`

var plainName = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_$]*$`)

// Design is a module and its sources. The fields are as in package vpi's Design.
type Design struct {
	Top         string
	Sources     []string
	Dir         string
	FS          fs.FS
	IncludeDirs []string
	Defines     map[string]string
	Parameters  map[string]any
	Overlay     map[string]string
	// Formal defines FORMAL in place of SYNTHESIS, and allows what only proofs use, such as $past.
	Formal bool
	// ParameterWires gives each parameter a wire that has its value.
	ParameterWires bool
}

// Elaborate reads a design and runs script on its hierarchy, whose top has the
// attribute "top". It returns Yosys's warnings.
//
// Files are read as SystemVerilog. If that fails, the .v files get a second try as Verilog.
func (w *Workspace) Elaborate(ctx context.Context, d Design, script string) ([]string, error) {
	if err := w.stage(d); err != nil {
		return nil, err
	}
	sources := append(w.copy.Needed(d.Top), wrapperFile)
	isVerilog := func(name string) bool { return filepath.Ext(name) == ".v" }
	run := func(plainVerilog bool) ([]string, error) {
		var text strings.Builder
		if d.Formal {
			text.WriteString("verilog_defaults -add -formal\n")
		}
		if d.ParameterWires {
			text.WriteString("verilog_defaults -add -pwires\n")
		}
		for _, dir := range w.copy.IncludeDirs {
			fmt.Fprintf(&text, "verilog_defaults -add -I%s\n", dir)
		}
		for _, name := range sources {
			language := "-sv"
			if plainVerilog && isVerilog(name) {
				language = ""
			}
			fmt.Fprintf(&text, "read_verilog -defer %s %s\n", language, name)
		}
		libraries := strings.Join(slices.Insert(slices.Clone(w.copy.LibraryDirs), 0, ""), " -libdir ")
		fmt.Fprintf(&text, hierarchyScript, libraries, wrapper)
		return w.Run(ctx, text.String()+script)
	}
	warnings, err := run(false)
	refusal, refused := errors.AsType[*Refusal](err)
	switch {
	case !refused:
		return warnings, err
	case strings.Contains(refusal.Message, wrapper) && strings.Contains(refusal.Message, "is not part of the design"):
		return nil, fmt.Errorf("there is no module %s in %s", d.Top, strings.Join(d.Sources, ", "))
	case slices.ContainsFunc(sources, isVerilog):
		if warnings, err := run(true); err == nil || ctx.Err() != nil {
			return warnings, err
		}
	}
	return nil, err
}

// stage writes a copy of the design, and the wrapper.
func (w *Workspace) stage(d Design) error {
	if !plainName.MatchString(d.Top) {
		return fmt.Errorf("top module %q: not a module name", d.Top)
	}
	instance, err := instantiate(d)
	if err != nil {
		return err
	}
	if w.copy, err = source.Gather(source.Tree{Dir: d.Dir, FS: d.FS, Overlay: d.Overlay}, d.Sources, d.IncludeDirs, d.Defines); err != nil {
		return err
	}
	return errors.Join(w.copy.LinkData(w.dir), w.copy.Write(w.dir), w.Write(wrapperFile, instance))
}

// Restore puts the user's file names in place of the copies' in a text from Yosys.
func (w *Workspace) Restore(text string) string {
	if w.copy != nil {
		text = w.copy.Restore(text)
	}
	return strings.ReplaceAll(text, wrapperFile, "(the design's parameters)")
}

// instantiate writes the wrapper.
func instantiate(d Design) (string, error) {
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
