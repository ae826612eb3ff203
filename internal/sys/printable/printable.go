// Package printable keeps the control characters in users' text out of terminals and reports.
package printable

import (
	"io"
	"strings"
	"unicode"
)

// Text puts U+FFFD in place of each control character but tabs and newlines,
// and of each byte that is not UTF-8. A line that ends in CR LF loses its CR.
func Text(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, strings.ReplaceAll(text, "\r\n", "\n"))
}

// Line puts a space in place of each control character, so that a name stays on one line.
func Line(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// Writer returns a writer that passes the [Text] of each write to w. A write must hold whole characters.
func Writer(w io.Writer) io.Writer { return writer{w} }

type writer struct{ to io.Writer }

func (w writer) Write(p []byte) (int, error) {
	if _, err := io.WriteString(w.to, Text(string(p))); err != nil {
		return 0, err
	}
	return len(p), nil
}
