package synth

import (
	"cmp"
	"maps"
	"slices"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// Path leads from a register, a memory or an input to a register, a memory or an output.
type Path struct {
	Length int    `json:"length"`
	From   string `json:"from"`
	To     string `json:"to"`
	// Cells are the types of the cells on the way.
	Cells []string `json:"cells"`
}

// net is a bit in an instance.
type net struct {
	in  *instance
	bit yosys.Bit
}

// A net's state is one of these, or else reached plus the length of the longest path to it.
const (
	unvisited = iota
	visiting
	constant
	reached
)

// tracer finds longest paths, bit by bit and through the ports of modules.
type tracer struct {
	chainsAsOne bool
	states      map[*instance][]int32
	loop        string // a net that depends on itself
}

// longestPath returns the design's deepest logic, or else the name of a net on a loop.
func longestPath(top *instance, chainsAsOne bool) (path Path, loop string) {
	t := &tracer{chainsAsOne: chainsAsOne, states: map[*instance][]int32{}}
	var (
		deepest = int32(constant)
		end     net
		endName func() string
	)
	consider := func(n net, name func() string) {
		if state := t.state(n); state > deepest {
			deepest, end, endName = state, n, name
		}
	}
	for in := range top.all() {
		for _, name := range in.cells {
			if cell := in.Cells[name]; primitives[cell.Type].stores {
				for _, bit := range cell.Inputs() {
					consider(net{in, bit}, func() string { return in.storeName(name) })
				}
			}
		}
	}
	for _, port := range top.Ports {
		for i, bit := range port.Bits {
			if port.Direction == "output" {
				consider(net{top, bit}, func() string { return bitName(port, i) })
			}
		}
	}
	if t.loop != "" || deepest == constant {
		return Path{}, t.loop
	}
	path = t.traceBack(end)
	path.Length, path.To = int(deepest-reached), endName()
	return path, ""
}

// sources calls visit with each net that n follows with no clock edge, and the
// step's length. It reports whether a path may start at n.
func (t *tracer) sources(n net, visit func(from net, length int32)) (starts bool) {
	d := n.in.drivers[n.bit]
	follow := func(in *instance, bits []yosys.Bit) {
		if d.index < len(bits) {
			visit(net{in, bits[d.index]}, 0)
		}
	}
	switch child := n.in.children[d.cell]; {
	case d.port == "":
	case d.cell == "" && n.in.parent == nil:
		return true
	case d.cell == "":
		follow(n.in.parent, n.in.parent.Cells[n.in.as].Connections[d.port])
	case child != nil:
		follow(child, child.ports[d.port])
	default:
		cell := n.in.Cells[d.cell]
		kind := primitives[cell.Type]
		if kind.feeds == nil {
			return true
		}
		for _, port := range slices.Sorted(maps.Keys(cell.Connections)) {
			length := int32(1)
			if t.chainsAsOne && cell.Type == "CARRY4" && port == "CI" { // a chain's first cell takes its carry at CYINIT
				length = 0
			}
			for i, bit := range cell.Connections[port] {
				if cell.Directions[port] == "input" && kind.feeds(pin{port, i}, d.pin) {
					visit(net{n.in, bit}, length)
				}
			}
		}
		return kind.stores
	}
	return false
}

func (t *tracer) state(n net) int32 {
	if !n.bit.IsNet() {
		return constant
	}
	states := t.states[n.in]
	if states == nil {
		states = make([]int32, len(n.in.drivers))
		t.states[n.in] = states
	}
	switch states[n.bit] {
	case visiting:
		if t.loop == "" {
			_, name := n.in.wire(n.bit)
			t.loop = n.in.path(cmp.Or(name, "(a net with no name)"))
		}
		return constant
	case unvisited:
		states[n.bit] = visiting
		state := int32(constant)
		starts := t.sources(n, func(from net, length int32) {
			if before := t.state(from); before != constant {
				state = max(state, before+length)
			}
		})
		if starts {
			state = max(state, reached)
		}
		states[n.bit] = state
	}
	return states[n.bit]
}

// traceBack returns the start and the cells of a longest path to n. Of equal
// paths it takes the lowest net, since which pin of a LUT a net gets differs between releases of Yosys.
func (t *tracer) traceBack(n net) (path Path) {
	for {
		var previous net
		t.sources(n, func(from net, length int32) {
			if before := t.state(from); before != constant && before+length == t.state(n) && (previous.in == nil || from.bit < previous.bit) {
				previous = from
			}
		})
		d := n.in.drivers[n.bit]
		switch {
		case previous.in != nil:
			if d.cell != "" && n.in.children[d.cell] == nil {
				path.Cells = slices.Insert(path.Cells, 0, n.in.Cells[d.cell].Type)
			}
			n = previous
			continue
		case d.cell == "":
			path.From = bitName(n.in.Ports[slices.IndexFunc(n.in.Ports, func(w yosys.Wire) bool { return w.Name == d.port })], d.index)
		default:
			path.From = n.in.storeName(d.cell)
		}
		return path
	}
}

// storeName names a register by its output, and a memory's cell as Yosys does.
func (in *instance) storeName(cell string) string {
	if q := in.Cells[cell].Connections["Q"]; len(q) == 1 {
		if _, name := in.wire(q[0]); name != "" {
			return in.path(name)
		}
	}
	if cell[0] == '$' {
		cell = "(" + in.Cells[cell].Type + " with no name)"
	}
	return in.path(cell)
}
