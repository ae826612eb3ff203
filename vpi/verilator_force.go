package vpi

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// forcing is what a build knows of the signals in [Design].Forceable.
//
// At a release, a variable keeps the forced value and a net must not. Verilator
// recomputes most nets, but assigns a constant only once, so the bridge has to
// be told which signals are nets.
type forcing struct {
	listed []string
	// classes has the C++ class of each instance that is not inlined, and nets has "class.signal".
	classes map[string]string
	nets    map[string]bool
}

// lists reports whether the design names a signal in some module. One that only a
// comment or a control file makes forceable may have been optimised round.
func (f forcing) lists(signal string) bool {
	return slices.ContainsFunc(f.listed, func(name string) bool { return strings.HasSuffix(name, "."+signal) })
}

func (f forcing) isNet(instance, signal string) bool { return f.nets[f.classes[instance]+"."+signal] }

const rootClass = "$root"

var instanceMember = regexp.MustCompile(`(?m)^\s*Vtop_(\w+)\s+(TOP\w*);$`)

// findForcing finds the nets that the symbol table does not mark. The arguments are those that built the model in dir.
func (rt *verilatorRuntime) findForcing(ctx context.Context, dir string, listed, arguments []string) (forcing, error) {
	f := forcing{listed, map[string]string{}, map[string]bool{}}
	if len(listed) == 0 {
		return f, nil
	}
	symbols, err := os.ReadFile(filepath.Join(dir, generatedDir, "Vtop__Syms.h"))
	if err != nil {
		return f, err
	}
	for _, m := range instanceMember.FindAllStringSubmatch(string(symbols), -1) {
		f.classes[m[2]] = fromCName.Replace(m[1])
	}
	header, err := os.ReadFile(filepath.Join(rt.include, "verilated.h"))
	if err != nil {
		return f, err
	}
	if strings.Contains(string(header), "VLVF_CONTINUOUSLY") {
		return f, f.readJSON(ctx, dir, arguments)
	}
	return f, f.readXML(ctx, dir, arguments)
}

// elaborated returns a tree of the design, which the flags have Verilator write to the file that follows them.
func elaborated(ctx context.Context, dir string, arguments []string, flags ...string) ([]byte, error) {
	const file = "toroid.tree"
	if _, err := verilatorTool.run(ctx, dir, slices.Concat(arguments, flags, []string{file})...); err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(dir, file))
}

// readJSON is for recent releases, which mark every net but those that an instance's output drives.
func (f forcing) readJSON(ctx context.Context, dir string, arguments []string) error {
	text, err := elaborated(ctx, dir, arguments, "--json-only", "--json-only-output")
	if err != nil {
		return err
	}
	var tree any
	if err := json.Unmarshal(text, &tree); err != nil {
		return fmt.Errorf("reading Verilator's JSON of the design: %w", err)
	}
	f.addDrivenByPins(tree, "", false)
	return nil
}

func (f forcing) addDrivenByPins(tree any, class string, inPin bool) {
	switch node := tree.(type) {
	case []any:
		for _, kid := range node {
			f.addDrivenByPins(kid, class, inPin)
		}
	case map[string]any:
		switch name, _ := node["name"].(string); {
		case node["type"] == "MODULE" && node["level"] == 1.0:
			class = rootClass
		case node["type"] == "MODULE" || node["type"] == "IFACE":
			class = name
		case node["type"] == "VARREF" && inPin && node["access"] == "WR":
			f.nets[class+"."+name] = true
		}
		for _, kid := range node {
			f.addDrivenByPins(kid, class, inPin || node["type"] == "PIN")
		}
	}
}
