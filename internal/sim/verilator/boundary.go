package verilator

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/datatype"
	"github.com/toroid-hdl/toroid/internal/sim/wrapper"
)

// Types is what a tree says of a design's types, and of what a wrapper must connect.
type Types struct {
	datatype.Design
	// Ports has the top module's own, and then the signals of its interface ports.
	Ports []wrapper.Port
}

// ReadTypes reads the tree, and the dump if there is one, that Verilator writes with [Options.TypeFlags].
// If the top module lies in a wrapper, plan is that.
func ReadTypes(tree []byte, dump, top string, plan *wrapper.Plan) (*Types, error) {
	root, err := parseTree(tree)
	if err == nil && dump != "" {
		err = restoreTypes(root, dump)
	}
	if err != nil {
		return nil, fmt.Errorf("reading Verilator's tree of the design: %w", err)
	}
	l := newNetlist(root, plan.Root(top))
	own := l.own(plan)
	if own == nil {
		return nil, fmt.Errorf("verilator's tree of the design has no module %s", top)
	}
	d, result := newDescriber(root, l.types), &Types{Design: datatype.Design{Signals: map[string]*datatype.Type{}}}
	for _, g := range l.signals {
		path, inside := strings.CutPrefix(g.scope.path+"."+g.decl.spelling, own.path+".")
		if !inside {
			path = strings.TrimPrefix(path, l.top.path+".")
		}
		t := d.describe(g.decl.dtype)
		result.Signals[path] = t
		if g.scope == own && isDirection(g.decl.detail) {
			result.Ports = append(result.Ports, wrapper.Port{Name: path, Direction: g.decl.detail, Type: t})
		}
	}
	for _, p := range root.all("package") {
		if !strings.HasPrefix(p.spelling, "$") && p.spelling != "std" {
			d.addPackage(&result.Design, p)
		}
	}
	for _, i := range plan.InterfacePorts() {
		for _, name := range i.Elements() {
			result.Interfaces = append(result.Interfaces, name)
			result.Ports = append(result.Ports, d.members(l, name, i.Modport)...)
		}
	}
	return result, nil
}

func isDirection(detail string) bool {
	return detail == "input" || detail == "output" || detail == "inout"
}

// own returns the scope of the user's top module.
func (l *netlist) own(plan *wrapper.Plan) *scope {
	if plan == nil || l.top == nil {
		return l.top
	}
	return l.top.scopes[plan.Instance]
}

// members returns the signals of an interface that become ports. What the design drives is an output.
// The rest are inputs, unless the modport says otherwise or leaves them out.
func (d *describer) members(l *netlist, instance, modport string) (ports []wrapper.Port) {
	for _, g := range l.signals {
		t := d.describe(g.decl.dtype)
		if g.scope.path != l.top.path+"."+instance || g.decl.parameter || t.Innermost().Width == 0 {
			continue
		}
		listed := "in"
		for _, m := range g.scope.module.all("modport") {
			references := m.all("modportvarref")
			if at := slices.IndexFunc(references, func(n *node) bool { return n.name == g.decl.name }); m.name == modport && at >= 0 {
				listed = references[at].detail
			} else if m.name == modport {
				listed = ""
			}
		}
		p := wrapper.Port{Name: g.decl.spelling, Type: t, Interface: instance, Pin: g.decl.detail == "input", Initialised: len(g.starts) > 0}
		switch listed = cmp.Or(map[string]string{"input": "in", "output": "out"}[listed], listed); {
		case p.Pin:
			p.Direction = "input"
		case listed == "out" || listed == "in" && (g.net || g.variable || g.constant() != nil):
			p.Direction = "output"
		case listed == "in":
			p.Direction = "input"
		default:
			continue
		}
		ports = append(ports, p)
	}
	return ports
}
