package program

import "fmt"

// A dimension is shared by the values that must be equally long. It is unknown
// until an instruction fixes it. Dimensions form a union-find forest.
type dimension struct {
	parent *dimension
	wide   bool
	line   int // the line that fixed it, or 0
}

func (d *dimension) root() *dimension {
	for d.parent != nil {
		if d.parent.parent != nil {
			d.parent = d.parent.parent
		}
		d = d.parent
	}
	return d
}

// unify makes two dimensions one, unless they are known to differ.
func (d *dimension) unify(other *dimension) bool {
	switch a, b := d.root(), other.root(); {
	case a == b:
	case b.line == 0:
		b.parent = a
	case a.line == 0:
		a.parent = b
	default:
		return a.wide == b.wide
	}
	return true
}

func (d *dimension) String() string {
	return fmt.Sprintf("dimension %s (from line %d)", dimensionName(d.root().wide), d.root().line)
}

func dimensionName(wide bool) string {
	if wide {
		return "kN"
	}
	return "n"
}
