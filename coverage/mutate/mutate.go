// Package mutate lists the small faults that can be planted in a Verilog or
// SystemVerilog file. "toroid mutate" runs suites against them.
//
// It works on tokens, so it takes any style and needs no elaboration. A few of
// its mutants do not compile, and some do not change what the design does.
package mutate

import (
	"cmp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
)

// An Operator is a kind of fault.
type Operator string

// The operators.
const (
	Arithmetic Operator = "arithmetic" // + for -, << for >>, a dropped sign
	Logic      Operator = "logic"      // & for |, a dropped inversion, an inverted select
	Comparison Operator = "comparison" // != for ==, < for <=
	Constant   Operator = "constant"   // a literal with another value
	Reset      Operator = "reset"      // a reset that is ignored, or leaves one register out
	Enable     Operator = "enable"     // a condition, or one term of it, that always holds
	Pipeline   Operator = "pipeline"   // a register stage more, or a delay or depth that is off by one
	Narrowing  Operator = "narrowing"  // a register that loses its high bits, or a comparison that ignores them
)

// A Mutant is one fault: Replacement in place of the bytes from Start up to End.
type Mutant struct {
	Operator    Operator
	Start, End  int
	Replacement string
}

// Apply returns the text that m came from, with m planted. No line moves.
func (m Mutant) Apply(text string) string {
	lost := strings.Count(text[m.Start:m.End], "\n") - strings.Count(m.Replacement, "\n")
	return text[:m.Start] + m.Replacement + strings.Repeat("\n", max(lost, 0)) + text[m.End:]
}

// Lines returns the number of m's first line, and the code of its lines before
// and after the change, each as one line without comments.
func (m Mutant) Lines(text string) (line int, from, to string) {
	start := strings.LastIndexByte(text[:m.Start], '\n') + 1
	rest, _, _ := strings.Cut(text[m.End:], "\n")
	head := text[start:m.Start]
	if strings.Contains(head, "*/") { // which may end a comment from an earlier line
		for t := range lexer.All(text[:m.Start]) {
			if t.Kind == lexer.Comment && t.Start < start && start < t.End() {
				head = text[t.End():m.Start]
			}
		}
	}
	return strings.Count(text[:start], "\n") + 1, oneLine(head + text[m.Start:m.End] + rest), oneLine(head + m.Replacement + rest)
}

func oneLine(text string) string {
	var line strings.Builder
	tokens := scan(text)
	for i, t := range tokens {
		if i > 0 && t.start > tokens[i-1].end {
			line.WriteByte(' ')
		}
		line.WriteString(t.text)
	}
	return line.String()
}

// Mutants returns the faults that can be planted in a file's text, in its order.
func Mutants(text string) []Mutant {
	f := &file{text: text, tokens: scan(text)}
	f.exclude()
	f.resolve()
	for i := range f.tokens {
		if !f.excluded[i] {
			f.expression(i)
			f.control(i)
			f.narrow(i)
		}
	}
	slices.SortStableFunc(f.mutants, func(a, b Mutant) int { return cmp.Compare(a.Start, b.Start) })
	return f.mutants
}

// file is a text whose mutants are being listed.
type file struct {
	text     string
	tokens   []token
	excluded []bool         // by token: it is no part of the design's logic
	shape    []bool         // by token: a number here gives a width or a range
	declared []*declaration // by token: of the name here, if the file has it
	mutants  []Mutant
}

// at returns a token, or a blank one beyond the ends.
func (f *file) at(i int) token {
	if i < 0 || i >= len(f.tokens) {
		return token{partner: -1}
	}
	return f.tokens[i]
}

// source returns the text from token first to token last.
func (f *file) source(first, last int) string {
	return f.text[f.tokens[first].start:f.tokens[last].end]
}

// plant adds a mutant that replaces the tokens from first to last.
func (f *file) plant(operator Operator, first, last int, replacement string) {
	start, end := f.tokens[first].start, f.tokens[last].end
	// The new text must not run into its neighbours, to make one token of two.
	before, after := f.at(first-1), f.at(last+1)
	left, right := "", ""
	if before.end == start {
		left = before.text
	}
	if after.start == end {
		right = after.text
	}
	if Canonical(left+replacement+right) != Canonical(left+" "+replacement+" "+right) {
		replacement = " " + replacement + " "
	}
	f.mutants = append(f.mutants, Mutant{operator, start, end, replacement})
}

// next returns the first token from i on that is one of texts and outside any
// bracket that opens there. It stops early at the end of the bracket or file around i.
func (f *file) next(i int, texts string) int {
	for ; i < len(f.tokens) && !f.tokens[i].is(texts) && !f.tokens[i].is(") ] }"); i++ {
		i = max(i, f.tokens[i].partner)
	}
	return i
}
