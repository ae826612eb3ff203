package mutate

import (
	"regexp"
	"strconv"
	"strings"
)

// tighter is the symbols, other than brackets, that a comparison's operand may hold.
const tighter = ". :: ' + - * / % ** << >> <<< >>> ~"

var zero = regexp.MustCompile(`^(?:[\d_]*\s*'[sS]?[bodhBODH]?\s*)?[0_]+$`)

// narrow plants the fault that loses high bits at the assignment or comparison whose operator is token i.
func (f *file) narrow(i int) {
	switch {
	case f.assigns(i):
		f.narrowRegister(i)
	case f.at(i).is("== != === !== < <= > >="):
		f.narrowComparison(i)
	}
}

// kept is the width to which a cast cuts so many bits: three quarters, to the nearest, and at least one.
func kept(width int) int { return (3*width + 1) / 4 }

// size returns the size of the cast that narrows v.
func (f *file) size(v vector) string {
	if v.width > 0 {
		return strconv.Itoa(kept(v.width))
	}
	return "((3*$bits(" + oneLine(f.source(v.first, v.last)) + ")+1)/4)"
}

// cast returns the tokens from first to last, cut to a size. '0 and '1 take their size from their context already.
func (f *file) cast(size string, first, last int) string {
	if t := f.at(first); first == last && t.kind == number && len(t.text) == 2 && t.text[0] == '\'' {
		return t.text
	}
	return size + "'(" + f.source(first, last) + ")"
}

// castable reports whether there are tokens from first to last, and a cast can take them.
func (f *file) castable(first, last int) bool {
	for i := first; i <= last; i++ {
		t := f.at(i)
		pattern, streaming := t.is("'") && f.at(i+1).is("{"), t.is("{") && f.at(i+1).is("<< >>")
		if t.kind == opaque || t.is("@ # ;") || strings.HasPrefix(t.text, `\`) || pattern || streaming {
			return false
		}
	}
	return first <= last
}

// narrowRegister cuts the value that the nonblocking assignment at i stores.
func (f *file) narrowRegister(i int) {
	start, first, last := f.targetStart(i), i+1, f.next(i, ";")-1
	target, ok := f.vectorAt(start)
	if f.at(start).is("{") {
		target, ok = vector{start, i - 1, 0}, f.next(start+1, ",") < i-1
	}
	if f.at(first).is("#") { // a delay
		first = max(first+1, f.at(first+1).partner) + 1
	}
	if ok && target.last == i-1 && f.at(last+1).is(";") && f.castable(start, i-1) && f.castable(first, last) &&
		f.varies(first, last) && !f.padded(first, last, target) {
		f.plant(Narrowing, first, last, f.cast(f.size(target), first, last))
	}
}

// varies reports whether the tokens from first to last name a signal. A constant seldom has high bits to lose.
func (f *file) varies(first, last int) bool {
	for i := first; i <= last; i++ {
		if d := f.declared[i]; d != nil && !d.constant || f.at(i).is(".") {
			return true
		}
	}
	return false
}

// padded reports whether the value from first to last is plainly a narrower one, with zeros above it.
func (f *file) padded(first, last int, target vector) bool {
	if open := f.at(last).partner; f.at(last).is(")") && f.at(open-1).is("'") && max(first, f.at(first).partner) == open-2 {
		return f.nameStart(last-1) == open+1 || f.at(open+1).partner == last-1 && f.at(open+1).is("{") // a cast that computes nothing
	}
	if f.at(first).is("{") && f.at(first).partner == last {
		top := f.next(first+1, ",") - 1
		for f.at(top).is("}") { // a repetition
			top--
		}
		return f.at(top).kind == number && zero.MatchString(f.at(top).text) && f.at(top-1).is("{")
	}
	v, ok := f.vectorAt(first)
	return ok && v.last == last && v.width > 0 && v.width <= kept(target.width)
}

// narrowComparison cuts both operands of the comparison at i, by the width of the first vector in them.
func (f *file) narrowComparison(i int) {
	first, last := f.operandStart(i-1), f.operandEnd(i+1)
	before := f.at(first - 1)
	opens := before.is("( [ { , ? : = && || return") || f.assigns(first-1) || before.is("& | ^") && f.endsOperand(first-2)
	if !opens || !f.at(last+1).is(") ] } , ? : ; && || & | ^") || !f.castable(first, i-1) || !f.castable(i+1, last) {
		return
	}
	if v, ok := f.firstVector(first, last); ok {
		size, operator := f.size(v), f.text[f.at(i-1).end:f.at(i+1).start]
		f.plant(Narrowing, first, last, f.cast(size, first, i-1)+operator+f.cast(size, i+1, last))
	}
}

// operandStart returns the first token of the comparison's operand that ends at i.
func (f *file) operandStart(i int) int {
	for ; ; i-- {
		switch t := f.at(i); {
		case t.is("return") || f.endsOperand(i) && f.at(i+1).kind != symbol:
			return i + 1 // a keyword, or the ) of one
		case t.is(") ] }") && t.partner >= 0:
			i = t.partner
		case t.kind == symbol && !t.is(tighter):
			return i + 1
		}
	}
}

// operandEnd returns the last token of the comparison's operand that starts at i.
func (f *file) operandEnd(i int) int {
	for ; ; i++ {
		switch t := f.at(i); {
		case t.partner > i:
			i = t.partner
		case t.kind == symbol && !t.is(tighter):
			return i - 1
		}
	}
}

// firstVector returns the first vector from first to last whose high bits reach the result.
func (f *file) firstVector(first, last int) (vector, bool) {
	for i := first; i <= last; i++ {
		t := f.at(i)
		if v, ok := f.vectorAt(i); ok && !f.at(v.last+1).is(">> >>> / %") {
			return v, true
		}
		if t.is("[") || t.is("(") && f.at(i-1).kind == word && !f.at(i-1).is("$signed $unsigned return") { // an index, or a call's arguments
			i = max(i, t.partner)
		}
	}
	return vector{}, false
}
