package program

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/program/internal/syntax"
	"github.com/toroid-hdl/toroid/refmodel"
)

// MaxKeys is the number of keys of each kind that key=I can choose from.
const MaxKeys = 256

// A dataflow is a source whose names are resolved: each assignment makes a new value.
type dataflow struct {
	params   refmodel.Params
	inputs   []*value
	inputDim *dimension
	steps    []step
	outputs  []output
}

// A value is one ciphertext: an input, a step's result or one use of a constant.
type value struct {
	name     syntax.Name // where it is declared or assigned
	dim      *dimension
	constant bool
	message  int // a constant's
	bits     int // an input's, if the source says how many its message has
	uses     int // the operands and outputs that it is
}

func (v *value) wide() bool { return v.dim.root().wide }

type step struct {
	op                 Op
	at                 syntax.Pos
	outs               []*value
	operands           []*value // x, and then a muladd's y
	table              *table
	factor             refmodel.Element
	index, stride, key int
}

type table struct{ messages []int }

type output struct {
	name syntax.Name
	*value
}

// A symbol is what a name stands for at some line.
type symbol struct {
	syntax.Declaration // zero for a name that only instructions assign
	value              *value
	messages           []int
	table              *table
}

type resolver struct {
	dataflow
	symbols map[string]symbol
	tables  map[string]*table // by content
}

func resolve(p refmodel.Params, file *syntax.File) (*dataflow, error) {
	r := resolver{dataflow{params: p, inputDim: &dimension{}}, map[string]symbol{}, map[string]*table{}}
	if err := each(file.Declarations, r.declare); err != nil {
		return nil, err
	}
	if err := each(file.Instructions, r.instruction); err != nil {
		return nil, err
	}
	if len(file.Outputs) == 0 {
		return nil, syntax.Pos{Line: 1, Column: 1}.Errorf("the program has no .output")
	}
	return &r.dataflow, each(file.Outputs, r.output)
}

func each[T any](items []T, do func(T) error) error {
	for _, item := range items {
		if err := do(item); err != nil {
			return err
		}
	}
	return nil
}

func (r *resolver) declare(d syntax.Declaration) error {
	name, p := d.Name, r.params
	if old, taken := r.symbols[name.Text]; taken {
		return name.Errorf("%q is already declared on line %d", name.Text, old.Name.Line)
	}
	s := symbol{Declaration: d}
	for _, m := range d.Values {
		if err := inRange(m, "the message", p.Messages()); err != nil {
			return err
		}
		s.messages = append(s.messages, int(m.Value))
	}
	switch {
	case d.Directive == syntax.Input:
		s.value = &value{name: name, dim: r.inputDim}
		r.inputs = append(r.inputs, s.value)
	case d.Directive == syntax.Bit || d.Directive == syntax.Block:
		s.value = &value{name: name, dim: r.inputDim, bits: 1 + slices.Index([]string{syntax.Bit, syntax.Block}, d.Directive)}
		r.inputs = append(r.inputs, s.value)
		r.inputDim.unify(&dimension{wide: true, line: name.Line}) // No instruction has fixed it yet.
	case d.Directive == syntax.Const && len(d.Values) != 1:
		return d.Values[1].Errorf("a .const has one value; a table is a .lut")
	case d.Directive == syntax.LUT && len(d.Values) != p.Messages():
		return name.Errorf("the table %q has %d values, want p = %d for parameter set %v", name.Text, len(d.Values), p.Messages(), p)
	case d.Directive == syntax.LUT:
		content := fmt.Sprint(s.messages)
		s.table = cmp.Or(r.tables[content], &table{s.messages})
		r.tables[content] = s.table
	}
	r.symbols[name.Text] = s
	return nil
}

func inRange(n syntax.Number, what string, limit int) error {
	if n.Value < 0 || n.Value >= int64(limit) {
		return n.Errorf("%s is %d, want 0 to %d", what, n.Value, limit-1)
	}
	return nil
}

func (r *resolver) lookup(name syntax.Name) (symbol, error) {
	if s, ok := r.symbols[name.Text]; ok {
		return s, nil
	}
	for _, other := range slices.Sorted(maps.Keys(r.symbols)) {
		if strings.EqualFold(other, name.Text) {
			return symbol{}, name.Errorf("%q is not defined, but %q is: case matters in names", name.Text, other)
		}
	}
	return symbol{}, name.Errorf("%q is not defined: declare it, or assign it before it is read", name.Text)
}

// read returns the value that a name has now, and counts the use.
func (r *resolver) read(name syntax.Name) (*value, error) {
	s, err := r.lookup(name)
	switch {
	case err != nil:
		return nil, err
	case s.Directive == syntax.LUT:
		return nil, name.Errorf("%q is a table, want a ciphertext", name.Text)
	case s.Directive == syntax.Const: // each use has its own dimension
		s.value = &value{name: s.Name, dim: &dimension{}, constant: true, message: s.messages[0]}
	}
	s.value.uses++
	return s.value, nil
}

