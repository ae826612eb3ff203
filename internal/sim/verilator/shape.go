package verilator

import (
	"cmp"
	"slices"
	"strings"
)

// Shape is the size of a signal. One that is not made of bits or reals, such as a string or a queue, has no Width.
type Shape struct {
	// Width is that of one element. Len counts the elements of an unpacked array, and is otherwise 0.
	Width, Len int
	// Low is the least index of an array of one dimension.
	Low  int
	Real bool
	// Composite is set for a structure or a union, of which the tree does not always say whether it is packed.
	Composite bool

	signed bool
	// foreign is set for a type that this package has not met.
	foreign bool
}

// bits counts all the bits, element after element.
func (s Shape) bits() int { return s.Width * max(s.Len, 1) }

// TableBits is the product of the dimensions that the symbol table must give the signal.
func (s Shape) TableBits() int {
	if s.Real {
		return max(s.Len, 1)
	}
	return s.bits()
}

// memoryBit returns how far from the signal's address one of its bits lies. An
// element takes 1, 2, 4 or 8 bytes, or beyond that whole words of 32 bits.
func (s Shape) memoryBit(bit int) int {
	room := (s.Width + 31) / 32 * 32
	if s.Width <= 16 {
		room = (s.Width + 7) / 8 * 8
	}
	return bit/s.Width*room + bit%s.Width
}

// types holds the tree's types, by id.
type types map[string]*node

func (t types) gather(n *node) {
	if strings.HasSuffix(n.kind, "dtype") {
		t[n.id] = n
	}
	for _, kid := range n.kids {
		t.gather(kid)
	}
}

// resolve follows a type's other names. It returns nil if they lead nowhere.
func (t types) resolve(id string) *node {
	n := t[id]
	if n == nil || !slices.Contains([]string{"refdtype", "enumdtype", "memberdtype", "paramtypedtype", "constdtype"}, n.kind) {
		return n
	}
	if inner := cmp.Or(n.sub, n.dtype); inner != id {
		return t.resolve(inner)
	}
	return nil
}

func (t types) shape(id string) (s Shape) {
	n := t.resolve(id)
	if n == nil {
		return Shape{foreign: true}
	}
	switch n.kind {
	case "basicdtype":
		switch n.name {
		case "real", "double":
			s.Width, s.Real = 64, true
		case "logic", "bit", "byte", "shortint", "int", "longint", "integer", "time", "chandle", "IData", "QData":
			s.Width, s.signed = span(n.left, n.right), n.signed
		default:
			s.foreign = n.name != "string" && n.name != "event"
		}
	case "packarraydtype":
		left, right, _ := n.bounds()
		s = t.shape(n.sub)
		s.Width, s.signed = s.Width*span(left, right), n.signed
	case "unpackarraydtype":
		left, right, _ := n.bounds()
		if s = t.shape(n.sub); s.Len == 0 {
			s.Len, s.Low = span(left, right), min(left, right)
		} else {
			s.Len, s.Low = s.Len*span(left, right), 0
		}
	case "structdtype", "uniondtype":
		s.Composite, s.signed = true, n.signed
		for _, member := range n.all("memberdtype") {
			if width := t.shape(member.id).Width; n.kind == "structdtype" {
				s.Width += width
			} else {
				s.Width = max(s.Width, width)
			}
		}
	case "queuedtype", "dynarraydtype", "assocarraydtype", "wildcardarraydtype", "classrefdtype", "ifacerefdtype":
	default:
		s.foreign = true
	}
	return s
}
