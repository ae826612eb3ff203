package mutate

import (
	"regexp"
	"strings"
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

// The groups are, in order: what is skipped, opaque, number, word and symbol.
var lexeme = regexp.MustCompile(`\A(?:` +
	`(\s+|//[^\n]*|/\*(?s:.*?)(?:\*/|\z)|\(\*\s*[A-Za-z_](?s:.*?)\*\)` +
	"|`define\\b(?:\\\\\\r?\\n|[^\\n])*|`(?:ifn?def|elsif|undef|default_nettype|unconnected_drive)\\s+\\w+" +
	"|`(?:timescale|line|pragma|include|begin_keywords)\\b[^\\n]*|`(?:else|endif|resetall|(?:end)?celldefine|end_keywords)\\b)" +
	`|("""(?s:.*?)"""|"(?:[^"\\\n]|\\(?s:.))*"|\d[\d_]*(?:\.\d[\d_]*(?:[eE][-+]?\d+)?|[eE][-+]?\d+)(?:[munpf]?s\b)?|\d[\d_]*(?:[munpf]?s|step)\b)` +
	`|((?:\d[\d_]*\s*)?'[sS]?(?:[bB]\s*[01xXzZ?_]+|[oO]\s*[0-7xXzZ?_]+|[dD]\s*[\dxXzZ?_]+|[hH]\s*[\da-fA-FxXzZ?_]+)|'[01xXzZ]|\d[\d_]*)` +
	"|([A-Za-z_$`][\\w$]*|\\\\\\S+)" +
	`|(<<<=|>>>=|<<<|>>>|<<=|>>=|===|!==|==\?|!=\?|\|->|\|=>|<->|&&&|&&|\|\||<<|>>|\*\*|\+\+|--|->|::|\+:|-:|\.\*|##|~[&|^]|\^~|[-+*/%&|^<>=!]=|(?s:.))` +
	`)`)

// scan splits text into tokens, without comments, attributes, directives and the bodies of macros.
func scan(text string) []token {
	var tokens []token
	var open []int
	for at := 0; at < len(text); {
		m := lexeme.FindStringSubmatchIndex(text[at:])
		t := token{text: text[at : at+m[1]], start: at, end: at + m[1], partner: -1}
		at = t.end
		switch {
		case m[2] >= 0:
			continue
		case m[4] >= 0:
			t.kind = opaque
		case m[6] >= 0:
			t.kind = number
		case m[8] >= 0:
			t.kind = word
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