func (r *resolver) instruction(in syntax.Instruction) error {
	if len(in.Outs) > MaxOutputs {
		return in.Outs[MaxOutputs].Errorf("a pbs has at most %d results", MaxOutputs)
	}
	var outs []*value
	for _, out := range in.Outs {
		if old := r.symbols[out.Text]; old.Directive == syntax.Const || old.Directive == syntax.LUT {
			return out.Errorf("cannot assign to %q, the %s of line %d", out.Text, old.Directive, old.Name.Line)
		}
		if slices.ContainsFunc(outs, func(v *value) bool { return v.name.Text == out.Text }) {
			return out.Errorf("%q names two results", out.Text)
		}
		outs = append(outs, &value{name: out})
	}
	x, err := r.read(in.X)
	if err != nil {
		return err
	}
	s := step{
		at: in.Mnemonic.Pos, outs: outs, operands: []*value{x},
		factor: r.params.Modulus().ReduceInt(in.Factor.Value), index: int(in.Extract.Value), key: int(in.Key.Value),
	}
	switch in.Mnemonic.Text {
	case syntax.PBS:
		s.op = PBS
		err = cmp.Or(s.convert(in.X, false, "put a ks before it"), r.findTable(&s, in.Y), r.findStride(&s, in))
	case syntax.KS:
		s.op = KS
		err = s.convert(in.X, true, "it takes the result of a pbs")
	default:
		s.op = MulAdd
		err = r.findAddend(&s, in)
	}
	r.steps = append(r.steps, s)
	for _, out := range outs {
		r.symbols[out.name.Text] = symbol{value: out}
	}
	return cmp.Or(err, inRange(in.Extract, "the extraction index", r.params.Degree()), inRange(in.Key, "the key's number", MaxKeys))
}

// convert fixes the dimensions of a step that goes from one to the other.
func (s *step) convert(x syntax.Name, fromWide bool, advice string) error {
	for _, out := range s.outs {
		out.dim = &dimension{wide: !fromWide, line: s.at.Line}
	}
	if dim := s.operands[0].dim; !dim.unify(&dimension{wide: fromWide, line: s.at.Line}) {
		return x.Errorf("%v needs dimension %s, but %q has %v: %s", s.op, dimensionName(fromWide), x.Text, dim, advice)
	}
	return nil
}

func (r *resolver) findTable(s *step, name syntax.Name) error {
	found, err := r.lookup(name)
	if s.table = found.table; err == nil && s.table == nil {
		return name.Errorf("%q is a ciphertext, want a table from .lut", name.Text)
	}
	return err
}

// findStride shares the table's entries equally among the results, unless the source gives a stride.
func (r *resolver) findStride(s *step, in syntax.Instruction) error {
	p, results := r.params, len(s.outs)
	switch given := in.Stride.Line != 0; {
	case results == 1 && given:
		return in.Stride.Errorf("a stride needs several results, as in: pbs (u, v), x, f")
	case given:
		s.stride = int(in.Stride.Value)
	case results > p.Messages():
		return in.Outs[0].Errorf("%d results cannot share a table of p = %d entries", results, p.Messages())
	case results > 1:
		s.stride = p.Messages() / results * p.Degree() / p.Messages()
	}
	return inRange(in.Stride, "the stride", p.Degree())
}

func (r *resolver) findAddend(s *step, in syntax.Instruction) error {
	y, err := r.read(in.Y)
	if err != nil {
		return err
	}
	s.operands, s.outs[0].dim = append(s.operands, y), y.dim
	if x := s.operands[0]; !x.dim.unify(y.dim) {
		return in.Y.Errorf("muladd needs one dimension, but %q has %v and %q has %v", in.X.Text, x.dim, in.Y.Text, y.dim)
	}
	return nil
}

func (r *resolver) output(name syntax.Name) error {
	v, err := r.read(name)
	if err != nil {
		return err
	}
	r.outputs = append(r.outputs, output{name, v})
	if first := r.outputs[0]; !first.dim.unify(v.dim) {
		return name.Errorf("outputs share one file, so they need one dimension, but %q has %v and %q has %v: put a ks after each pbs",
			first.name.Text, first.dim, name.Text, v.dim)
	}
	return nil
}

// finishes counts the step's reads, and returns the values that nothing reads after it.
func (s step) finishes(reads map[*value]int) (dead []*value) {
	for _, v := range s.operands {
		if reads[v]++; reads[v] == v.uses {
			dead = append(dead, v)
		}
	}
	for _, out := range s.outs {
		if out.uses == 0 {
			dead = append(dead, out)
		}
	}
	return dead
}
