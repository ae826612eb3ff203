package circuit

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// ReferenceAttribute gives a wire the path of a signal further down, which then drives it.
const ReferenceAttribute = "toroid_reference"

// Reference is such a wire.
type Reference struct{ Module, Path string }

// Misdeclared is the error of references that lack the range or the sign of their signals.
type Misdeclared struct {
	// Types holds what each reference of the design should have after "wire", such as "signed [7:0]".
	Types map[Reference]string

	first Reference
}

func (m *Misdeclared) Error() string {
	return fmt.Sprintf("%s has another range in each instance of %s, and a proof takes one", m.first.Path, m.first.Module)
}

type reference struct {
	Reference
	target, kind string
	bits         []yosys.Bit
}

func typeOf(w yosys.Wire) string {
	return fmt.Sprintf("%s[%d:%d]", map[bool]string{true: "signed "}[w.Signed != 0], w.Index(len(w.Bits)-1), w.Index(0))
}

// follow returns the type and the bits of a signal, of a word of a memory, or of one bit of a signal.
func (f *flattener) follow(path string) (string, []yosys.Bit) {
	if w, found := f.wires[path]; found {
		return typeOf(w), f.Signals[path]
	}
	whole := path[:max(strings.LastIndexByte(path, '['), 0)]
	for i := range f.Signals[whole] {
		if path == fmt.Sprintf("%s[%d]", whole, f.wires[whole].Index(i)) {
			return "[0:0]", f.Signals[whole][i : i+1]
		}
	}
	return "", nil
}

func (f *flattener) connectReferences() error {
	wrong := &Misdeclared{Types: map[Reference]string{}}
	for _, r := range f.references {
		kind, bits := f.follow(r.target)
		if bits == nil {
			return fmt.Errorf("%s names %s, which is no signal; a proof follows no name of a parameter, a field or a whole array", r.Module, r.Path)
		}
		if wrong.Types[r.Reference] = kind; kind != r.kind {
			wrong.first = r.Reference
			continue
		}
		f.drivenBy(r.bits, bits)
	}
	if wrong.first.Path != "" {
		return wrong
	}
	return nil
}

var referenceName = regexp.MustCompile(ReferenceAttribute + `\d+`)

// withHierarchicalNames undoes the edit of a piece of the source whose references are named after their attribute.
func (s *scope) withHierarchicalNames(text string) string {
	return referenceName.ReplaceAllStringFunc(text, func(name string) string {
		if i := slices.IndexFunc(s.Wires, func(w yosys.Wire) bool { return w.Name == name }); i >= 0 {
			return s.Wires[i].Attributes.Reference
		}
		return name
	})
}
