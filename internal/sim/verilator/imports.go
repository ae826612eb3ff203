package verilator

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/dpi"
)

// ImportHeader is the file in which Verilator declares a design's DPI imports and exports.
const ImportHeader = "Vtop__Dpi.h"

// Prototype is a DPI import as C sees it.
type Prototype struct {
	Name string

	result    string
	arguments []argument
	place     string // "LINE:COLUMN" of its declaration
}

type argument struct{ cType, name string }

var prototype = regexp.MustCompile(`// DPI import at .*:(\d+:\d+)\n\s*extern (.*?) ?(\w+)\((.*)\);`)

// Prototypes lists the design's DPI imports.
func (p *Plan) Prototypes() (all []Prototype) {
	for _, m := range prototype.FindAllStringSubmatch(p.texts[ImportHeader], -1) {
		f := Prototype{Name: m[3], result: m[2], place: m[1]}
		for text := range strings.SplitSeq(m[4], ", ") {
			if at := strings.LastIndexByte(text, ' '); at >= 0 {
				f.arguments = append(f.arguments, argument{text[:at], text[at+1:]})
			}
		}
		all = append(all, f)
	}
	return all
}

// Stubs returns C++ that defines each of the imports as a call of Go, which knows it by its index.
func Stubs(imports []Prototype, described []dpi.Import) string {
	text := "#include <dpi_call.h>\n"
	for index, f := range imports {
		var parameters []string
		result, places, end := "  "+f.result+" result{};\n", []string{"{&result, -1}"}, "  return result;\n"
		if f.result == "void" {
			result, places[0], end = "", "{}", ""
		}
		for at, a := range f.arguments {
			place := "{(void*)&a%d, -1}"
			if a.isOpen() {
				place = "toroid_open_array(a%d)"
			} else if _, indirect := a.element(); indirect && !isInputText(described[index], at) {
				place = "{(void*)a%d, -1}"
			}
			parameters, places = append(parameters, fmt.Sprintf("%s a%d", a.opaque(), at)), append(places, fmt.Sprintf(place, at))
		}
		text += fmt.Sprintf("extern \"C\" %s %s(%s) {\n%s  toroid_place places[] = {%s};\n  toroid_call_import(%d, places);\n%s}\n",
			f.result, f.Name, strings.Join(parameters, ", "), result, strings.Join(places, ", "), index, end)
	}
	return text
}

// isInputText tells a string from an array of bytes, which has the same type in C.
func isInputText(i dpi.Import, at int) bool {
	return at < len(i.Arguments) && i.Arguments[at].Layout == dpi.Text && !i.Arguments[at].Out && i.Arguments[at].Len == 0
}

func (a argument) isOpen() bool { return strings.Contains(a.cType, "svOpenArrayHandle") }

// opaque spares a stub the declarations of the design's own types.
func (a argument) opaque() string {
	if strings.HasSuffix(a.cType, "*") {
		return "const void*"
	}
	return a.cType
}

// element returns the C type of one value, and whether the argument points at such values.
func (a argument) element() (cType string, indirect bool) {
	cType = strings.ReplaceAll(a.cType, "const ", "")
	if cType == "void*" {
		return cType, false
	}
	return strings.CutSuffix(cType, "*")
}

// Imports describes the imports to Go. The prototypes have their layout, and the design's tree has their widths.
func Imports(prototypes []Prototype, tree []byte) ([]dpi.Import, error) {
	root, err := parseTree(tree)
	if err != nil {
		return nil, fmt.Errorf("reading Verilator's tree of the design: %w", err)
	}
	known, declarations := types{}, root.all("func", "task")
	known.gather(root)
	known.learnElements(declarations)
	var imports []dpi.Import
	for _, f := range prototypes {
		// Old releases do not give a declaration's name in C. Its place does not name the file either.
		var found []dpi.Import
		for _, n := range declarations {
			if i, ok := f.match(n, known); ok && n.name == f.Name {
				found = []dpi.Import{i}
				break
			} else if ok {
				found = append(found, i)
			}
		}
		same := func(i dpi.Import) bool {
			return slices.Equal(i.Arguments, found[0].Arguments) && i.Refusal == found[0].Refusal
		}
		if len(found) == 0 || slices.ContainsFunc(found, func(i dpi.Import) bool { return !same(i) }) {
			found = []dpi.Import{{Name: f.Name, Refusal: "Toroid cannot tell its declaration in Verilator's tree"}}
		}
		imports = append(imports, found[0])
	}
	return imports, nil
}

