package vpi

import (
	"maps"
	"slices"
)

// readAfterWrite returns the variables that one of a module's blocks may read after
// a blocking assignment, with no wait in between.
func (n syntaxNode) readAfterWrite() []string {
	f := flow{routines: map[string]syntaxNode{}, found: map[string]bool{}}
	for _, routine := range n.all("func", "task") {
		f.routines[routine.name] = routine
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
	kids := n.kids
	switch n.tag {
	case "varref":
		if written[n.name] {
			f.found[n.name] = true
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

// indices returns what is read to find the target n.
func (n syntaxNode) indices() []syntaxNode {
	switch {
	case len(n.kids) == 0:
		return nil
	case n.tag == "concat":
		return slices.Concat(n.kids[0].indices(), n.kids[1].indices())
	}
	return slices.Concat(n.kids[0].indices(), n.kids[1:])
}
