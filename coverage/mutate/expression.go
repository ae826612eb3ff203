package mutate

import (
	"math/big"
	"strings"
)

type swap struct {
	operator Operator
	with     string
}

var binarySwaps = map[string]swap{
	"+": {Arithmetic, "-"}, "-": {Arithmetic, "+"}, "*": {Arithmetic, "+"}, "/": {Arithmetic, "*"}, "%": {Arithmetic, "/"},
	"+=": {Arithmetic, "-="}, "-=": {Arithmetic, "+="}, "++": {Arithmetic, "--"}, "--": {Arithmetic, "++"},
	"<<": {Arithmetic, ">>"}, ">>": {Arithmetic, "<<"}, "<<<": {Arithmetic, ">>>"}, ">>>": {Arithmetic, "<<<"},
	"&": {Logic, "|"}, "|": {Logic, "&"}, "^": {Logic, "|"}, "~^": {Logic, "^"}, "^~": {Logic, "^"},
	"&&": {Logic, "||"}, "||": {Logic, "&&"}, "&=": {Logic, "|="}, "|=": {Logic, "&="}, "^=": {Logic, "|="},
	"==": {Comparison, "!="}, "!=": {Comparison, "=="}, "===": {Comparison, "!=="}, "!==": {Comparison, "==="},
	"<": {Comparison, "<="}, "<=": {Comparison, "<"}, ">": {Comparison, ">="}, ">=": {Comparison, ">"},
}

var unarySwaps = map[string]swap{
	"!": {Logic, ""}, "~": {Logic, ""}, "-": {Arithmetic, ""},
	"&": {Logic, "|"}, "|": {Logic, "&"}, "^": {Logic, "|"}, "~&": {Logic, "&"}, "~|": {Logic, "|"}, "~^": {Logic, "^"},
}

// expression plants the faults of the operator or literal at i.
func (f *file) expression(i int) {
	t := f.at(i)
	swaps := unarySwaps
	if f.endsOperand(i - 1) {
		swaps = binarySwaps
	}
	if s, ok := swaps[t.text]; ok && !f.assigns(i) {
		f.plant(s.operator, i, i, s.with)
	}
	if t.kind == number && !f.shape[i] {
		if other := otherLiteral(t.text); other != "" {
			f.plant(Constant, i, i, other)
		}
	}
	if first := f.nameStart(i - 1); t.is("?") && f.at(first-1).is("= <= ( : , { ? return") && (!f.at(first-1).is("<=") || f.assigns(first-1)) && first < i {
		f.plant(Logic, first, i-1, "!"+f.source(first, i-1))
	}
}

// endsOperand reports whether an operator after token i has a left operand.
func (f *file) endsOperand(i int) bool {
	t := f.at(i)
	return t.is(") ] }") || t.kind != symbol && !t.is("return else begin end")
}

// nameStart returns the first token of a name with its selects, as a.b[3], that ends at i; or i+1 if none does.
func (f *file) nameStart(i int) int {
	for j := i; ; j -= 2 {
		for f.at(j).is("]") && f.at(j).partner >= 0 {
			j = f.at(j).partner - 1
		}
		if f.at(j).kind != word {
			return i + 1
		}
		if !f.at(j - 1).is(". ::") {
			return j
		}
	}
}

// targetStart returns the first token of what the <= at i would assign to.
func (f *file) targetStart(i int) int {
	if t := f.at(i - 1); t.is("}") && t.partner >= 0 {
		return t.partner
	}
	return f.nameStart(i - 1)
}

// assigns reports whether token i is the <= of a nonblocking assignment.
func (f *file) assigns(i int) bool {
	if !f.at(i).is("<=") || !f.at(f.next(i, "; , ?")).is("; ?") {
		return false
	}
	first := f.targetStart(i)
	before := f.at(first - 1)
	if before.is(":") { // a case's label, unless it is the second arm of a ?
		for j := first - 2; j >= 0 && !f.at(j).is("; ( [ { ,"); j-- {
			if f.at(j).is("?") {
				return false
			} else if f.at(j).is(") ] }") && f.at(j).partner >= 0 {
				j = f.at(j).partner
			}
		}
	}
	return first < i && (before.is("; ) : *") || before.kind != symbol && !before.is("return")) &&
		(!before.is("*") || f.at(first-2).is("@"))
}

// otherLiteral adds one to a plain number, and flips the lowest bit of any
// other. It returns "" if that bit is X or Z.
func otherLiteral(text string) string {
	if !strings.Contains(text, "'") {
		n, _ := new(big.Int).SetString(strings.ReplaceAll(text, "_", ""), 10)
		return n.Add(n, big.NewInt(1)).String()
	}
	const digits, flipped = "0123456789abcdefABCDEF", "1032547698badcfeBADCFE"
	text = strings.TrimRight(text, "_")
	last := len(text) - 1
	i := strings.IndexByte(digits, text[last])
	if i < 0 {
		return ""
	}
	return text[:last] + flipped[i:i+1]
}
