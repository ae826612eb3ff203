package tb

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/datatype"
	"github.com/toroid-hdl/toroid/vpi"
)

// types returns the design's types, which are read when they are first needed; see [datatype.Of].
func (s *Sim) types(optional bool) (*datatype.Design, error) {
	if s.declared == nil && s.declaredErr == nil {
		s.declared, s.declaredErr = datatype.Of(s.ctx, s.model, optional)
	}
	return s.declared, s.declaredErr
}

// dataType returns the declared type. If optional is set it may return none, where that could have no names in it.
func (g *Signal) dataType(optional bool) (*datatype.Type, error) {
	if g.declared != nil {
		return g.declared, nil
	}
	if g.width != g.node.Width {
		return datatype.Bits(g.width), nil
	}
	if g.array != nil {
		t, err := g.array.dataType(optional)
		if t != nil {
			g.declared = t.Innermost()
		}
		return g.declared, err
	}
	all, err := g.sim.types(optional)
	if all == nil {
		return nil, err
	}
	t := all.Signals[g.name]
	if t == nil || t.Width != g.width || t.Elements() != g.node.Len {
		return nil, fmt.Errorf("the elaboration that gives the types has no %s of this size: does an `ifdef show each simulator another design?", g.name)
	}
	g.declared = t
	return t, nil
}

func (g *Signal) mustType() *datatype.Type {
	t, err := g.dataType(false)
	if err != nil {
		g.sim.Failf("the type of %s is not known\n%v", g.name, err)
	}
	return t
}

// named returns the signal's type if that has fields or an enum in it and can be had, and otherwise nil.
func (g *Signal) named() *datatype.Type {
	if t, _ := g.dataType(true); t != nil && t.Packed() && t.Named() {
		return t
	}
	return nil
}

// Field returns a field of a packed structure or union.
func (g *Signal) Field(name string) *Signal { return g.must(g.field(g.mustType(), name)) }

// At returns an element of an array, packed or unpacked, or a bit of a vector. It takes indices as the source
// would, one for each dimension from the left. With fewer it returns an array.
func (g *Signal) At(indices ...int) *Signal {
	for _, i := range indices {
		g = g.must(g.at(g.mustType(), i))
	}
	return g
}

func (g *Signal) must(found *Signal, err error) *Signal {
	if err != nil {
		g.sim.Failf("%v", err)
	}
	return found
}

func (g *Signal) field(t *datatype.Type, name string) (*Signal, error) {
	var names []string
	for _, m := range t.Members {
		if names = append(names, m.Name); m.Name == name {
			return g.part(g.name+"."+name, m.Lsb, m.Type), nil
		}
	}
	if names == nil {
		return nil, fmt.Errorf("%s has no field %q: it is not a packed structure or union", g.name, name)
	}
	return nil, fmt.Errorf("%s has no field %q: its fields are %s", g.name, name, strings.Join(names, ", "))
}

func (g *Signal) at(t *datatype.Type, i int) (*Signal, error) {
	if t.Kind != datatype.UnpackedArray && !t.Packed() {
		return nil, fmt.Errorf("%s has no elements or bits", g.name)
	}
	if i < t.Low() || i >= t.Low()+t.Len() {
		return nil, fmt.Errorf("%s has no element %d: its indices are %d to %d", g.name, i, t.Low(), t.Low()+t.Len()-1)
	}
	name, element := fmt.Sprintf("%s[%d]", g.name, i), t.Element
	switch {
	case t.Kind != datatype.UnpackedArray:
		if element == nil {
			element = datatype.Bits(1)
		}
		return g.part(name, max(i-t.Right, t.Right-i)*element.Width, element), nil
	case element.Kind != datatype.UnpackedArray:
		return g.Index(g.low+i-t.Low()).part(name, 0, element), nil
	}
	row := *g
	row.name, row.declared, row.length, row.low = name, element, element.Elements(), 0
	row.array, row.offset = g, (i-t.Low())*row.length
	if element.Element.Kind != datatype.UnpackedArray {
		row.low = element.Low()
	}
	return &row, nil
}

