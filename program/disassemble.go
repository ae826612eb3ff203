package program

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/toroid-hdl/toroid/program/internal/syntax"
	"github.com/toroid-hdl/toroid/refmodel"
)

// String returns the instruction in the assembler's operand order, with an
// address in place of each name: "ks @40, @100, key=@512".
func (in Instruction) String() string {
	modulus := refmodel.Prime
	if in.Factor.Uint64() >= refmodel.Q {
		modulus = refmodel.Native
	}
	text := in.format(modulus, func(_ rune, address uint32) string { return fmt.Sprint("@", address) }, fmt.Sprint("@", in.Out))
	switch {
	case in.Further != 0:
		return fmt.Sprintf("%s, key=@%d, %d outputs", text, in.Key, 1+in.Further)
	case in.Op != MulAdd:
		return fmt.Sprintf("%s, key=@%d", text, in.Key)
	case in.Wide:
		return text + ", wide"
	}
	return text
}

// The first letters of the names that the disassembler makes of addresses.
const (
	narrowPrefix = 'n'
	widePrefix   = 'w'
	tablePrefix  = 't'
)

// format returns all of an instruction's text but its key. A PBS has the given results.
func (in Instruction) format(m refmodel.Modulus, name func(prefix rune, address uint32) string, results string) string {
	switch in.Op {
	case KS:
		return fmt.Sprintf("%v %s, %s", in.Op, name(narrowPrefix, in.Out), name(widePrefix, in.X))
	case MulAdd:
		prefix := prefixOf(in.Wide)
		return fmt.Sprintf("%v %s, %d, %s, %s", in.Op, name(prefix, in.Out), m.Int64(in.Factor), name(prefix, in.X), name(prefix, in.Y))
	}
	text := fmt.Sprintf("%v %s, %s, %s", in.Op, results, name(narrowPrefix, in.X), name(tablePrefix, in.Y))
	if in.Index != 0 {
		text += fmt.Sprint(", extract=", in.Index)
	}
	if in.Further != 0 {
		text += fmt.Sprint(", stride=", in.Stride)
	}
	return text
}

func prefixOf(wide bool) rune {
	if wide {
		return widePrefix
	}
	return narrowPrefix
}

func addressName(prefix rune, address uint32) string { return fmt.Sprintf("%c%d", prefix, address) }

func (s slot) String() string { return addressName(prefixOf(s.wide), s.address) }

// resultNames lists those of a PBS.
func (p *Program) resultNames(in Instruction) string {
	at := slot{in.Out, true}
	if in.Further == 0 {
		return at.String()
	}
	var names []string
	for range 1 + in.Further {
		names, at = append(names, at.String()), p.next(at)
	}
	return "(" + strings.Join(names, ", ") + ")"
}

// Disassemble decodes the program's words into source that assembles, with the
// same options, to the same image. A name is an address after n or w, for the
// dimensions n and kN, or after t for a table. An instruction's comment gives its
// index, its line in the first source, and its noise.
func (p *Program) Disassemble() string {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for i, at := range p.inputs {
		fmt.Fprintf(w, "%s %v\t; %s\n", []string{syntax.Input, syntax.Bit, syntax.Block}[p.inputBits[i]], at, p.inputNames[i])
	}
	for i, at := range p.outputs {
		fmt.Fprintf(w, ".output %v\t; %s\n", at, p.outputNames[i])
	}
	for _, at := range slices.SortedFunc(maps.Keys(p.constants), func(a, b slot) int { return cmp.Compare(a.address, b.address) }) {
		fmt.Fprintf(w, ".const %v = %d\n", at, p.constants[at])
	}
	for _, address := range slices.Sorted(maps.Keys(p.tables)) {
		messages := strings.ReplaceAll(strings.Trim(fmt.Sprint(p.tables[address]), "[]"), " ", ", ")
		fmt.Fprintf(w, ".lut %s = %s\n", addressName(tablePrefix, address), messages)
	}
	fmt.Fprintln(w)
	for i, in := range p.Instructions() {
		fmt.Fprint(w, in.format(p.params.Modulus(), addressName, p.resultNames(in)))
		for number, address := range p.keys(in.Op) {
			if address == in.Key && number != 0 {
				fmt.Fprint(w, ", key=", number)
			}
		}
		s := p.steps[i]
		fmt.Fprintf(w, "\t; %d: line %d, sigma %.2e", i, s.line, math.Sqrt(s.variance))
		if in.Op == PBS {
			fmt.Fprint(w, ", failure ", probability(s.log2Failure))
		}
		fmt.Fprintln(w)
	}
	_ = w.Flush() // a Builder never fails
	return text.String()
}
