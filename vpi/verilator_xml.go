package vpi

import (
	"context"
	"encoding/xml"
	"fmt"
	"maps"
	"slices"
)

// readXML is for older releases, which mark no net. They also update a forceable variable
// only after the block that assigns it, which would change what the design does.
func (f forcing) readXML(ctx context.Context, dir string, arguments []string) error {
	text, err := elaborated(ctx, dir, arguments, "--xml-only", "--xml-output")
	if err != nil {
		return err
	}
	var tree struct {
		Modules []syntaxNode `xml:"netlist>module"`
	}
	if err := xml.Unmarshal(text, &tree); err != nil {
		return fmt.Errorf("reading Verilator's XML of the design: %w", err)
	}
	for _, module := range tree.Modules {
		for _, signal := range module.readAfterWrite() {
			if name := fromCName.Replace(module.Source) + "." + signal; slices.Contains(f.listed, name) {
				return fmt.Errorf("%s cannot be in Design.Forceable on this release of Verilator: a block assigns it with = "+
					"and then reads it, and would read the old value. Force another signal, or use Verilator 5.048", name)
			}
		}
		class := module.Name
		if module.Top != "" {
			class = rootClass
		}
		for name, net := range module.nets() {
			f.nets[class+"."+name] = net
		}
	}
	return nil
}

// syntaxNode is an element of Verilator's XML.
type syntaxNode struct {
	XMLName   xml.Name
	Name      string       `xml:"name,attr"`
	Source    string       `xml:"origName,attr"` // A module's name without its parameters.
	Direction string       `xml:"direction,attr"`
	Top       string       `xml:"topModule,attr"`
	Kids      []syntaxNode `xml:",any"`
}

// all returns the outermost elements under n that have one of the tags.
func (n syntaxNode) all(tags ...string) (found []syntaxNode) {
	for _, kid := range n.Kids {
		if slices.Contains(tags, kid.XMLName.Local) {
			found = append(found, kid)
		} else {
			found = append(found, kid.all(tags...)...)
		}
	}
	return found
}

// nets says of each signal that a module assigns continuously whether it is a net. One may not be,
// since generate blocks can give one name to both kinds.
func (n syntaxNode) nets() map[string]bool {
	nets, variables := map[string]bool{}, map[string]bool{}
	for _, v := range n.all("var") {
		if len(v.Kids) > 0 && v.Kids[0].XMLName.Local == "const" { // What is left of a constant's assignment to all of it.
			nets[v.Name] = true
		}
	}
	for _, assignment := range n.all("contassign") {
		assignment.target().addTargets(nets)
	}
	for _, pin := range n.all("port") {
		if pin.Direction == "out" && len(pin.Kids) > 0 {
			pin.Kids[0].addTargets(nets)
		}
	}
	for _, block := range n.all("always") {
		for _, assignment := range block.all("assign", "assigndly") {
			assignment.target().addTargets(variables)
		}
	}
	for name := range nets {
		nets[name] = !variables[name]
	}
	return nets
}

func (n syntaxNode) target() syntaxNode { return n.Kids[1] }

// addTargets adds the signals that an assignment to n changes.
func (n syntaxNode) addTargets(names map[string]bool) {
	switch tag := n.XMLName.Local; {
	case tag == "varref":
		names[n.Name] = true
	case tag == "concat":
		for _, kid := range n.Kids {
			kid.addTargets(names)
		}
	case len(n.Kids) > 0: // A selection, whose indices follow.
		n.Kids[0].addTargets(names)
	}
}

// readAfterWrite returns the variables that one of a module's blocks may read after
// a blocking assignment, with no wait in between.
func (n syntaxNode) readAfterWrite() []string {
	f := flow{routines: map[string]syntaxNode{}, found: map[string]bool{}}
	for _, routine := range n.all("func", "task") {
		f.routines[routine.Name] = routine
	}
	for _, block := range n.all("always", "initial") {
		f.follow(block, map[string]bool{})
	}
	return slices.Sorted(maps.Keys(f.found))
}

// flow follows the statements of a module's blocks.
type flow struct {
	routines map[string]syntaxNode
	found    map[string]bool
}

// follow goes through n, which starts with some variables written, and adds those that it writes.
func (f flow) follow(n syntaxNode, written map[string]bool) {
	kids := n.Kids
	switch n.XMLName.Local {
	case "varref":
		if written[n.Name] {
			f.found[n.Name] = true
		}
	case "assign":
		f.follow(kids[0], written)
		for _, index := range n.target().indices() {
			f.follow(index, written)
		}
		n.target().addTargets(written)
		return
	case "if", "case":
		f.follow(kids[0], written)
		before := maps.Clone(written)
		for _, branch := range kids[1:] {
			after := maps.Clone(before)
			f.follow(branch, after)
			maps.Copy(written, after)
		}
		return
	case "while":
		kids = slices.Concat(kids, kids)
	case "delay", "eventcontrol":
		clear(written)
	case "funcref", "taskref":
		if routine, ok := f.routines[n.Name]; ok {
			delete(f.routines, n.Name) // It may call itself.
			defer func() { f.routines[n.Name] = routine }()
			kids = slices.Concat(kids, routine.Kids)
		}
	}
	for _, kid := range kids {
		f.follow(kid, written)
	}
}

// indices returns what is read to find the target n.
func (n syntaxNode) indices() []syntaxNode {
	switch {
	case len(n.Kids) == 0:
		return nil
	case n.XMLName.Local == "concat":
		return slices.Concat(n.Kids[0].indices(), n.Kids[1].indices())
	}
	return slices.Concat(n.Kids[0].indices(), n.Kids[1:])
}
