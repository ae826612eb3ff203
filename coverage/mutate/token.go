package mutate

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

type kind uint8

const (
	symbol kind = iota
	word        // a name, a keyword, a system task or a macro
	number
	opaque // a string or a real number
	skipped
)

type token struct {
	kind       kind
	text       string
	start, end int
	partner    int // of a bracket, the index of the other one; else -1
}

func anchored(patterns ...string) *regexp.Regexp {
	return regexp.MustCompile(`\A(?:` + strings.Join(patterns, "|") + `)`)
}

// lexemes are tried in order, on text that starts with one of their first characters.
var lexemes = []struct {
	first   string
	pattern *regexp.Regexp
	kind    kind
}{
	{"/", anchored(`//[^\n]*`, `/\*(?s:.*?)(?:\*/|\z)`), skipped},
	{"(", anchored(`\(\*\s*[A-Za-z_](?s:.*?)\*\)`), skipped},
	{"`", anchored(`.define\b(?:\\\r?\n|[^\n])*`, `.(?:ifn?def|elsif|undef|default_nettype|unconnected_drive)\s+\w+`,
		`.(?:timescale|line|pragma|include|begin_keywords)\b[^\n]*`, `.(?:else|endif|resetall|(?:end)?celldefine|end_keywords)\b`), skipped},
	{`"`, anchored(`"""(?s:.*?)"""`, `"(?:[^"\\\n]|\\(?s:.))*"`), opaque},
	{decimal, anchored(`[\d_]+(?:\.[\d_]+(?:[eE][-+]?\d+)?|[eE][-+]?\d+)(?:[munpf]?s\b)?`, `[\d_]+(?:[munpf]?s|step)\b`), opaque},
	{decimal + "'", anchored(`(?:[\d_]+\s*)?'[sS]?(?:[bB]\s*[01xXzZ?_]+|[oO]\s*[0-7xXzZ?_]+|[dD]\s*[\dxXzZ?_]+|[hH]\s*[\da-fA-FxXzZ?_]+)`,
		`'[01xXzZ]`, `[\d_]+`), number},
	{`\`, anchored(`\S+`), word},
	{"<>=!|&*+-:.#~^/%", anchored(`<<<=?|>>>=?|<<=?|>>=?|[=!]=[=?]|\|[-=]>|<->|&&&?|\|\||\*\*|\+\+|--|->|[-+:]:|\.\*|##|~[&|^]|\^~|[-+*/%&|^<>=!]=`), symbol},
}

const (
	decimal = "0123456789"
	letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_$"
)

// lexeme returns the kind and length of the token that text starts with.
func lexeme(text string) (kind, int) {
	if strings.IndexByte(" \t\n\r\f", text[0]) >= 0 {
		return skipped, 1
	}
	for _, l := range lexemes {
		if strings.Contains(l.first, text[:1]) && (l.first != "(" || strings.HasPrefix(text, "(*")) {
			if n := len(l.pattern.FindString(text)); n > 0 {
				return l.kind, n
			}
		}
	}
	if strings.IndexByte(letters+"`", text[0]) >= 0 {
		return word, len(text) - len(strings.TrimLeft(text[1:], letters+decimal))
	}
	_, n := utf8.DecodeRuneInString(text)
	return symbol, n
}

// scan splits text into tokens, without comments, attributes, directives and the bodies of macros.
func scan(text string) []token {
	var tokens []token
	var open []int
	for at := 0; at < len(text); {
		kind, n := lexeme(text[at:])
		t := token{kind, text[at : at+n], at, at + n, -1}
		at = t.end
		switch {
		case kind == skipped:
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
