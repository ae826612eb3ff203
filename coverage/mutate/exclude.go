package mutate

import (
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
)

const (
	dataTypes = "logic reg wire bit tri wand wor input output inout ref signed unsigned var integer int byte parameter localparam function automatic"
	// pureFunctions are the system functions whose arguments are logic.
	pureFunctions = "$clog2 $signed $unsigned $countones $onehot $onehot0"
)

// blockEnds gives the end of each construct that describes no hardware.
var blockEnds = map[string]string{
	"property": "endproperty", "sequence": "endsequence", "covergroup": "endgroup", "specify": "endspecify",
	"clocking": "endclocking", "table": "endtable",
}

var (
	translateOff = regexp.MustCompile(`(?://|/\*)\s*\w+\s+translate_off\b`)
	translateOn  = regexp.MustCompile(`\btranslate_on\b`)
)

// unsynthesized returns the ranges of bytes that synthesis skips, by their starts. One under an
// "`ifndef SYNTHESIS" that starts a line ends at the next branch or end of any condition.
func unsynthesized(text string) (ranges [][2]int) {
	off, guard := -1, -1 // where an open range of each kind starts
	var previous, before lexer.Token
	for t := range lexer.All(text) {
		switch {
		case t.Kind == lexer.Comment && strings.Contains(t.Text, "translate_o"):
			if off < 0 && translateOff.MatchString(t.Text) {
				off = t.Start
			}
			if off >= 0 && translateOn.MatchString(t.Text) {
				ranges, off = append(ranges, [2]int{off, t.End()}), -1
			}
		case guard < 0 && t.Text == "SYNTHESIS" && previous.Text == "`ifndef" && before.Line < previous.Line:
			guard = previous.Start
		case guard >= 0 && (t.Text == "`else" || t.Text == "`elsif" || t.Text == "`endif"):
			ranges, guard = append(ranges, [2]int{guard, t.End()}), -1
		}
		previous, before = t, previous
	}
	slices.SortFunc(ranges, func(a, b [2]int) int { return a[0] - b[0] })
	return ranges
}

// exclude marks the tokens that are no part of the logic, and those that give shapes.
func (f *file) exclude() {
	f.excluded, f.shape = make([]bool, len(f.tokens)), make([]bool, len(f.tokens))
	off := unsynthesized(f.text)
	for i, t := range f.tokens {
		for len(off) > 0 && off[0][1] <= t.start {
			off = off[1:]
		}
		if len(off) > 0 && off[0][0] <= t.start {
			f.excluded[i] = true
		}
		if !f.excluded[i] {
			mark(f.excluded, i, f.lastExcluded(i))
			mark(f.shape, i, f.lastOfShape(i))
		}
	}
}

func mark(marks []bool, first, last int) {
	for i := first; i <= last && i < len(marks); i++ {
		marks[i] = true
	}
}

// lastExcluded returns the last token of a stretch to leave alone that starts at i, or less than i.
func (f *file) lastExcluded(i int) int {
	t, following := f.at(i), f.at(i+1)
	switch {
	case t.is("module macromodule interface") && !f.at(i-1).is("( , virtual"):
		return f.next(i, ";") // ports, and defaults that an instance overrides
	case t.is("input output inout import export genvar timeunit timeprecision bind modport"):
		return f.next(i, ";")
	case t.is("assert assume cover restrict"):
		return f.next(i, "; begin")
	case t.is("typedef"):
		return f.next(i, ";")
	case t.is("for foreach @") && following.is("("):
		return following.partner
	case t.is("@ ##"), t.is("#") && !following.is("("):
		return i + 1
	case t.is("#") && !f.opensParameters(i):
		return following.partner // a delay
	case strings.HasPrefix(t.text, "$") && !t.is(pureFunctions) && following.is("("):
		return following.partner
	case t.is("[") && f.declares(i):
		return t.partner
	case blockEnds[t.text] != "":
		for j := i + 1; j < len(f.tokens); j++ {
			if f.tokens[j].text == blockEnds[t.text] {
				return j
			}
		}
	}
	return -1
}

// opensParameters reports whether the # at i follows a module's name.
func (f *file) opensParameters(i int) bool {
	return f.at(i-1).kind == word && !f.at(i-1).is("assign begin end else always initial forever wire")
}

// declares reports whether the [ at i is a dimension in a declaration.
func (f *file) declares(i int) bool {
	for i--; i >= 0; i-- {
		switch t := f.at(i); {
		case t.is(dataTypes):
			return true
		case t.is("]") && t.partner >= 0:
			i = t.partner
		case t.is(","), t.kind == word && !t.is("begin end else assign return"):
		default:
			return false
		}
	}
	return false
}

// lastOfShape returns the last token of a range, a cast's size or a repeat count that starts at i, or less than i.
func (f *file) lastOfShape(i int) int {
	t := f.at(i)
	after := max(i, t.partner) + 1
	switch {
	case t.is("["):
		if f.at(f.next(i+1, ": +: -:")).is(": +: -:") {
			return t.partner
		}
	case t.is("{"):
		if inner := f.next(i+1, ", { ?"); f.at(inner).is("{") && f.endsOperand(inner-1) {
			return inner
		}
	case f.at(after).is("'") && f.at(after+1).is("("):
		return after
	}
	return -1
}