// part returns some bits of g, from lsb up, with a name and a type of their own.
func (g *Signal) part(name string, lsb int, t *datatype.Type) *Signal {
	p := *g
	if t.Width != g.width {
		p = Signal{sim: g.sim, variable: g.variable, node: g.node, lsb: g.lsb + lsb, width: t.Width}
	}
	p.name, p.declared, p.unconfirmed = name, t, false
	return &p
}

// selected follows the rest of a path, such as ".lanes[2].data", into g.
func (g *Signal) selected(rest string) (*Signal, error) {
	for rest != "" {
		t, err := g.dataType(false)
		if err != nil {
			return nil, err
		}
		end := 1 + strings.IndexAny(rest[1:]+".", ".[")
		step := rest[1:end]
		if i, bad := strconv.Atoi(strings.TrimSuffix(step, "]")); rest[0] == '.' {
			g, err = g.field(t, step)
		} else if bad == nil && strings.HasSuffix(step, "]") {
			g, err = g.at(t, i)
		} else {
			err = fmt.Errorf("%q is not an index, which is a decimal number in brackets", rest[:end])
		}
		if rest = rest[end:]; err != nil {
			return nil, err
		}
	}
	return g, nil
}

// constant returns what a path such as "pkg::Magic" or "pkg::Default.op" names.
func (s *Sim) constant(path string) (*Signal, error) {
	all, err := s.types(false)
	if err != nil {
		return nil, err
	}
	name := path[:strings.IndexAny(path+".", ".[")]
	c, ok := all.Constant(name)
	if !ok {
		return nil, fmt.Errorf("no package has a constant %s that is made of known bits, a real or a string", name)
	}
	t := c.Type
	if t.Kind == datatype.Text {
		t = datatype.Bits((c.Bits.BitLen() + 7) / 8 * 8)
	}
	bytes := c.Bits.FillBytes(make([]byte, 8*wordsFor(max(t.Width, c.Bits.BitLen()))))
	slices.Reverse(bytes)
	n := &vpi.Node{Port: vpi.Port{Name: name, Width: t.Width, Real: t.Kind == datatype.Real}, Parameter: true}
	value := &vpi.Value{A: packBytes(nil, bytes), B: make([]uint64, len(bytes)/8)}
	g := &Signal{sim: s, node: n, name: name, width: t.Width, declared: t, variable: &variable{node: n, constant: value, unwritable: "it is a constant"}}
	return g.selected(path[len(name):])
}

// Text reads the signal for a log or a message. It gives a structure with its fields and an enum by its name,
// as in '{valid: 1, op: BUSY, data: 0x12}, and anything else as a number. X and Z do not fail it.
func (g *Signal) Text() string {
	if g.single(g.sim); g.node.Real {
		return fmt.Sprint(g.Real())
	}
	t := g.named()
	if t == nil {
		t = datatype.Bits(g.width)
	}
	return t.Format(string(g.Logic()))
}

// SetName writes the value of one of the names of the signal's enum.
func (g *Signal) SetName(name string) {
	value, err := g.item(name)
	if err != nil {
		g.sim.Failf("%v", err)
	}
	g.SetBig(value)
}

func (g *Signal) item(name string) (*big.Int, error) {
	t := g.mustType()
	if t.Kind != datatype.Enum {
		return nil, fmt.Errorf("%s cannot be compared with the string %q, or set to it: only an enum has names for its values", g.name, name)
	}
	bits, ok := t.Item(name)
	if !ok {
		return nil, fmt.Errorf("%s has no value called %q: its names are %s", g.name, name, strings.Join(t.ItemNames(), ", "))
	}
	return new(big.Int).SetUint64(bits), nil
}

// CheckTypes fails unless each port, constant and enum is as its text says. Generated bindings call it, and write the texts.
func (s *Sim) CheckTypes(signatures map[string]string) {
	all, err := s.types(false)
	if err != nil {
		s.Failf("the bindings cannot be checked against the RTL\n%v", err)
	}
	var changes []string
	for _, name := range slices.Sorted(maps.Keys(signatures)) {
		if now, ok := all.Signature(name); !ok {
			changes = append(changes, "the RTL no longer has "+name)
		} else if now != signatures[name] {
			changes = append(changes, fmt.Sprintf("%s was %s\nand is now %s", name, signatures[name], now))
		}
	}
	s.failIfStale(changes)
}
