package mutate

import (
	"regexp"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
)

// Delays and depths are known by their names.
var (
	delayName = regexp.MustCompile(`(?i)cycles|latency|delay|stages|pipe`)
	depthName = regexp.MustCompile(`(?i)depth|capacity`)
)

// control plants the faults that drop a reset or an enable, or change a pipeline's depth, at token i.
func (f *file) control(i int) {
	switch t := f.at(i); {
	case t.is("if") && f.at(i+1).partner > i+2:
		f.condition(i)
	case t.is("&&"):
		f.dropTerm(i)
	case t.is("always always_ff") && f.at(i+1).is("@") && f.at(i+3).is("posedge negedge"):
		f.addStages(f.at(i+2).partner + 1)
	case t.is(".") && f.at(i-1).is("( ,") && f.at(i+1).kind == word:
		f.connection(i + 1)
	case t.kind == word:
		f.ignoreReset(i)
	}
}

// inactive returns the level at which a reset of this name does nothing, or "" for any other name.
func inactive(name string) string {
	switch is, activeLow := lexer.IsReset(name); {
	case !is:
		return ""
	case activeLow:
		return "1'b1"
	}
	return "1'b0"
}

// ignoreReset ties off one use of a reset in an expression.
func (f *file) ignoreReset(i int) {
	level := inactive(f.at(i).text)
	if level != "" && f.at(i-1).is("( ! ~ && || & | = <= ==") && f.at(i+1).is(") && || & | ? == != ;") {
		f.plant(Reset, i, i, level)
	}
}

// connection plants the faults of an instance's port or parameter, whose name is at i.
func (f *file) connection(i int) {
	name, open := f.at(i).text, f.at(i+1)
	if level := inactive(name); level != "" && open.is(", )") {
		f.plant(Reset, i, i, name+"("+level+")")
	}
	list := f.at(f.next(i, ")")).partner
	if !open.is("(") || open.partner <= i+2 || !f.at(list-1).is("#") {
		return
	}
	first, last := i+2, open.partner-1
	value := f.source(first, last)
	if f.next(first, "? << >> & | ^") <= last {
		value = "(" + value + ")"
	}
	if delayName.MatchString(name) || depthName.MatchString(name) {
		f.plant(Pipeline, first, last, value+" - 1")
	}
	if delayName.MatchString(name) && (first < last || f.at(first).kind != number) {
		f.plant(Pipeline, first, last, value+" + 1")
	}
}

// condition plants the faults of the if at i: an enable that always holds, or a register left out of a reset.
func (f *file) condition(i int) {
	first, last := i+2, f.at(i+1).partner-1
	resets := false
	for j := first; j <= last; j++ {
		resets = resets || inactive(f.at(j).text) != ""
	}
	body := f.assignments(last + 2)
	switch {
	case !resets && (len(body) > 0 || f.at(last+2).is("if case")):
		if f.at(first).kind != number || first < last {
			f.plant(Enable, first, last, "1'b1")
		}
	case resets && len(body) > 1:
		for _, a := range body {
			f.plant(Reset, a.first, a.end, "begin end")
		}
	}
}

// dropTerm removes the && at i with its right operand, if that is a name or its inverse.
func (f *file) dropTerm(i int) {
	first := i + 1
	if f.at(first).is("! ~") {
		first++
	}
	last := f.next(first, "&& || ? : ; ,") - 1
	if last >= first && f.nameStart(last) == first && inactive(f.at(first).text) == "" {
		f.mutants = append(f.mutants, Mutant{Enable, f.at(i - 1).end, f.at(last).end, ""})
	}
}

// assignment is the tokens of "first ... <= ... ;".
type assignment struct{ first, operator, end int }

// assignments returns the nonblocking assignments that the statement at i makes unconditionally.
func (f *file) assignments(i int) []assignment {
	if !f.at(i).is("begin") {
		if op := f.next(i, "<= ;"); f.assigns(op) && f.targetStart(op) == i && f.next(op, ";") < len(f.tokens) {
			return []assignment{{i, op, f.next(op, ";")}}
		}
		return nil
	}
	var found []assignment
	if i++; f.at(i).is(":") {
		i += 2
	}
	for depth := 0; depth >= 0 && i < len(f.tokens); i++ {
		if depth == 0 && !f.excluded[i] && !f.at(i).is("begin") && (f.at(i-1).is("; begin end endcase") || f.at(i-2).is(":") && f.at(i-3).is("begin end")) {
			found = append(found, f.assignments(i)...)
		}
		if f.at(i).is("begin case casez casex") {
			depth++
		} else if f.at(i).is("end endcase") {
			depth--
		}
	}
	return found
}

// addStages puts one more register before each that the clocked block at i always writes.
func (f *file) addStages(i int) {
	for _, a := range f.assignments(i) {
		if f.at(a.end).is(";") && a.first == a.operator-1 && !strings.HasPrefix(f.at(a.first).text, `\`) {
			target := f.at(a.first).text
			f.plant(Pipeline, a.first, a.end, "begin : mutant reg [$bits("+target+")-1:0] mutant_q; "+
				target+" <= mutant_q; mutant_q "+f.source(a.operator, a.end)+" end")
		}
	}
}
