package synth

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// module is a netlist, with the indexes that its instances share.
type module struct {
	*yosys.Module
	name    string
	cells   []string // the names of its primitives, sorted
	inner   []string // and of its instances
	drivers []driver // by net
	ports   map[string][]yosys.Bit
}

// driver is an output of a cell or, with no cell, an input of the module. A net that nothing drives has no port.
type driver struct {
	cell string
	pin
}

// instance is a place in the hierarchy.
type instance struct {
	*module
	parent   *instance
	as       string // its cell's name in the parent
	children map[string]*instance
}

// expand returns the tree of instances under the module top.
func expand(netlist map[string]*yosys.Module, top string) (*instance, error) {
	modules := map[string]*module{}
	var place func(name string, parent *instance, as string) (*instance, error)
	place = func(name string, parent *instance, as string) (_ *instance, err error) {
		if modules[name] == nil {
			if modules[name], err = index(netlist, name); err != nil {
				return nil, err
			}
		}
		in := &instance{modules[name], parent, as, map[string]*instance{}}
		for _, cell := range in.inner {
			if in.children[cell], err = place(in.Cells[cell].Type, in, cell); err != nil {
				return nil, err
			}
		}
		return in, nil
	}
	return place(top, nil, "")
}

func index(netlist map[string]*yosys.Module, name string) (*module, error) {
	m := &module{Module: netlist[name], name: name, ports: map[string][]yosys.Bit{}}
	if m.Module == nil || m.Attributes.BlackBox != "" {
		return nil, fmt.Errorf("module %s is empty, or a black box", yosys.SourceName(name))
	}
	connect := func(cell, port string, bits []yosys.Bit, drives bool) {
		for i, bit := range bits {
			if missing := int(bit) + 1 - len(m.drivers); missing > 0 {
				m.drivers = append(m.drivers, make([]driver, missing)...)
			}
			if drives && bit.IsNet() {
				m.drivers[bit] = driver{cell, pin{port, i}}
			}
		}
	}
	for _, port := range m.Ports {
		if port.Direction == "inout" {
			return nil, fmt.Errorf("port %s of module %s is an inout, through which no path can be followed", port.Name, yosys.SourceName(name))
		}
		m.ports[port.Name] = port.Bits
		connect("", port.Name, port.Bits, port.Direction == "input")
	}
	for _, as := range slices.Sorted(maps.Keys(m.Cells)) {
		cell := m.Cells[as]
		inner := netlist[cell.Type]
		switch _, known := primitives[cell.Type]; {
		case inner != nil && inner.Attributes.BlackBox == "":
			m.inner = append(m.inner, as)
		case known:
			m.cells = append(m.cells, as)
		case len(cell.Connections) > 0: // a guard of parameters has no ports, and no body
			return nil, fmt.Errorf("module %s has a %s, whose size is unknown", yosys.SourceName(name), yosys.SourceName(cell.Type))
		}
		for port, bits := range cell.Connections {
			connect(as, port, bits, cell.Directions[port] == "output")
		}
	}
	return m, nil
}

// all yields the instance and those below it, in a fixed order.
func (in *instance) all() iter.Seq[*instance] {
	return func(yield func(*instance) bool) {
		for queue := []*instance{in}; len(queue) > 0 && yield(queue[0]); queue = queue[1:] {
			for _, cell := range queue[0].inner {
				queue = append(queue, queue[0].children[cell])
			}
		}
	}
}

// path returns the hierarchical name of something in the instance.
func (in *instance) path(name string) string {
	for ; in.parent != nil; in = in.parent {
		name = in.as + "." + name
	}
	return name
}

// wire returns the source's name for a net, and that with the bit's index. Both are empty if it has none.
// Of several names, a register's is best: that is one that ends in _q, or else one that is no port.
func (m *module) wire(net yosys.Bit) (name, indexed string) {
	best := -1
	for _, w := range m.Wires {
		i, rank := slices.Index(w.Bits, net), 0
		if i < 0 || w.Hidden != 0 {
			continue
		}
		if strings.HasSuffix(w.Name, "_q") {
			rank = 2
		} else if m.ports[w.Name] == nil {
			rank = 1
		}
		if rank > best {
			best, name, indexed = rank, w.Name, bitName(w, i)
		}
	}
	return name, indexed
}

func bitName(w yosys.Wire, i int) string {
	if len(w.Bits) == 1 {
		return w.Name
	}
	return fmt.Sprintf("%s[%d]", w.Name, w.Index(i))
}

// Share is what all instances of a module take, without their submodules.
type Share struct {
	Module    string `json:"module"`
	Instances int    `json:"instances"`
	Resources
}

// count adds up the cells of every instance.
func (r *Report) count(top *instance) {
	instances := map[*module]int{}
	for in := range top.all() {
		instances[in.module]++
	}
	r.Cells = map[string]int{}
	shares := map[string]Share{}
	for m, times := range instances {
		share := shares[yosys.SourceName(m.name)]
		share.Module, share.Instances = yosys.SourceName(m.name), share.Instances+times
		for _, cell := range m.cells {
			kind := m.Cells[cell].Type
			r.Cells[kind] += times
			r.add(primitives[kind].takes, times)
			share.add(primitives[kind].takes, times)
		}
		shares[share.Module] = share
	}
	r.Modules = slices.SortedFunc(maps.Values(shares), func(a, b Share) int {
		return cmp.Or(b.LUTs-a.LUTs, strings.Compare(a.Module, b.Module))
	})
}
