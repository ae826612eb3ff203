package synth

import (
	"fmt"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/rtl"
	"github.com/toroid-hdl/toroid/vpi"
)

// Unit returns a module of an RTL tree, which messages call dir. Of the offered
// parameters it gets those that it has. It must have each of the required ones.
func Unit(tree fs.FS, dir, top string, offered, required map[string]any) (vpi.Design, error) {
	d := vpi.Design{Top: top, FS: tree, Dir: dir, Parameters: map[string]any{}}
	var err error
	if d.Sources, err = rtl.Sources(tree, top); err != nil {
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

// token matches a comment, a string or, in its group, a word, an operator with = in it, or a semicolon.
var token = regexp.MustCompile(`//[^\n]*|(?s:/\*.*?\*/)|"(?:\\.|[^"\\\n])*"|([\w$]+|[<>!=]*=|;)`)

// parametersOf returns the names that a module in text declares as parameters.
func parametersOf(module, text string) (names []string) {
	var inModule, inList bool
	previous := ""
	for _, match := range token.FindAllStringSubmatch(text, -1) {
		switch word := match[1]; word {
		case "", "automatic", "static":
			continue
		case module:
			inModule = inModule || previous == "module"
			inList = inList || previous == "module" // a header may leave the keyword out
		case "endmodule":
			inModule = false
		case "parameter":
			inList = true
		case "localparam", "input", "output", "inout", ";":
			inList = false
		case "=":
			if inModule && inList {
				names = append(names, previous)
			}
		}
		previous = match[1]
	}
	return names
}
