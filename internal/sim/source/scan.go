package source

import (
	"maps"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
)

// span is a range of bytes in a file.
type span struct{ start, end int }

// includeNames returns the file name of each `include, or an empty span where
// the name is not a plain string.
func includeNames(text string) []span {
	if !strings.Contains(text, "`include") {
		return nil
	}
	var names []span
	wanted := false
	for t := range lexer.Code(text) {
		if name := t.Unquoted(); wanted && strings.HasPrefix(t.Text, `"`+name) {
			names[len(names)-1] = span{t.Start + 1, t.Start + 1 + len(name)}
		}
		if wanted = t.Text == "`include"; wanted {
			names = append(names, span{})
		}
	}
	return names
}

func stringLiterals(text string) []string {
	var literals []string
	for t := range lexer.Code(text) {
		if literal := t.Unquoted(); literal != "" {
			literals = append(literals, literal)
		}
	}
	return literals
}

// Mentions reports whether any source has one of the words, outside its comments and strings.
func (s *Stage) Mentions(words ...string) bool {
	for _, text := range s.contents {
		if !slices.ContainsFunc(words, func(word string) bool { return strings.Contains(text, word) }) {
			continue
		}
		for t := range lexer.Code(text) {
			if slices.Contains(words, t.Text) {
				return true
			}
		}
	}
	return false
}

// Declared is the function of that name, for all the sources.
func (s *Stage) Declared() map[string]string {
	kinds := map[string]string{}
	for _, text := range s.contents {
		maps.Copy(kinds, Declared(text))
	}
	return kinds
}

// SeveralTimescales reports whether any file may set another unit of time than that of a timescale such as "1ns/1ps".
func (s *Stage) SeveralTimescales(timescale string) bool {
	unit, _, _ := strings.Cut(timescale, "/")
	for _, text := range s.contents {
		awaited := "" // what is still to come of the unit, whose number may be a token of its own
		for t := range lexer.Code(text) {
			if awaited != "" {
				var same bool
				if awaited, same = strings.CutPrefix(awaited, t.Text); !same {
					return true
				}
			} else if t.Text == "`timescale" || t.Text == "timeunit" {
				awaited = unit
			}
		}
	}
	return false
}
