package verilator

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// netlist is the tree with every instance spelt out, and with what drives and reads each signal.
type netlist struct {
	types
	modules map[string]*node // By id and by name.
	top     *scope
	signals []*signal
	sensed  []sensitivity
	// restless is set if logic may give a new value with nothing written, or if a reference could not be followed.
	restless bool
}

// scope is an instance, a block or a routine.
type scope struct {
	path    string // As the symbol table has it.
	module  *node
	parent  *scope
	scopes  map[string]*scope
	signals map[string]*signal
	blocks  map[*node]*scope
}

type signal struct {
	Shape
	scope *scope
	decl  *node
	// drivers has the continuous assignments and the pins, and starts the assignments of initial blocks.
	drivers, starts []driver
	// inputs is what the logic that assigns the signal reads, if that waits for no edge.
	inputs []*signal
	// copies always equal the signal.
	copies []*signal
	// net and variable say that it has a continuous assignment, and one in an always block.
	net, variable, combinational bool
	// used is set if anything reads it but a copy or a wait for its rise.
	used bool
}

// part is some bits of a signal, counted element after element.
type part struct {
	*signal
	lsb, width int
}

// expression is a node, with the scope that gives its names their meaning.
type expression struct {
	*node
	in *scope
}

// driver gives part of a signal the bits of an expression, from offset up. If the part is not known, it has no width.
type driver struct {
	lsb, width, offset int
	from               expression
}

type sensitivity struct {
	part
	edge string
}

func newNetlist(root *node, top string) *netlist {
	l := &netlist{types: types{}, modules: map[string]*node{}}
	l.gather(root)
	modules := root.all("module", "iface", "primitive", "package")
	for _, m := range modules {
		l.modules[m.id], l.modules[unmangle(m.name)] = m, m
	}
	for _, m := range modules {
		if m.kind == "package" {
			l.connect(&scope{module: m}, m)
		} else if l.top == nil && m.spelling == top {
			l.top = l.declare(&scope{path: top, module: m}, m)
			l.connect(l.top, m)
		}
	}
	return l
}

// declare enters the signals and scopes that lie in n.
func (l *netlist) declare(s *scope, n *node) *scope {
	if s.scopes == nil {
		s.scopes, s.signals, s.blocks = map[string]*scope{}, map[string]*signal{}, map[*node]*scope{}
	}
	for _, kid := range n.kids {
		switch {
		case kid.kind == "var":
			g := &signal{Shape: l.shape(kid.dtype), scope: s, decl: kid}
			s.signals[kid.name], l.signals = g, append(l.signals, g)
		case kid.kind == "instance" && l.modules[kid.ref] != nil:
			for _, index := range kid.indices() {
				module := l.modules[kid.ref]
				s.scopes[kid.name+index] = l.declare(&scope{path: s.path + "." + kid.spelling + index, module: module, parent: s}, module)
			}
		case kid.name != "" && slices.Contains([]string{"begin", "fork", "func", "task"}, kid.kind):
			s.blocks[kid] = l.declare(&scope{path: s.path + "." + kid.name, module: s.module, parent: s}, kid)
			s.scopes[kid.name] = s.blocks[kid]
		case kid.kind != "class":
			l.declare(s, kid)
		}
	}
	return s
}

// indices returns what follows the name of each instance of an array, from the one that takes the lowest bits of a pin.
func (n *node) indices() (indices []string) {
	left, right, isArray := n.bounds()
	if !isArray {
		return []string{""}
	}
	for i := range span(left, right) {
		indices = append(indices, "["+strconv.Itoa(right+i*cmp.Compare(left, right))+"]")
	}
	return indices
}

// connect reads the items of a module or of a generate block.
func (l *netlist) connect(s *scope, n *node) {
	for _, item := range n.kids {
		switch {
		case item.kind == "begin" || item.kind == "always" && len(item.kids) == 1 && item.kids[0].kind == "contassign":
			l.connect(cmp.Or(s.blocks[item], s), item)
		case item.kind == "contassign":
			l.drive(expression{item.kids[1], s}, 0, expression{item.kids[0], s}, 0)
		case item.kind == "instance":
			for i, index := range item.indices() {
				if inner := s.scopes[item.name+index]; inner != nil {
					l.connectPins(s, item, inner, i)
					l.connect(inner, inner.module)
				}
			}
		case item.kind != "var" && item.kind != "typedef":
			l.process(s, item)
		}
	}
}

// connectPins joins an instance, the nth of its array, to the scope that holds it.
func (l *netlist) connectPins(s *scope, instance *node, inner *scope, nth int) {
	for _, pin := range instance.all("port") {
		key := cmp.Or(pin.ref, pin.name)
		at := slices.IndexFunc(inner.module.kids, func(n *node) bool { return n.kind == "var" && (n.id == key || n.name == key) })
		if at < 0 || len(pin.kids) == 0 {
			l.restless = l.restless || len(pin.kids) > 0
			continue
		}
		decl := inner.module.kids[at]
		outside, inside := expression{pin.kids[0], s}, expression{&node{kind: "varref", name: decl.name, dtype: decl.dtype}, inner}
		offset := 0
		if width := l.shape(decl.dtype).bits(); width < l.shape(outside.dtype).bits() {
			offset = nth * width
		}
		switch decl.detail {
		case "input":
			l.drive(inside, 0, outside, offset)
		case "output":
			l.drive(outside, offset, inside, 0)
		default: // An interface, or an inout.
			inner.scopes[decl.name] = s.findScope(outside.detail + "." + strings.TrimSuffix(outside.name, "__Viftop"))
			l.use(outside)
			l.use(inside)
		}
	}
}

