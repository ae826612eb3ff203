package synth

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
	"github.com/toroid-hdl/toroid/internal/sim/modules"
	"github.com/toroid-hdl/toroid/vpi"
)

// Tree is a folder of RTL in which modules are found by name.
type Tree struct {
	Dir     string
	FS      fs.FS    // if not nil, it stands in for the folder, and Dir is only its name
	Include []string // folders of included files
	Defines []string // macros, as NAME or NAME=VALUE
}

// Unit returns a module of the tree. Of the offered parameters it gets those
// that it has. It must have each of the required ones.
func (t Tree) Unit(top string, offered, required map[string]any) (vpi.Design, error) {
	d := vpi.Design{Top: top, Dir: t.Dir, FS: t.FS, Parameters: map[string]any{}, Defines: map[string]string{}}
	tree := t.FS
	if tree == nil {
		tree = os.DirFS(t.Dir)
	}
	for _, define := range t.Defines {
		name, value, _ := strings.Cut(define, "=")
		d.Defines[name] = value
	}
	for _, dir := range t.Include {
		dir, err := filepath.Abs(dir)
		if err != nil {
			return d, err
		}
		d.IncludeDirs = append(d.IncludeDirs, dir)
	}
	var err error
	if d.Sources, err = modules.Sources(tree, top); err != nil {
		return d, err
	}
	files, err := d.Files()
	if err != nil {
		return d, err
	}
	var declared []string
	for _, f := range files {
		declared = append(declared, parametersOf(top, f.Text)...)
	}
	for _, name := range declared {
		if value, ok := offered[name]; ok {
			d.Parameters[name] = value
		}
	}
	for _, name := range slices.Sorted(maps.Keys(required)) {
		if !slices.Contains(declared, name) {
			return d, fmt.Errorf("%s has no parameter %.40q; it has [%s]", top, name, strings.Join(declared, " "))
		}
		d.Parameters[name] = required[name]
	}
	return d, nil
}

// ParseSettings reads parameters that are written as NAME=VALUE.
func ParseSettings(settings []string) (map[string]any, error) {
	parameters := map[string]any{}
	for _, setting := range settings {
		name, text, _ := strings.Cut(setting, "=")
		name = strings.TrimSpace(name)
		value, err := strconv.ParseInt(strings.TrimSpace(text), 10, 32)
		switch {
		case err != nil:
			return nil, fmt.Errorf("%.40q is not NAME=VALUE with a whole number of 32 bits", setting)
		case parameters[name] != nil:
			return nil, fmt.Errorf("%.40q is given twice", name)
		}
		parameters[name] = value
	}
	return parameters, nil
}

// parametersOf returns the names that a module in text declares as parameters.
func parametersOf(module, text string) (names []string) {
	var inModule, inList bool
	previous, brackets := lexer.Token{}, 0 // the last name, and how many dimensions are open
	for t := range lexer.Code(text) {
		switch t.Text {
		case "automatic", "static":
			continue
		case "[":
			brackets++
		case "]":
			brackets--
		case "endmodule":
			inModule = false
		case "parameter":
			inList = true
		case "localparam", "input", "output", "inout", ";":
			inList, brackets = false, 0
		case "=":
			if inModule && inList && t.Place != lexer.InAttribute {
				names = append(names, previous.Name())
			}
		}
		if t.Name() == module && previous.Text == "module" {
			inModule, inList = true, true // a header may leave the keyword out
		}
		if t.Name() != "" && brackets == 0 && t.Place != lexer.InAttribute {
			previous = t
		}
	}
	return names
}
