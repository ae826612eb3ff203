// Package datatype describes the declared types of a design's signals and constants, as its elaboration gives them.
package datatype

import (
	"context"
	"math/big"
)

// Kind is what a type is made of.
type Kind uint8

// The kinds. Other is for all that has no handle, such as a queue or an unpacked structure.
const (
	Other Kind = iota
	Vector
	Real
	Text
	Enum
	Struct
	Union
	PackedArray
	UnpackedArray
)

// Type is a data type.
type Type struct {
	Kind Kind
	// Name is that of the first typedef for it, such as "req_t", and Package the package that has that.
	Name, Package string
	// Width counts bits: for an unpacked array those of one innermost element, and 64 for a real.
	Width  int
	Signed bool
	// Left and Right are the bounds of a vector or an array, as they are declared.
	Left, Right int
	Element     *Type
	// Members are in the order of their declaration.
	Members []Member
	Items   []Item
}

// Member is a field of a packed structure or union.
type Member struct {
	Name string
	Lsb  int
	Type *Type
}

// Item is a name of an enum, which has at most 64 bits. A wider one is described as a vector.
type Item struct {
	Name string
	Bits uint64
}

// Bits returns the type "logic [width-1:0]".
func Bits(width int) *Type { return &Type{Kind: Vector, Width: width, Left: width - 1} }

// Len returns the number of indices of a vector or an array.
func (t *Type) Len() int { return max(t.Left-t.Right, t.Right-t.Left) + 1 }

// Low returns the least index of a vector or an array.
func (t *Type) Low() int { return min(t.Left, t.Right) }

// Elements returns how many values an unpacked array has in all its dimensions, and 0 for any other type.
func (t *Type) Elements() int {
	if t.Kind != UnpackedArray {
		return 0
	}
	return t.Len() * max(t.Element.Elements(), 1)
}

// Innermost returns the type of the values of an unpacked array, and otherwise t.
func (t *Type) Innermost() *Type {
	for t.Kind == UnpackedArray {
		t = t.Element
	}
	return t
}

// Packed reports whether the type is a run of bits.
func (t *Type) Packed() bool {
	return t.Kind == Vector || t.Kind == Enum || t.Kind == Struct || t.Kind == Union || t.Kind == PackedArray
}

// Named reports whether a value of the type has fields or an enum in it.
func (t *Type) Named() bool {
	return t.Kind == Enum || t.Kind == Struct || t.Kind == Union || t.Element != nil && t.Element.Named()
}

// Item returns the value of one of an enum's names.
func (t *Type) Item(name string) (uint64, bool) {
	for _, item := range t.Items {
		if item.Name == name || t.Package+"::"+item.Name == name {
			return item.Bits, true
		}
	}
	return 0, false
}

// ItemNames lists an enum's names.
func (t *Type) ItemNames() (names []string) {
	for _, item := range t.Items {
		names = append(names, item.Name)
	}
	return names
}

// Constant is a parameter of a package, or a name of one of its enums.
type Constant struct {
	Package, Name string
	Type          *Type
	// Bits is unsigned. It has the characters of a text, and for a real the bits of a float64.
	Bits *big.Int
	Item bool
}

// Design is the types of a design.
type Design struct {
	// Signals is by the path from the top module.
	Signals map[string]*Type
	// Constants and Enums, which are those of the packages, are in the order of their declaration.
	Constants []Constant
	Enums     []*Type
	// Interfaces names the top module's interface ports, with an entry such as "s[0]" for each element of an array.
	Interfaces []string
}

// Constant finds one by a name such as "pkg::Magic".
func (d *Design) Constant(name string) (Constant, bool) {
	for _, c := range d.Constants {
		if c.Package+"::"+c.Name == name {
			return c, true
		}
	}
	return Constant{}, false
}

// Of returns the types of a *vpi.Model. If optional is set it returns nil, and runs no tool, for a design
// whose sources have no structure, union or enum. Package vpi sets it, and so need not export these types.
var Of func(ctx context.Context, model any, optional bool) (*Design, error)
