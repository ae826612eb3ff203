// Package lexer splits Verilog and SystemVerilog into tokens. It is the only code in Toroid that knows where a
// comment, a string or a name ends.
//
// It expands no macro and follows no condition, so both sides of an `ifdef are there. It takes any bytes, in time
// proportional to their number, and allocates nothing: what is malformed becomes symbols, for a simulator to report.
package lexer

import (
	"embed"
	"strings"
)

// Source is this package's source, on which the product of a build depends.
//
//go:embed *.go
var Source embed.FS

// Kind is what a token is.
type Kind uint8

// The kinds.
const (
	Symbol    Kind = iota // an operator, a bracket, or any character that starts no other token
	Word                  // a plain name or a keyword
	Escaped               // a name from its backslash up to white space, such as \a+b. It is never a keyword.
	System                // $display, or $ alone
	Directive             // `define, `ifdef and the standard's others, without their arguments
	Macro                 // any other name after a backtick
	Integer               // 12, 8 'h f_f or '0
	Real                  // 1.5, 1e3 or a time such as 10ns
	String                // "…", """…""" or a macro's `"…`". An open one ends with its line, or if triple with the text.
	Comment               // An open one ends with the text.
)

// Place is the construct that a token is part of.
type Place uint8

// The places.
const (
	InCode      Place = iota
	InAttribute       // from (* through *)
	InDirective       // a directive with its arguments, which for `define include the body
)

// A Token is a piece of the text. Only white space lies between one and the next.
type Token struct {
	Text  string
	Start int // in bytes
	Line  int // of the start, from 1
	Kind  Kind
	Place Place
}

// End returns the offset just after the token.
func (t Token) End() int { return t.Start + len(t.Text) }

// Name returns the name or keyword that t spells, or "" if it is none. \a and a are the same name.
func (t Token) Name() string {
	switch t.Kind {
	case Word:
		return t.Text
	case Escaped:
		return t.Text[1:]
	}
	return ""
}

// Unquoted returns a string's text between its quotes, with the escapes as written, or "" for any other token.
func (t Token) Unquoted() string {
	if t.Kind != String {
		return ""
	}
	quote := openingQuote(t.Text)
	return strings.TrimSuffix(t.Text[len(quote):], quote)
}

// Replace returns text with each token, comments included, replaced by what with returns for it.
func Replace(text string, with func(Token) string) string {
	var out strings.Builder
	done := 0
	for t := range All(text) {
		if replacement := with(t); replacement != t.Text {
			out.WriteString(text[done:t.Start])
			out.WriteString(replacement)
			done = t.End()
		}
	}
	return out.String() + text[done:]
}
