package bindgen

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/datatype"
	"github.com/toroid-hdl/toroid/vpi"
)

// typedWriter writes the Go types of a module's ports, and its packages' constants. Every name
// that it declares starts with the module's, so that one Go package can hold the bindings of several.
type typedWriter struct {
	prefix     string
	code       strings.Builder
	names      map[*datatype.Type]string
	taken      map[string]bool
	signatures map[string]string
	needsFmt   bool
}

// typedPort is a field of the struct of typed ports.
type typedPort struct{ Field, Type, Value string }

func newTypedWriter(prefix string) *typedWriter {
	w := &typedWriter{prefix: prefix, names: map[*datatype.Type]string{}, taken: map[string]bool{}, signatures: map[string]string{}}
	for _, suffix := range []string{"", "Design", "Ports", "Typed"} {
		w.taken[prefix+suffix] = true
	}
	return w
}

func (w *typedWriter) printf(format string, args ...any) { fmt.Fprintf(&w.code, format, args...) }

// port returns the field of a port, given the expression for its plain signal.
func (w *typedWriter) port(p vpi.Port, t *datatype.Type, field string) typedPort {
	value := "plain." + field
	if t == nil || t.Signature() == "signal" {
		return typedPort{field, "*tb.Signal", value}
	}
	w.signatures[p.Name] = t.Signature()
	w.declare(t, p.Name)
	return typedPort{field, w.handle(t), w.bind(t, value)}
}

// constants declares the enums and the constants of some packages.
func (w *typedWriter) constants(d *datatype.Design, packages []string) {
	for _, pkg := range packages {
		for _, t := range d.Enums {
			if t.Package == pkg {
				w.declare(t, t.Name)
				w.signatures[t.EnumKey()] = t.Signature()
			}
		}
		var lines string
		for _, c := range d.Constants {
			if c.Package != pkg || c.Item || c.Bits.BitLen() > maxConstantBits && c.Type.Kind != datatype.Text {
				continue
			}
			literal := c.Literal()
			if w.signatures[pkg+"::"+c.Name] = literal; c.Type.Kind == datatype.Enum {
				w.declare(c.Type, c.Name)
				literal = w.names[c.Type] + "(" + literal + ")"
			}
			lines += fmt.Sprintf("%s = %s\n", w.claim(w.prefix+TypeName(pkg)+"_"+identifier(c.Name)), literal)
		}
		if lines != "" {
			w.printf("// These are the constants of package %q.\nconst (\n%s)\n\n", pkg, lines)
		}
	}
}

// maxConstantBits is the most that a Go constant is sure to hold.
const maxConstantBits = 256

func identifier(name string) string { return notInGo.ReplaceAllString(name, "_") }

// claim returns the first of the names that is free, or else the first with a number.
func (w *typedWriter) claim(names ...string) string {
	for n := 2; ; n++ {
		for _, name := range names {
			if !w.taken[name] && !w.taken[name+"Signal"] {
				w.taken[name], w.taken[name+"Signal"] = true, true
				return name
			}
		}
		names = append(names, names[0]+strconv.Itoa(n))
	}
}

// declare writes the Go types that t needs. One without a typedef is named after what has it.
func (w *typedWriter) declare(t *datatype.Type, holder string) {
	if t.Element != nil {
		w.declare(t.Element, holder)
	}
	if w.names[t] != "" || t.Kind != datatype.Enum && t.Members == nil {
		return
	}
	own := cmp.Or(t.Name, holder)
	name := w.claim(w.prefix+TypeName(own), w.prefix+TypeName(t.Package+"_"+own))
	w.names[t], w.needsFmt = name, true
	for _, m := range t.Members {
		w.declare(m.Type, own+"_"+m.Name)
	}
	if t.Kind == datatype.Enum {
		w.enum(t, name, own)
		return
	}
	if t.Kind == datatype.Struct {
		w.structValue(t, name, own)
	}
	w.composite(t, name, own)
}

func (w *typedWriter) enum(t *datatype.Type, name, own string) {
	var constants, cases string
	for _, item := range t.Items {
		constant := w.claim(name + "_" + identifier(item.Name))
		constants += fmt.Sprintf("%s %s = %d\n", constant, name, item.Bits)
		cases += fmt.Sprintf("case %s:\nreturn %q\n", constant, item.Name)
	}
	w.printf("// %s is the enum %q.\ntype %[1]s uint64\n\n// These are its names.\nconst (\n%[3]s)\n\n", name, own, constants)
	w.printf("func (v %s) String() string {\nswitch v {\n%sdefault:\nreturn fmt.Sprintf(\"%%#x\", uint64(v))\n}\n}\n\n", name, cases)
	w.gomegaString(name)
}

func (w *typedWriter) gomegaString(name string) {
	w.printf("// GomegaString is how a failed assertion shows the value.\nfunc (v %s) GomegaString() string { return v.String() }\n\n", name)
}

