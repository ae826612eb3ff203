package verilator

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/toroid-hdl/toroid/internal/sim/datatype"
)

// describer turns the tree's types into those of package datatype.
type describer struct {
	types
	made  map[*node]*datatype.Type
	names map[*node][2]string // The first typedef of a type: its package, and its name.
}

func newDescriber(root *node, t types) *describer {
	d := &describer{t, map[*node]*datatype.Type{}, map[*node][2]string{}}
	for _, scope := range slices.Concat(root.all("package"), root.all("module", "iface")) {
		pkg := ""
		if scope.kind == "package" {
			pkg = scope.spelling
		}
		for _, typedef := range scope.all("typedef") {
			if n := d.resolve(typedef.dtype); n != nil && d.names[n][1] == "" {
				d.names[n] = [2]string{pkg, typedef.name}
			}
		}
	}
	return d
}

// resolve passes over what only refers to another type.
func (d *describer) resolve(id string) *node {
	n := d.types[id]
	for n != nil && slices.Contains([]string{"refdtype", "memberdtype", "paramtypedtype", "constdtype"}, n.kind) {
		inner := cmp.Or(d.types[n.sub], d.types[n.dtype])
		if inner == n {
			return nil
		}
		n = inner
	}
	return n
}

func (d *describer) describe(id string) *datatype.Type {
	n := d.resolve(id)
	if n == nil {
		return &datatype.Type{}
	}
	if d.made[n] == nil {
		d.made[n] = d.build(n)
	}
	return d.made[n]
}

func (d *describer) build(n *node) *datatype.Type {
	t := &datatype.Type{Package: d.names[n][0], Name: d.names[n][1]}
	switch n.kind {
	case "basicdtype":
		switch shape := d.shape(n.id); {
		case n.name == "string":
			return &datatype.Type{Kind: datatype.Text}
		case shape.Real:
			return &datatype.Type{Kind: datatype.Real, Width: 64}
		case shape.Width > 0:
			return &datatype.Type{Kind: datatype.Vector, Width: shape.Width, Signed: n.signed, Left: n.left, Right: n.right}
		}
	case "enumdtype":
		base := d.describe(n.sub)
		if base.Width > 64 {
			return base
		}
		t.Kind, t.Width, t.Left, t.Signed = datatype.Enum, base.Width, base.Width-1, base.Signed
		for _, item := range n.all("enumitem") {
			if values := item.all("const"); len(values) == 1 && values[0].bits() != nil { // A name for X is left out.
				t.Items = append(t.Items, datatype.Item{Name: unmangle(item.name), Bits: values[0].bits().Uint64() & (1<<t.Width - 1)})
			}
		}
	case "packarraydtype", "unpackarraydtype":
		t.Element = d.describe(n.sub)
		t.Left, t.Right, _ = n.bounds()
		if t.Kind, t.Width = datatype.UnpackedArray, t.Element.Width; n.kind == "packarraydtype" {
			t.Kind, t.Width = datatype.PackedArray, t.Len()*t.Element.Width
		}
		if t.Kind == datatype.PackedArray && t.Element.Kind == datatype.Vector && t.Element.Width == 1 {
			t.Kind, t.Element = datatype.Vector, nil
		}
	case "structdtype", "uniondtype":
		if n.packed {
			d.addMembers(t, n)
		}
	}
	return t
}

func (d *describer) addMembers(t *datatype.Type, n *node) {
	t.Kind = map[string]datatype.Kind{"structdtype": datatype.Struct, "uniondtype": datatype.Union}[n.kind]
	for _, member := range slices.Backward(n.all("memberdtype")) {
		m := datatype.Member{Name: unmangle(member.name), Type: d.describe(member.id)}
		if t.Kind == datatype.Struct {
			m.Lsb = t.Width
		}
		t.Members, t.Width = append(t.Members, m), max(t.Width, m.Lsb+m.Type.Width)
	}
	slices.Reverse(t.Members)
	t.Left = t.Width - 1
}

// addPackage enters a package's constants and enums.
func (d *describer) addPackage(design *datatype.Design, p *node) {
	for _, n := range p.kids {
		switch t := d.describe(n.dtype); {
		case n.kind == "var" && n.parameter:
			if value := (&signal{decl: n}).constant(); value != nil && value.constantBits(t) != nil {
				design.Constants = append(design.Constants, datatype.Constant{Package: p.spelling, Name: n.spelling, Type: t, Bits: value.constantBits(t)})
			}
		case n.kind == "typedef" && t.Kind == datatype.Enum && t.Package == p.spelling && t.Name == n.name:
			design.Enums = append(design.Enums, t)
			for _, item := range t.Items {
				bits := new(big.Int).SetUint64(item.Bits)
				design.Constants = append(design.Constants, datatype.Constant{Package: p.spelling, Name: item.Name, Type: t, Bits: bits, Item: true})
			}
		}
	}
}

// constantBits returns nil for a constant that has no certain value.
func (n *node) constantBits(t *datatype.Type) *big.Int {
	switch {
	case t.Kind == datatype.Real:
		if value, err := strconv.ParseFloat(n.name, 64); err == nil && !math.IsInf(value, 0) && !math.IsNaN(value) {
			return new(big.Int).SetUint64(math.Float64bits(value))
		}
	case t.Kind == datatype.Text && n.text() != "":
		return new(big.Int).SetBytes([]byte(n.text()))
	case t.Packed():
		return n.bits()
	}
	return nil
}
