package vpi

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// readXML is for older releases. They update a forceable variable
// only after the block that assigns it, which would change what the design does.
func (d drivers) readXML(ctx context.Context, dir string, arguments []string) error {
	text, err := elaborated(ctx, dir, arguments, "--xml-only", "--xml-output")
	if err != nil {
		return err
	}
	root, err := parseXML(text)
	if err != nil {
		return fmt.Errorf("reading Verilator's XML of the design, which Design.PortsOnly would spare: %w", err)
	}
	all := root.all("module")
	modules := map[string]*moduleDrives{}
	for _, module := range all {
		modules[fromCName.Replace(module.name)] = module.drives()
	}
	for _, module := range all {
		for _, instance := range module.all("instance") {
			if inner := modules[fromCName.Replace(instance.module)]; inner != nil { // or it is an interface
				inner.instances = append(inner.instances, instance.name)
			}
		}
		prefix := fromCName.Replace(module.module) + "."
		if !slices.ContainsFunc(d.forceable, func(name string) bool { return strings.HasPrefix(name, prefix) }) {
			continue
		}
		for _, signal := range module.readAfterWrite() {
			if slices.Contains(d.forceable, prefix+signal) {
				return fmt.Errorf("%s cannot be in Design.Forceable on this release of Verilator: a block assigns it with = "+
					"and then reads it, and would read the old value. Force another signal, or use Verilator 5.048", prefix+signal)
			}
		}
	}
	d.add(modules)
	return nil
}

// drives says how a module's signals are driven. Generate blocks can give one name to a net
// and a variable, and it is then taken for a variable's.
func (n syntaxNode) drives() *moduleDrives {
	nets, variables := map[string]bool{}, map[string]bool{}
	for _, assignment := range n.all("contassign") {
		assignment.target().addTargets(nets)
	}
	for _, pin := range n.all("port") {
		if pin.direction == "out" && len(pin.kids) > 0 {
			pin.kids[0].addTargets(nets)
		}
	}
	for _, block := range n.all("always") {
		for _, assignment := range block.all("assign", "assigndly") {
			assignment.target().addTargets(variables)
		}
	}

	module := &moduleDrives{signals: map[string]drive{}}
	if n.top {
		module.instances = []string{n.name}
	}
	for _, v := range n.all("var", "func", "task") {
		module.signals[v.name] = drive{net: (nets[v.name] || v.isConstant()) && !variables[v.name]}
	}
	for _, v := range n.kids {
		if v.tag == "var" && (v.isConstant() || v.direction == "input") {
			module.signals[v.name] = drive{net: !variables[v.name], tied: true}
		}
	}
	return module
}
