package circuit

import (
	"bytes"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
)

// namesPerLine is the most that an .input or an .output lists.
const namesPerLine = 8

// writer turns code into assembly.
type writer struct {
	bytes.Buffer
	names  map[value]string
	tables map[string]string // Names, by digits.
	taken  map[string]int    // How often each name was asked for.
}

// assembly returns the text of a program with the given port bits.
func (p *code) assembly(top string, params refmodel.Params, inputs, outputs []signal) []byte {
	w := &writer{names: map[value]string{}, tables: map[string]string{}, taken: map[string]int{}}
	var inputValues []value
	for i, s := range inputs {
		inputValues = append(inputValues, value(1+i))
		w.names[value(1+i)] = w.unique(s.identifier())
	}
	for i, s := range outputs {
		if v := p.outputs[i]; v > 0 && w.names[v] == "" {
			w.names[v] = w.unique(s.identifier())
		}
	}
	w.nameTheRest(p)

	fmt.Fprintf(w, "; Module %s, compiled by toroid for the parameter set %s.\n", top, params.Name())
	fmt.Fprintf(w, "; Each ciphertext holds one bit. Ports come in order, least significant bit first.\n\n")
	w.ports(".input ", inputs, inputValues)
	w.ports(".output", outputs, p.outputs)
	for _, v := range slices.Backward(slices.Sorted(maps.Keys(w.names))) {
		if v <= 0 {
			fmt.Fprintf(w, ".const  %s = %d\n", w.names[v], -v)
		}
	}
	for _, digits := range slices.Sorted(maps.Keys(w.tables)) {
		padded := digits + strings.Repeat("0", params.Messages()-len(digits))
		fmt.Fprintf(w, ".lut    %s = %s\n", w.tables[digits], strings.Join(strings.Split(padded, ""), ", "))
	}
	for i, s := range p.steps {
		if level, starts := slices.BinarySearch(p.levels, i); starts {
			fmt.Fprintf(w, "\n; level %d\n", level+1)
		}
		switch out := w.names[value(1+p.inputs+i)]; s.op {
		case program.PBS:
			fmt.Fprintf(w, "pbs     %s, %s, %s\n", out, w.names[s.x], w.tables[s.table])
		case program.KS:
			fmt.Fprintf(w, "ks      %s, %s\n", out, w.names[s.x])
		default:
			fmt.Fprintf(w, "muladd  %s, %d, %s, %s\n", out, s.factor, w.names[s.x], w.names[s.y])
		}
	}
	return w.Bytes()
}

// nameTheRest names the tables, the constants, and the results that are no outputs.
func (w *writer) nameTheRest(p *code) {
	prefixes := map[program.Op]string{program.PBS: "g", program.KS: "k", program.MulAdd: "s"}
	counts := map[program.Op]int{}
	read := slices.Clone(p.outputs)
	for i, s := range p.steps {
		if v := value(1 + p.inputs + i); w.names[v] == "" {
			counts[s.op]++
			w.names[v] = w.unique(fmt.Sprint(prefixes[s.op], counts[s.op]))
		}
		if s.op == program.MulAdd {
			read = append(read, s.y)
		} else if s.op == program.PBS && w.tables[s.table] == "" {
			w.tables[s.table] = w.unique("lut_" + s.table)
		}
	}
	for _, v := range read {
		if w.names[v] == "" {
			w.names[v] = w.unique(fmt.Sprint("const_", -v))
		}
	}
}

// unique returns name, with a number after a dot if it is taken. No name that is asked for has a dot.
func (w *writer) unique(name string) string {
	if w.taken[name]++; w.taken[name] > 1 {
		return fmt.Sprintf("%s.%d", name, w.taken[name])
	}
	return name
}

// ports declares the values of port bits. A bit whose value has another name gets a line, and its own name in a comment.
func (w *writer) ports(directive string, signals []signal, values []value) {
	var line []string
	flush := func(comment string) {
		if len(line) > 0 {
			fmt.Fprintf(w, "%s %s%s\n", directive, strings.Join(line, ", "), comment)
		}
		line = nil
	}
	for i, s := range signals {
		name := w.names[values[i]]
		if s.bit == 0 || len(line) == namesPerLine || name != s.String() {
			flush("")
		}
		if line = append(line, name); name != s.String() {
			flush("  ; " + s.String())
		}
	}
	flush("")
}

var notInName = regexp.MustCompile(`^[0-9]|[^A-Za-z0-9_]`)

// identifier returns a name for the bit that the assembler takes.
func (s signal) identifier() string {
	const longest = 64
	name := notInName.ReplaceAllString(s.wire.Name, "_")
	name = name[:min(len(name), longest)]
	if len(s.wire.Bits) == 1 {
		return name
	}
	return strings.ReplaceAll(fmt.Sprintf("%s[%d]", name, s.wire.Index(s.bit)), "-", "m")
}
