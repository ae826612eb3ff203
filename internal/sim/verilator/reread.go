package verilator

import (
	"fmt"
	"maps"
	"slices"
)

// refuseRereads refuses to make a variable forceable if that would change what the design does.
func (o *Options) refuseRereads(root *node) error {
	if !o.forcesLate() || len(o.Forceable) == 0 {
		return nil
	}
	for _, module := range root.all("module") {
		f := flow{routines: map[string]*node{}, found: map[string]bool{}}
		for _, routine := range module.all("func", "task") {
			f.routines[routine.name] = routine
		}
		for _, block := range module.all("always", "initial") {
			f.follow(block, map[string]bool{})
		}
		for _, signal := range slices.Sorted(maps.Keys(f.found)) {
			if name := module.spelling + "." + signal; slices.Contains(o.Forceable, name) {
				return fmt.Errorf("%s cannot be in Design.Forceable on this release of Verilator: a block assigns it with = "+
					"and then reads it, and would read the old value. Force another signal, or use Verilator 5.048 or later", name)
			}
		}
	}
	return nil
}

// flow finds the variables that a module's blocks may read after a blocking assignment, with no wait in between.
type flow struct {
	routines map[string]*node
	found    map[string]bool
}

// follow goes through n, which starts with some variables written, and adds those that it writes.
func (f flow) follow(n *node, written map[string]bool) {
	kids := n.kids
	switch n.kind {
	case "varref":
		if written[n.name] {
			f.found[n.name] = true
		}
	case "assign":
		targets, indices := kids[1].targets()
		for _, read := range append(indices, kids[0]) {
			f.follow(read, written)
		}
		for _, target := range targets {
			written[target.name] = true
		}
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
	case "while", "loop":
		kids = slices.Concat(kids, kids)
	case "delay", "eventcontrol":
		clear(written)
	case "funcref", "taskref":
		if routine, ok := f.routines[n.name]; ok {
			delete(f.routines, n.name) // It may call itself.
			defer func() { f.routines[n.name] = routine }()
			kids = slices.Concat(kids, routine.kids)
		}
	}
	for _, kid := range kids {
		f.follow(kid, written)
	}
}
