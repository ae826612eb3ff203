package source

import (
	"regexp"
	"strings"
)

// span is a range of bytes in a source text.
type span struct{ start, end int }

// scan calls visit for each string literal, with its quotes, and each compiler
// directive, outside comments.
func scan(text string, visit func(token span)) {
	for i := 0; i < len(text); {
		end := i + 1
		switch rest := text[i:]; {
		case strings.HasPrefix(rest, "//"):
			end = i + through(rest, 2, "\n")
		case strings.HasPrefix(rest, "/*"):
			end = i + through(rest, 2, "*/")
		case rest[0] == '\\': // An escaped identifier may hold any mark.
			for end < len(text) && text[end] > ' ' {
				end++
			}
		case rest[0] == '"':
			for ; end < len(text) && text[end] != '"' && text[end] != '\n'; end++ {
				if text[end] == '\\' {
					end++
				}
			}
			end = min(end+1, len(text))
			visit(span{i, end})
		case rest[0] == '`':
			for end < len(text) && isWordByte(text[end]) {
				end++
			}
			visit(span{i, end})
		}
		i = end
	}
}

// through returns the length of text up to the end of the first mark after from.
func through(text string, from int, mark string) int {
	if n := strings.Index(text[from:], mark); n >= 0 {
		return from + n + len(mark)
	}
	return len(text)
}

func isWordByte(b byte) bool {
	return b == '_' || '0' <= b && b <= '9' || 'a' <= b|0x20 && b|0x20 <= 'z'
}

// includeNames returns the file name of each `include, or an empty span where
// the name is not a plain string.
func includeNames(text string) []span {
	if !strings.Contains(text, "`include") {
		return nil
	}
	var names []span
	wanted := false
	scan(text, func(token span) {
		if wanted && text[token.start] == '"' && token.end-token.start >= 2 {
			names[len(names)-1] = span{token.start + 1, token.end - 1}
		}
		if wanted = text[token.start:token.end] == "`include"; wanted {
			names = append(names, span{})
		}
	})
	return names
}

func stringLiterals(text string) []string {
	var literals []string
	scan(text, func(token span) {
		if text[token.start] == '"' && token.end-token.start > 2 {
			literals = append(literals, strings.TrimSuffix(text[token.start+1:token.end-1], "`"))
		}
	})
	return literals
}

var timeUnit = regexp.MustCompile("(?:`timescale|\\btimeunit)\\s*([^/;\\n]*)")

// SeveralTimescales reports whether any file may set another unit of time than that of a timescale such as "1ns/1ps".
func (s *Stage) SeveralTimescales(timescale string) bool {
	unit, _, _ := strings.Cut(timescale, "/")
	for _, text := range s.contents {
		for _, m := range timeUnit.FindAllStringSubmatch(text, -1) {
			if strings.Join(strings.Fields(m[1]), "") != unit {
				return true
			}
		}
	}
	return false
}