// drive enters a continuous assignment. Only in an array of instances do the two sides differ in width.
func (l *netlist) drive(to expression, at int, from expression, offset int) {
	target, source := l.locate(to), l.locate(from)
	d := driver{target.lsb + at, min(target.width, l.shape(from.dtype).bits()), offset, from}
	if target.signal != nil && source.signal != nil && target.bits() == 1 && source.bits() == 1 {
		source.copies = append(source.copies, target.signal)
	} else {
		l.use(from)
	}
	inputs := l.reads(from)
	targets, indices := to.targets()
	for _, index := range indices {
		inputs = append(inputs, l.use(expression{index, to.in})...)
	}
	for _, n := range targets {
		if g := l.find(expression{n, to.in}); g != nil {
			g.net, g.combinational, g.drivers, g.inputs = true, true, append(g.drivers, d), append(g.inputs, inputs...)
		}
	}
	l.restless = l.restless || unsteady(from.node)
}

// process reads a block of statements, or any item that the others do not.
func (l *netlist) process(s *scope, block *node) {
	var inputs []*signal
	var assignments []expression
	waits := false
	var walk func(*node, *scope)
	walk = func(n *node, s *scope) {
		s = cmp.Or(s.blocks[n], s)
		switch {
		case n.isReference():
			inputs = append(inputs, l.use(expression{n, s})...)
		case n.kind == "senitem" && len(n.kids) > 0 && slices.Contains([]string{"pos", "neg", "both"}, n.detail):
			p := l.locate(expression{n.kids[0], s})
			if waits = true; p.signal != nil {
				l.sensed = append(l.sensed, sensitivity{p, n.detail})
			}
			if n.detail == "pos" && len(n.kids) == 1 && p.signal != nil {
				return
			}
		case n.kind == "delay" || n.kind == "eventcontrol" || n.kind == "wait":
			waits = true
		case n.kind == "assign" || n.kind == "assigndly":
			assignments = append(assignments, expression{n, s})
		}
		for _, kid := range n.kids {
			walk(kid, s)
		}
	}
	walk(block, s)

	initial, always := strings.HasPrefix(block.kind, "initial"), block.kind == "always"
	l.restless = l.restless || !initial && !waits && unsteady(block)
	for _, a := range assignments {
		p := l.locate(expression{a.kids[1], a.in})
		d := driver{p.lsb, p.width, 0, expression{a.kids[0], a.in}}
		targets, _ := a.kids[1].targets()
		for _, n := range targets {
			switch g := l.find(expression{n, a.in}); {
			case g == nil || d.from.kind == "creset":
			case initial:
				g.starts = append(g.starts, d)
			case always && !waits:
				g.variable, g.combinational, g.inputs = true, true, inputs
				if len(assignments) == 1 && len(block.all("if", "case", "while", "loop")) == 0 {
					g.drivers = append(g.drivers, d)
				}
			case always:
				g.variable = true
			}
		}
	}
}

// unsteady reports whether n can give a new value with nothing written: it reads time,
// chance, a file, a sampled value, an object or the user's own C++.
func unsteady(n *node) bool {
	switch n.kind {
	case "display":
		return false
	case "time", "timed", "rand", "urandomrange", "fgetc", "fgets", "fread", "fscanf", "feof", "ftell", "ferror", "systemf",
		"sampled", "past", "ucfunc", "ucstmt", "cexpruser", "cstmtuser", "cmethodhard", "methodcall", "membersel", "new":
		return true
	}
	return strings.HasPrefix(n.kind, "dist") || slices.ContainsFunc(n.kids, unsteady)
}

// reads returns the signals that an expression names.
func (l *netlist) reads(e expression) (signals []*signal) {
	for _, n := range (&node{kids: []*node{e.node}}).all("varref", "varxref") {
		if g := l.find(expression{n, e.in}); g != nil {
			signals = append(signals, g)
		}
	}
	return signals
}

func (l *netlist) use(e expression) []*signal {
	signals := l.reads(e)
	for _, g := range signals {
		g.used = true
	}
	return signals
}

// find returns the signal that a reference names, unless that lies in a package or cannot be told.
func (l *netlist) find(e expression) *signal {
	if e.kind == "varxref" {
		if s := e.in.findScope(e.detail); s != nil && s.signals[e.name] != nil {
			return s.signals[e.name]
		}
		l.restless = true
		return nil
	}
	for s := e.in; s != nil && s.module == e.in.module; s = s.parent {
		if g := s.signals[e.name]; g != nil {
			return g
		}
	}
	return nil
}

// findScope follows a dotted path, which may start in any scope above s.
func (s *scope) findScope(path string) *scope {
	names := strings.Split(strings.TrimPrefix(path, "."), ".")
	for s != nil && s.scopes[unmangle(names[0])] == nil && (s.module.spelling != names[0] || s.parent != nil && s.parent.module == s.module) {
		s = s.parent
	}
	for i, name := range names {
		if s != nil && (i > 0 || s.scopes[unmangle(name)] != nil) {
			s = s.scopes[unmangle(name)]
		}
	}
	return s
}

// locate returns the bits that an expression is, if it only selects from a signal at constant indices.
func (l *netlist) locate(e expression) part {
	if e.isReference() {
		if g := l.find(e); g != nil && g.Width > 0 {
			return part{g, 0, g.bits()}
		}
	} else if (e.kind == "sel" || e.kind == "arraysel") && e.kids[1].bits() != nil {
		p, at, width := l.locate(expression{e.kids[0], e.in}), int(e.kids[1].bits().Int64()), l.shape(e.dtype).bits()
		if e.kind == "arraysel" {
			at *= width
		}
		if width > 0 && at >= 0 && at+width <= p.width {
			return part{p.signal, p.lsb + at, width}
		}
	}
	return part{}
}
