package main

import (
	"bytes"
	"fmt"
	"go/constant"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/txtar"
)

// declarations writes packages down as Go without bodies. It keeps what users can reach: the
// exported names, and each unexported or internal type that those mention. Unexported fields
// are left out, and with them the types of cgo.
type declarations struct {
	own   map[string]bool
	files map[*types.Package]*file
}

type file struct {
	imports  map[string]string // paths, by name
	declared map[string]string // text, by name
}

func (d declarations) fileOf(pkg *types.Package) *file {
	if d.files[pkg] == nil {
		d.files[pkg] = &file{map[string]string{}, map[string]string{}}
	}
	return d.files[pkg]
}

func (d declarations) addExported(pkg *types.Package) {
	d.fileOf(pkg) // a package with no names may still be imported for its effects
	for _, name := range pkg.Scope().Names() {
		if object := pkg.Scope().Lookup(name); object.Exported() {
			d.add(object)
		}
	}
}

func (d declarations) add(object types.Object) {
	pkg, name := object.Pkg(), object.Name()
	if pkg == nil || !d.own[pkg.Path()] {
		return
	}
	f := d.fileOf(pkg)
	if _, begun := f.declared[name]; begun {
		return
	}
	f.declared[name] = ""
	switch object := object.(type) {
	case *types.Const:
		f.declared[name] = d.constant(object)
	case *types.Var:
		f.declared[name] = fmt.Sprintf("var %s %s\n", name, d.spell(pkg, object.Type()))
	case *types.Func:
		f.declared[name] = d.function(object)
	case *types.TypeName:
		f.declared[name] = d.definition(object)
	}
}

func (d declarations) constant(c *types.Const) string {
	value := c.Val().ExactString()
	if c.Val().Kind() == constant.Float {
		value = "1.0 * " + value // which may be a whole number, or a ratio of two
	}
	if basic, ok := c.Type().(*types.Basic); ok && basic.Info()&types.IsUntyped != 0 {
		if basic.Kind() == types.UntypedRune {
			value = `'\x00' + ` + value
		}
		return fmt.Sprintf("const %s = %s\n", c.Name(), value)
	}
	return fmt.Sprintf("const %s %s = %s\n", c.Name(), d.spell(c.Pkg(), c.Type()), value)
}

func (d declarations) function(f *types.Func) string {
	var text bytes.Buffer
	text.WriteString("func ")
	if receiver := f.Signature().Recv(); receiver != nil {
		fmt.Fprintf(&text, "(%s) ", d.spell(f.Pkg(), receiver.Type()))
	}
	d.reach(f.Type())
	text.WriteString(f.Name())
	types.WriteSignature(&text, f.Signature(), d.qualifier(f.Pkg()))
	return text.String() + " {}\n"
}

func (d declarations) definition(name *types.TypeName) string {
	pkg := name.Pkg()
	if alias, ok := name.Type().(*types.Alias); ok {
		return fmt.Sprintf("type %s%s = %s\n", name.Name(), d.typeParameters(pkg, alias.TypeParams()), d.spell(pkg, alias.Rhs()))
	}
	named := name.Type().(*types.Named)
	text := fmt.Sprintf("type %s%s ", name.Name(), d.typeParameters(pkg, named.TypeParams()))
	if s, ok := named.Underlying().(*types.Struct); ok {
		text += d.structure(pkg, s)
	} else {
		text += d.spell(pkg, named.Underlying()) + "\n"
	}
	for _, m := range slices.SortedFunc(named.Methods(), func(a, b *types.Func) int { return strings.Compare(a.Name(), b.Name()) }) {
		if m.Exported() || seals(m) {
			text += d.function(m)
		}
	}
	return text
}

// seals reports whether an exported interface asks for an unexported method.
func seals(method *types.Func) bool {
	scope := method.Pkg().Scope()
	return slices.ContainsFunc(scope.Names(), func(name string) bool {
		object := scope.Lookup(name)
		i, ok := object.Type().Underlying().(*types.Interface)
		return ok && object.Exported() && slices.ContainsFunc(slices.Collect(i.Methods()), func(m *types.Func) bool { return m.Id() == method.Id() })
	})
}

func (d declarations) structure(pkg *types.Package, s *types.Struct) string {
	text, incomparable := "struct {\n", false
	for field := range s.Fields() {
		switch {
		case field.Embedded():
			text += fmt.Sprintf("\t%s\n", d.spell(pkg, field.Type()))
		case field.Exported():
			text += fmt.Sprintf("\t%s %s\n", field.Name(), d.spell(pkg, field.Type()))
		case !types.Comparable(field.Type()):
			incomparable = true
		}
	}
	if incomparable {
		text += "\t_ func() // not comparable\n"
	}
	return text + "}\n"
}

func (d declarations) typeParameters(pkg *types.Package, list *types.TypeParamList) string {
	var parameters []string
	for p := range list.TypeParams() {
		parameters = append(parameters, p.Obj().Name()+" "+d.spell(pkg, p.Constraint()))
	}
	if parameters == nil {
		return ""
	}
	return "[" + strings.Join(parameters, ", ") + "]"
}

// spell returns a type as pkg writes it, and declares what it mentions.
func (d declarations) spell(pkg *types.Package, t types.Type) string {
	d.reach(t)
	return types.TypeString(t, d.qualifier(pkg))
}

func (d declarations) qualifier(pkg *types.Package) types.Qualifier {
	return func(other *types.Package) string {
		if other == pkg {
			return ""
		}
		imports, name := d.fileOf(pkg).imports, other.Name()
		for imports[name] != "" && imports[name] != other.Path() || pkg.Scope().Lookup(name) != nil {
			name += "_"
		}
		imports[name] = other.Path()
		return name
	}
}

// reach declares the module's types that t mentions.
func (d declarations) reach(t types.Type) {
	switch t := t.(type) {
	case interface { // a defined type or an alias
		Obj() *types.TypeName
		TypeArgs() *types.TypeList
	}:
		d.add(t.Obj())
		for argument := range t.TypeArgs().Types() {
			d.reach(argument)
		}
	case *types.Map:
		d.reach(t.Key())
		d.reach(t.Elem())
	case interface{ Elem() types.Type }:
		d.reach(t.Elem())
	case *types.Signature:
		for p := range t.TypeParams().TypeParams() {
			d.reach(p.Constraint())
		}
		d.reach(t.Params())
		d.reach(t.Results())
	case *types.Tuple:
		for v := range t.Variables() {
			d.reach(v.Type())
		}
	case *types.Struct:
		for field := range t.Fields() {
			d.reach(field.Type())
		}
	case *types.Interface:
		for m := range t.ExplicitMethods() {
			d.reach(m.Type())
		}
		for embedded := range t.EmbeddedTypes() {
			d.reach(embedded)
		}
	case *types.Union:
		for term := range t.Terms() {
			d.reach(term.Type())
		}
	}
}

// archive returns the packages in one text, each under its import path.
func (d declarations) archive() string {
	var a txtar.Archive
	for pkg, f := range d.files {
		text := fmt.Appendf(nil, "package %s\n", pkg.Name())
		for _, name := range slices.Sorted(maps.Keys(f.imports)) {
			text = fmt.Appendf(text, "import %s %q\n", name, f.imports[name])
		}
		for _, name := range slices.Sorted(maps.Keys(f.declared)) {
			text = append(text, f.declared[name]...)
		}
		a.Files = append(a.Files, txtar.File{Name: pkg.Path(), Data: text})
	}
	slices.SortFunc(a.Files, func(a, b txtar.File) int { return strings.Compare(a.Name, b.Name) })
	return string(txtar.Format(&a))
}
