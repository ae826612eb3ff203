package mutate

import (
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
)

type kind uint8

const (
	symbol kind = iota
	word        // a name, a keyword, a system task or a macro
	number
	opaque // a string or a real number
)

type token struct {
	kind       kind
	text       string
	start, end int
	partner    int // of a bracket, the index of the other one; else -1
}

var kinds = map[lexer.Kind]kind{
	lexer.Word: word, lexer.Escaped: word, lexer.System: word, lexer.Macro: word,
	lexer.Integer: number, lexer.Real: opaque, lexer.String: opaque,
}

// scan splits text into tokens, without comments, attributes, directives and the bodies of macros.
func scan(text string) []token {
	var tokens []token
	var open []int
	for lexed := range lexer.Code(text) {
		t := token{kinds[lexed.Kind], lexed.Text, lexed.Start, lexed.End(), -1}
		switch {
		case lexed.Place != lexer.InCode:
			continue
		case t.is("( [ {"):
			open = append(open, len(tokens))
		case t.is(") ] }") && len(open) > 0:
			t.partner, open = open[len(open)-1], open[:len(open)-1]
			tokens[t.partner].partner = len(tokens)
		}
		tokens = append(tokens, t)
	}
	return tokens
}

// is reports whether the token is one of some texts, which spaces separate.
func (t token) is(texts string) bool {
	for text := range strings.SplitSeq(texts, " ") {
		if t.text == text {
			return true
		}
	}
	return false
}

// Canonical returns source text without its comments and layout, for comparing two spellings.
func Canonical(text string) string {
	var texts []string
	for _, t := range scan(text) {
		texts = append(texts, t.text)
	}
	return strings.Join(texts, " ")
}
