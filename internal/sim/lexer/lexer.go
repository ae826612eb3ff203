package lexer

import (
	"iter"
	"strings"
)

// All yields the tokens of text.
func All(text string) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		l := lexer{text: text, line: 1}
		for l.next() && yield(l.token) {
		}
	}
}

// Code yields the tokens of text but for its comments.
func Code(text string) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		l := lexer{text: text, line: 1}
		for l.next() && (l.token.Kind == Comment || yield(l.token)) {
		}
	}
}

// arguments says how far a directive reaches.
type arguments uint8

const (
	none       arguments = iota
	oneName              // or a condition in brackets
	restOfLine           // and of each line that follows one which ends in a backslash
)

// argumentsOf reports whether a name after a backtick is that of a directive, and how far that reaches.
func argumentsOf(name string) (arguments, bool) {
	switch name {
	case "define", "include", "timescale", "line", "pragma", "begin_keywords":
		return restOfLine, true
	case "ifdef", "ifndef", "elsif", "undef", "default_nettype", "unconnected_drive":
		return oneName, true
	case "else", "endif", "resetall", "celldefine", "endcelldefine", "end_keywords", "nounconnected_drive", "undefineall":
		return none, true
	}
	return none, false
}

type lexer struct {
	text     string
	at, line int
	token    Token // the latest

	awaited   arguments // what is still to come of a directive
	brackets  int       // open in a directive's condition
	attribute bool      // one is open
	closable  int       // the offset just after the last *) of the text, or 0 before that is needed
}

// next moves to the next token, if there is one.
func (l *lexer) next() bool {
	if !l.skipSpace() {
		return false
	}
	t, rest := &l.token, l.text[l.at:]
	kind, n := lexeme(rest, l.awaited != restOfLine)
	t.Text, t.Start, t.Line, t.Kind, t.Place = rest[:n], l.at, l.line, kind, InCode
	if l.awaited != none || l.attribute || rest[0] == '`' || rest[0] == '(' {
		l.place(t, rest)
	}
	if kind == Comment || kind == String || kind == Integer {
		l.line += strings.Count(t.Text, "\n")
	}
	l.at = t.End()
	return true
}

// skipSpace reports whether any text is left after the white space.
func (l *lexer) skipSpace() bool {
	text, i := l.text, l.at
	for ; i < len(text) && is(text[i], space); i++ {
		if text[i] != '\n' {
			continue
		}
		l.line++
		if l.awaited == restOfLine && !strings.HasSuffix(text[:i], "\\") && !strings.HasSuffix(text[:i], "\\\r") {
			l.awaited = none
		}
	}
	l.at = i
	return i < len(text)
}

// place follows directives and attributes. The text from t on is rest.
func (l *lexer) place(t *Token, rest string) {
	if t.Kind == Macro {
		if reach, found := argumentsOf(t.Text[1:]); found {
			t.Kind, t.Place = Directive, InDirective
			if l.awaited != restOfLine {
				l.awaited, l.brackets = reach, 0
			}
			return
		}
	}
	switch {
	case l.awaited == restOfLine, l.awaited == oneName && l.takeArgument(t):
		t.Place = InDirective
	case l.attribute:
		if t.Place = InAttribute; strings.HasPrefix(rest, "*)") {
			t.Text, l.attribute = rest[:2], false
		}
	case l.opensAttribute(rest):
		t.Text, t.Place, l.attribute = rest[:2], InAttribute, true
	}
}

// takeArgument reports whether t belongs to a directive that awaits a name or a condition.
func (l *lexer) takeArgument(t *Token) bool {
	taken := l.brackets > 0 || t.Text == "(" || t.Kind == Comment || t.Name() != ""
	if t.Text == "(" {
		l.brackets++
	} else if t.Text == ")" && l.brackets > 0 {
		l.brackets--
	}
	if l.brackets == 0 && t.Kind != Comment {
		l.awaited = none
	}
	return taken
}

// opensAttribute tells the (* of an attribute from that of @(*), and from one that is never closed.
func (l *lexer) opensAttribute(rest string) bool {
	if !strings.HasPrefix(rest, "(*") {
		return false
	}
	if first := at(rest, span(rest, 2, space)); !is(first, letter) && first != '\\' && first != '`' {
		return false
	}
	if l.closable == 0 {
		l.closable = strings.LastIndex(l.text, "*)") + 2
	}
	return l.at+4 < l.closable
}
