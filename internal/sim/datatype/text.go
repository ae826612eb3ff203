package datatype

import (
	"fmt"
	"math"
	"math/big"
	"strings"
)

// Format writes a packed value, given its binary digits with the most significant first, as an assignment pattern does.
func (t *Type) Format(digits string) string {
	var parts []string
	switch t.Kind {
	case Struct, Union:
		for _, m := range t.Members {
			parts = append(parts, m.Name+": "+m.Type.Format(digits[t.Width-m.Lsb-m.Type.Width:t.Width-m.Lsb]))
		}
	case PackedArray:
		for at := 0; at < t.Width; at += t.Element.Width {
			parts = append(parts, t.Element.Format(digits[at:at+t.Element.Width]))
		}
	default:
		return t.formatNumber(digits)
	}
	return "'{" + strings.Join(parts, ", ") + "}"
}

func (t *Type) formatNumber(digits string) string {
	n, known := new(big.Int).SetString(digits, 2)
	if !known {
		return fmt.Sprintf("%d'b%s", t.Width, digits)
	}
	for _, item := range t.Items {
		if item.Bits == n.Uint64() {
			return item.Name
		}
	}
	if t.Kind == Vector && (t.Signed || t.Width == 1) {
		return t.Number(n).String()
	}
	return fmt.Sprintf("0x%0*x", (t.Width+3)/4, n)
}

// Number returns what some bits stand for, which is negative if the type is signed and its top bit is set.
func (t *Type) Number(bits *big.Int) *big.Int {
	if t.Signed && bits.Bit(t.Width-1) == 1 {
		return new(big.Int).Sub(bits, new(big.Int).Lsh(big.NewInt(1), uint(t.Width)))
	}
	return bits
}

// GoScalar names the Go type in which bindings hold a value of a vector or a real.
func (t *Type) GoScalar() string {
	switch {
	case t.Kind == Real:
		return "float64"
	case t.Width == 1:
		return "bool"
	case t.Width > 64:
		return fmt.Sprintf("[%d]uint64", (t.Width+63)/64)
	case t.Signed:
		return "int64"
	}
	return "uint64"
}

// Signature says all that bindings rely on in the type of a port. They find widths and places as they run, and so
// follow parameters. Users' bindings hold these texts, so their form stays.
func (t *Type) Signature() string {
	switch t.Kind {
	case PackedArray, UnpackedArray:
		return "[]" + t.Element.Signature()
	case Vector, Real:
		return "signal"
	}
	return t.valueSignature()
}

func (t *Type) valueSignature() string {
	var parts []string
	switch t.Kind {
	case PackedArray:
		return fmt.Sprintf("[%d:%d]%s", t.Left, t.Right, t.Element.valueSignature())
	case Enum:
		for _, item := range t.Items {
			parts = append(parts, fmt.Sprintf("%s=%d", item.Name, item.Bits))
		}
	case Struct, Union:
		for _, m := range t.Members {
			parts = append(parts, m.Name+" "+m.Type.valueSignature())
		}
	default:
		return t.GoScalar()
	}
	return map[Kind]string{Enum: "enum", Struct: "struct", Union: "union"}[t.Kind] + " {" + strings.Join(parts, ", ") + "}"
}

// Literal writes the constant in Go, which is also its signature.
func (c Constant) Literal() string {
	switch c.Type.Kind {
	case Real:
		return fmt.Sprintf("float64(%v)", math.Float64frombits(c.Bits.Uint64()))
	case Text:
		return fmt.Sprintf("%q", c.Bits.Bytes())
	case Vector:
		if n := c.Type.Number(c.Bits); n.BitLen() <= 16 || c.Type.Signed {
			return n.String()
		}
	}
	return fmt.Sprintf("%#x", c.Bits)
}

// Signature returns that of a signal, of a package's constant, or of a package's enum, as in "enum pkg::state_e".
func (d *Design) Signature(name string) (string, bool) {
	if t := d.Signals[name]; t != nil {
		return t.Signature(), true
	}
	if c, ok := d.Constant(name); ok {
		return c.Literal(), true
	}
	for _, t := range d.Enums {
		if t.EnumKey() == name {
			return t.Signature(), true
		}
	}
	return "", false
}

// EnumKey is the name by which [Design.Signature] finds an enum.
func (t *Type) EnumKey() string { return "enum " + t.Package + "::" + t.Name }