// sizedCopy is in the name of the copy of an import that Verilator makes for each size of its open arrays.
const sizedCopy = "__Vdpioc"

func portsOf(declaration *node) []*node {
	return slices.DeleteFunc(declaration.all("var"), func(v *node) bool { return !isDirection(v.detail) })
}

// learnElements takes the type of an open array's elements from such a copy, since the tree in JSON has it nowhere else.
func (t types) learnElements(declarations []*node) {
	for _, sized := range declarations {
		name, _, isCopy := strings.Cut(sized.name, sizedCopy)
		original := slices.IndexFunc(declarations, func(n *node) bool { return isCopy && n.name == name && n.place() == sized.place() })
		if original < 0 {
			continue
		}
		for _, port := range portsOf(declarations[original]) {
			for _, twin := range portsOf(sized) {
				open, array := t.resolve(port.dtype), t.resolve(twin.dtype)
				if twin.name == port.name && open != nil && array != nil && open.kind == "unsizedarraydtype" && open.sub == "" {
					open.sub = array.sub
				}
			}
		}
	}
}

func (f *Prototype) match(n *node, known types) (dpi.Import, bool) {
	i, ports := dpi.Import{Name: f.Name}, portsOf(n)
	if n.place() != f.place || strings.Contains(n.name, sizedCopy) {
		return i, false
	}
	if n.kind == "func" && len(ports) > 0 && ports[0].name == n.name {
		result := known.value(ports[0], f.result, false)
		result.Name, i.Result, ports = "", &result, ports[1:]
	}
	if len(ports) != len(f.arguments) {
		return i, false
	}
	for at, a := range f.arguments {
		cType, _ := a.element()
		if a.isOpen() {
			cType = ""
		}
		v := known.value(ports[at], cType, a.isOpen())
		if i.Arguments = append(i.Arguments, v); v.Layout == dpi.Unknown {
			i.Refusal = "only C can take the type of its argument " + v.Name
		}
	}
	if i.Result != nil && i.Result.Layout == dpi.Unknown {
		i.Refusal = "only C can return its type"
	}
	return i, true
}

var integerBytes = map[string]int{"svBit": 1, "svLogic": 1, "char": 1, "short": 2, "int": 4, "long long": 8, "void*": 8}

// value describes a port. Its layout stays unknown unless the tree and the C type agree.
func (t types) value(port *node, cType string, open bool) dpi.Value {
	id := port.dtype
	if n := t.resolve(id); open && n != nil && n.kind == "unsizedarraydtype" {
		id = n.sub
		if element := t.resolve(id); element != nil && element.kind == "basicdtype" { // C has only these as plain arrays.
			cType = map[string]string{"byte": "char", "shortint": "short", "int": "int", "longint": "long long", "real": "double"}[element.name]
		}
	}
	s, innermost := t.shape(id), t.resolve(id)
	for innermost != nil && innermost.kind == "unpackarraydtype" {
		innermost = t.resolve(innermost.sub)
	}
	v := dpi.Value{Name: port.spelling, In: port.detail != "output", Out: port.detail != "input", Width: s.Width, Signed: s.signed, Len: s.Len, Open: open}
	cType = strings.TrimPrefix(strings.TrimPrefix(cType, "const "), "unsigned ")
	switch chunks := (s.Width + 31) / 32; {
	case innermost != nil && innermost.name == "string" && strings.HasPrefix(cType, "char"):
		v.Layout, v.Bytes = dpi.Text, 8
	case s.Width == 0:
	case s.Real && cType == "double":
		v.Layout, v.Bytes = dpi.Double, 8
	case cType == "svBitVecVal":
		v.Layout, v.Bytes = dpi.TwoStates, 4*chunks
	case cType == "svLogicVecVal":
		v.Layout, v.Bytes = dpi.FourStates, 8*chunks
	case !s.Real && 8*integerBytes[cType] >= s.Width:
		v.Layout, v.Bytes = dpi.Integer, integerBytes[cType]
	}
	return v
}
