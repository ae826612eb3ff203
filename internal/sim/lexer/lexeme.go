package lexer

import (
	"strings"
	"unicode/utf8"
)

// A class is a set of bytes.
type class uint16

const (
	space  class = 1 << iota
	inLine       // space that ends no line
	letter       // and _
	digit        // and _
	dollar
	unknown // the digits X and Z
	binary
	octal
	hex
	visible  // what an escaped name may hold
	compound // may be the second character of an operator

	inName = letter | digit | dollar
)

var classes = func() (table [256]class) {
	for c, members := range map[class]string{
		space: " \t\n\r\f\v", inLine: " \t", dollar: "$", unknown: "xXzZ?", compound: "<>=&|*+-:#^~",
		letter: "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_",
		binary: "01_", octal: "01234567_", digit: "0123456789_", hex: "0123456789abcdefABCDEF_",
	} {
		for i := range len(members) {
			table[members[i]] |= c
		}
	}
	for b := '!'; b < 256; b++ {
		table[b] |= visible
	}
	return table
}()

func is(b byte, c class) bool { return classes[b]&c != 0 }

// at returns a byte of text, or 0 beyond its end.
func at(text string, i int) byte {
	if i < len(text) {
		return text[i]
	}
	return 0
}

// span returns the offset of the first byte from i on that is not of the class.
func span(text string, i int, c class) int {
	for i < len(text) && is(text[i], c) {
		i++
	}
	return i
}

// lexeme returns the kind and length of the token that text starts with. A directive is a Macro here.
// The parts of an integer may stand on several lines only if wraps is set.
func lexeme(text string, wraps bool) (Kind, int) {
	first, second := text[0], at(text, 1)
	switch {
	case is(first, letter):
		return Word, span(text, 1, inName)
	case is(first, digit), first == '\'':
		return number(text, wraps)
	case first == '/' && second == '/':
		if n := strings.IndexByte(text, '\n'); n >= 0 {
			return Comment, n
		}
		return Comment, len(text)
	case first == '/' && second == '*':
		if n := strings.Index(text[2:], "*/"); n >= 0 {
			return Comment, n + 4
		}
		return Comment, len(text)
	case first == '"', first == '`' && second == '"':
		return String, stringLength(text)
	case first == '$':
		return System, span(text, 1, inName)
	case first == '\\' && is(second, visible):
		return Escaped, span(text, 1, visible)
	case first == '`' && second == '`':
		return Symbol, 2
	case first == '`' && is(second, inName):
		return Macro, span(text, 1, inName)
	case first >= utf8.RuneSelf:
		_, n := utf8.DecodeRuneInString(text)
		return Symbol, n
	case is(second, compound):
		return Symbol, operatorLength(text)
	}
	return Symbol, 1
}

// operatorLength returns the length of the longest operator that text starts with.
func operatorLength(text string) int {
	for n := min(4, len(text)); n > 1; n-- {
		switch text[:n] {
		case "<<<=", ">>>=", "<<<", ">>>", "<<=", ">>=", "===", "!==", "==?", "!=?", "|->", "|=>", "<->", "&&&",
			"<<", ">>", "&&", "||", "**", "++", "--", "->", "+:", "-:", "::", ".*", "##", "~&", "~|", "~^", "^~",
			"+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<=", ">=", "==", "!=":
			return n
		}
	}
	return 1
}

// openingQuote returns the mark with which a string starts, and so ends.
func openingQuote(text string) string {
	switch {
	case text[0] == '`':
		return "`\""
	case strings.HasPrefix(text, `"""`):
		return `"""`
	}
	return `"`
}

func stringLength(text string) int {
	quote := openingQuote(text)
	for i := len(quote); i < len(text); i++ {
		switch rest := text[i:]; {
		case rest[0] == quote[0] && strings.HasPrefix(rest, quote):
			return i + len(quote)
		case rest[0] == '\n' && len(quote) < 3:
			return i
		case strings.HasPrefix(rest, "\\\r\n"):
			i += 2
		case rest[0] == '\\': // In a macro's `\`" this passes the second backtick.
			i++
		}
	}
	return len(text)
}

// number reads text that starts with a digit or an apostrophe.
func number(text string, wraps bool) (Kind, int) {
	size, gap := span(text, 0, digit), inLine
	if wraps {
		gap = space
	}
	if size > 0 {
		if n := realLength(text, size); n > size {
			return Real, n
		}
	}
	switch n := basedEnd(text, span(text, size, gap), gap); {
	case n > 0:
		return Integer, n
	case size > 0:
		return Integer, size
	case strings.IndexByte("01xXzZ", at(text, 1)) >= 0:
		return Integer, 2
	}
	return Symbol, 1
}

// realLength takes in any fraction, exponent and unit of time after the first n digits.
func realLength(text string, n int) int {
	if at(text, n) == '.' && is(at(text, n+1), digit) {
		n = span(text, n+1, digit)
	}
	if at(text, n)|0x20 == 'e' {
		first := n + 1
		if sign := at(text, first); sign == '+' || sign == '-' {
			first++
		}
		if is(at(text, first), digit) {
			n = span(text, first, digit)
		}
	}
	switch end := span(text, n, inName); text[n:end] {
	case "s", "ms", "us", "ns", "ps", "fs", "step":
		return end
	}
	return n
}

// basedEnd returns the end of the apostrophe, base and digits at i, or 0 if there are none.
func basedEnd(text string, i int, gap class) int {
	if at(text, i) != '\'' {
		return 0
	}
	if i++; at(text, i)|0x20 == 's' {
		i++
	}
	base := strings.IndexByte("bodh", at(text, i)|0x20)
	if base < 0 {
		return 0
	}
	first := span(text, i+1, gap)
	if end := span(text, first, [...]class{binary, octal, digit, hex}[base]|unknown); end > first {
		return end
	}
	return 0
}