func (w *typedWriter) structValue(t *datatype.Type, name, own string) {
	var fields string
	var formats, values []string
	for _, m := range t.Members {
		fields += member(m.Name) + " " + w.value(m.Type) + "\n"
		formats, values = append(formats, strings.ReplaceAll(m.Name, "%", "%%")+": "+verb(m.Type)), append(values, "v."+member(m.Name))
	}
	w.printf("// %s is a value of the structure %q.\ntype %[1]s struct {\n%[3]s}\n\n", name, own, fields)
	w.printf("func (v %s) String() string {\nreturn fmt.Sprintf(%q, %s)\n}\n\n", name, "'{"+strings.Join(formats, ", ")+"}", strings.Join(values, ", "))
	w.gomegaString(name)
}

// verb prints unsigned numbers in hexadecimal.
func verb(t *datatype.Type) string {
	switch {
	case t.Kind == datatype.PackedArray:
		return verb(t.Element)
	case t.Kind == datatype.Union:
		return verb(t.Members[0].Type)
	case t.Kind == datatype.Vector && strings.HasSuffix(t.GoScalar(), "uint64"):
		return "%#x"
	}
	return "%v"
}

// composite writes the handle of a structure or a union. A union's value is that of its first member.
func (w *typedWriter) composite(t *datatype.Type, name, own string) {
	var fields, binds, gets, sets string
	for i, m := range t.Members {
		field := member(m.Name)
		fields += field + " " + w.handle(m.Type) + "\n"
		binds += field + ": " + w.bind(m.Type, fmt.Sprintf("g.Field(%q)", m.Name)) + ",\n"
		value := "v." + field
		if t.Kind != datatype.Struct {
			if i > 0 {
				continue
			}
			value = "v"
		}
		get, set := access(m.Type, "g."+field, value, 0)
		gets, sets = gets+get, sets+set
	}
	w.printf("// %sSignal is a signal of the type %q, with a handle for each field.\ntype %[1]sSignal struct {\n*tb.Signal\n%[3]s}\n\n", name, own, fields)
	w.printf("func bind%s(g *tb.Signal) %[1]sSignal {\nreturn %[1]sSignal{\nSignal: g,\n%s}\n}\n\n", name, binds)
	w.printf("// Get reads all of it.\nfunc (g %sSignal) Get() (v %s) {\n%sreturn v\n}\n\n", name, w.value(t), gets)
	w.printf("// Set writes all of it.\nfunc (g %sSignal) Set(v %s) {\n%s}\n\n", name, w.value(t), sets)
}

// member returns the name of a field, which must not hide what a handle or a value has of its own.
func member(name string) string {
	if field := Field(name); !slices.Contains([]string{"Signal", "Get", "Set", "String", "GomegaString"}, field) {
		return field
	}
	return "X_" + name
}

func (w *typedWriter) handle(t *datatype.Type) string {
	switch {
	case t.Element != nil:
		return "tb.Array[" + w.handle(t.Element) + "]"
	case t.Kind == datatype.Enum:
		return "tb.Enum[" + w.names[t] + "]"
	case t.Members != nil:
		return w.names[t] + "Signal"
	}
	return "*tb.Signal"
}

// bind returns the expression that makes a handle of a signal.
func (w *typedWriter) bind(t *datatype.Type, signal string) string {
	switch {
	case t.Element != nil:
		return fmt.Sprintf("tb.NewArray(%s, func(g *tb.Signal) %s { return %s })", signal, w.handle(t.Element), w.bind(t.Element, "g"))
	case t.Kind == datatype.Enum:
		return fmt.Sprintf("tb.NewEnum[%s](%s)", w.names[t], signal)
	case t.Members != nil:
		return fmt.Sprintf("bind%s(%s)", w.names[t], signal)
	}
	return signal
}

func (w *typedWriter) value(t *datatype.Type) string {
	switch t.Kind {
	case datatype.PackedArray:
		return fmt.Sprintf("[%d]%s", t.Len(), w.value(t.Element))
	case datatype.Union:
		return w.value(t.Members[0].Type)
	case datatype.Enum, datatype.Struct:
		return w.names[t]
	}
	return t.GoScalar()
}

// access returns the statements that read a handle into a value, and that write the value to it.
func access(t *datatype.Type, handle, value string, depth int) (get, set string) {
	if t.Kind == datatype.PackedArray {
		i := "i" + strconv.Itoa(depth)
		index := strings.TrimSuffix(fmt.Sprintf("%s%+d", i, t.Low()), "+0")
		get, set = access(t.Element, handle+".At("+index+")", value+"["+i+"]", depth+1)
		loop := fmt.Sprintf("for %s := range %s {\n", i, value)
		return loop + get + "}\n", loop + set + "}\n"
	}
	methods, isWord := map[string][2]string{"bool": {"Bool", "SetBool"}, "uint64": {"Uint", "Set"}, "int64": {"Int", "SetInt"}}[t.GoScalar()]
	if t.Kind != datatype.Vector {
		methods = [2]string{"Get", "Set"}
	} else if !isWord {
		return fmt.Sprintf("%s.Words(%s[:0])\n", handle, value), fmt.Sprintf("%s.SetWords(%s[:])\n", handle, value)
	}
	return fmt.Sprintf("%s = %s.%s()\n", value, handle, methods[0]), fmt.Sprintf("%s.%s(%s)\n", handle, methods[1], value)
}
