// Package syntax parses the processor's assembly language. It knows the shape
// of each statement, and nothing of what names mean or of parameter sets.
package syntax

import (
	"fmt"
	"strings"
)

const (
	// MaxBytes is the size of the largest source.
	MaxBytes = 16 << 20
	// maxItems limits the instructions, and each kind of declaration.
	maxItems = 1 << 18
)

// A Pos is a place in the source. Both counts start at 1, and columns count characters.
type Pos struct{ Line, Column int }

// An Error is a mistake at a place in the source.
type Error struct {
	Pos
	Err error
}

func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %v", e.Line, e.Column, e.Err) }

// Errorf returns an *Error at p.
func (p Pos) Errorf(format string, args ...any) error { return &Error{p, fmt.Errorf(format, args...)} }

// A Name is a word of the source.
type Name struct {
	Pos
	Text string
}

// A Number is an integer in the source. One that was left out is the zero Number.
type Number struct {
	Pos
	Value int64
}

// A Declaration is one name of an .input, a .bit or a .block, or a .const or a .lut with its values.
type Declaration struct {
	Directive string
	Name      Name
	Values    []Number
}

// An Instruction is a line that computes. Y is a muladd's addend or a pbs's table.
type Instruction struct {
	Mnemonic, X, Y               Name
	Outs                         []Name // only a pbs has several
	Factor, Extract, Stride, Key Number
}

// The directives and mnemonics.
const (
	Input  = ".input"
	Bit    = ".bit"
	Block  = ".block"
	Output = ".output"
	Const  = ".const"
	LUT    = ".lut"
	PBS    = "pbs"
	KS     = "ks"
	MulAdd = "muladd"
)

// A File is a whole source. Each list is in the source's order.
type File struct {
	Declarations []Declaration
	Outputs      []Name
	Instructions []Instruction
}

// Parse returns the statements of source, or an *Error for its first mistake.
func Parse(source []byte) (*File, error) {
	if len(source) > MaxBytes {
		return nil, Pos{1, 1}.Errorf("the program is larger than the limit of %d MiB", MaxBytes>>20)
	}
	text := toUTF8(source)
	f, number := &File{}, 0
	for line := range strings.SplitSeq(text, "\n") {
		number++
		if s := (scanner{rest: line, at: Pos{number, 1}}); s.more() {
			if f.statement(&s); s.err != nil {
				return nil, s.err
			}
		}
	}
	return f, nil
}

func (f *File) statement(s *scanner) {
	first := s.keyword("pbs, ks, muladd, .input, .bit, .block, .output, .const or .lut", PBS, KS, MulAdd, Input, Bit, Block, Output, Const, LUT)
	end := `"," or the end of the line`
	switch first.Text {
	case Input, Bit, Block:
		for ok := true; ok; ok = s.accept(',') {
			add(s, "declarations", &f.Declarations, Declaration{first.Text, s.name("an input's name"), nil})
		}
	case Output:
		for ok := true; ok; ok = s.accept(',') {
			add(s, "outputs", &f.Outputs, s.name("an output's name"))
		}
	case Const, LUT:
		d := Declaration{Directive: first.Text, Name: s.name("a name")}
		s.expect('=', "a message")
		for ok := true; ok; ok = s.accept(',') {
			add(s, "values", &d.Values, s.number("a message"))
		}
		add(s, "declarations", &f.Declarations, d)
	case MulAdd:
		end = "the end of the line"
		fallthrough
	case PBS, KS:
		add(s, "instructions", &f.Instructions, instruction(s, first))
	}
	if s.more() {
		s.unexpected(end)
	}
}

func add[T any](s *scanner, what string, list *[]T, item T) {
	if len(*list) == maxItems {
		s.failf(s.at, "more than the limit of %d %s", maxItems, what)
	}
	*list = append(*list, item)
}

func instruction(s *scanner, mnemonic Name) Instruction {
	next := func(want string) Name {
		s.expect(',', want)
		return s.name(want)
	}
	in, several := Instruction{Mnemonic: mnemonic}, mnemonic.Text == PBS && s.accept('(')
	for ok := true; ok; ok = several && s.accept(',') {
		add(s, "results", &in.Outs, s.name("the result's name"))
	}
	if several && !s.accept(')') {
		s.unexpected(`"," or ")"`)
	}
	switch mnemonic.Text {
	case MulAdd:
		s.expect(',', "the factor")
		in.Factor = s.number("the factor, an integer")
		in.X = next("the name of the ciphertext to multiply")
		in.Y = next("the name of the ciphertext to add")
	case PBS:
		in.X = next("the input's name")
		in.Y = next("a table's name")
		in.options(s, "extract=H, stride=S or key=I", "extract", "stride", "key")
	case KS:
		in.X = next("the input's name")
		in.options(s, "key=I", "key")
	}
	return in
}

// options reads NAME=NUMBER pairs. The comma before each may be left out.
func (in *Instruction) options(s *scanner, want string, names ...string) {
	for s.accept(',') || s.more() {
		name, option := s.keyword(want, names...), &in.Key
		switch name.Text {
		case "extract":
			option = &in.Extract
		case "stride":
			option = &in.Stride
		}
		if option.Line != 0 {
			s.failf(name.Pos, "%s is given twice", name.Text)
		}
		s.expect('=', "a number")
		*option = s.number("a number")
	}
}
