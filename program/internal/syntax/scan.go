package syntax

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/toroid-hdl/toroid/internal/sys/textfile"
)

const maxWordLength = 256

// toUTF8 decodes a program. Source starts with ASCII, so a zero byte there gives away UTF-16 that has no byte-order mark.
func toUTF8(source []byte) string {
	if zero := bytes.IndexByte(source[:min(2, len(source))], 0); zero >= 0 {
		source = append([]byte([...]string{"\xfe\xff", "\xff\xfe"}[zero]), source...)
	}
	return string(textfile.Decode(source))
}

// A scanner reads one line. After its first error it keeps that, and reads nothing more.
type scanner struct {
	rest string
	at   Pos
	err  error
}

func (s *scanner) failf(at Pos, format string, args ...any) {
	if s.err == nil {
		s.err = at.Errorf(format, args...)
	}
	s.rest = ""
}

// take consumes and returns the characters that match.
func (s *scanner) take(match func(rune) bool) string {
	taken := s.rest[:len(s.rest)-len(strings.TrimLeftFunc(s.rest, match))]
	s.rest = s.rest[len(taken):]
	s.at.Column += utf8.RuneCountInString(taken)
	return taken
}

// more skips blanks, and reports whether anything but a comment is left.
func (s *scanner) more() bool {
	s.take(func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' }) // joined files have marks inside
	return s.rest != "" && s.rest[0] != ';'
}

func (s *scanner) accept(mark byte) bool {
	if !s.more() || s.rest[0] != mark {
		return false
	}
	s.rest = s.rest[1:]
	s.at.Column++
	return true
}

func (s *scanner) expect(mark byte, before string) {
	if !s.accept(mark) {
		s.unexpected(fmt.Sprintf("%q and %s", string(mark), before))
	}
}

func (s *scanner) unexpected(want string) {
	found := "the end of the line"
	if s.more() {
		ahead := *s
		r, size := utf8.DecodeRuneInString(s.rest)
		switch word := ahead.take(inWord); {
		case word != "":
			found = fmt.Sprintf("%.40q", word)
		case r == '#' || r == '/':
			found = fmt.Sprintf(`"%c" (a comment starts with ";")`, r)
		case r == utf8.RuneError && size == 1:
			found = fmt.Sprintf("the byte %#x: save the file as UTF-8", s.rest[0])
		case r > unicode.MaxASCII:
			found = fmt.Sprintf("%q (%U)", string(r), r)
		default:
			found = strconv.Quote(string(r))
		}
	}
	s.failf(s.at, "want %s, found %s", want, found)
}

func inWord(r rune) bool {
	return unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) || strings.ContainsRune("_.$[]+-", r)
}

// word reads a run of the characters of names and numbers, if valid accepts it.
func (s *scanner) word(want string, valid func(string) bool) Name {
	s.more()
	before := *s
	text := s.take(inWord)
	switch {
	case utf8.RuneCountInString(text) > maxWordLength:
		s.failf(before.at, "a word is longer than the limit of %d characters", maxWordLength)
	case text == "" || !valid(text):
		*s = before
		s.unexpected(want)
	}
	return Name{before.at, text}
}

func (s *scanner) name(want string) Name {
	return s.word(want, func(text string) bool {
		first, _ := utf8.DecodeRuneInString(text)
		return (unicode.IsLetter(first) || first == '_') && !strings.ContainsAny(text, "+-")
	})
}

// keyword reads one of the choices, in any case, and returns it in lower case.
func (s *scanner) keyword(want string, choices ...string) Name {
	var chosen string
	at := s.word(want, func(text string) bool {
		for _, choice := range choices {
			if strings.EqualFold(text, choice) {
				chosen = choice
			}
		}
		return chosen != ""
	}).Pos
	return Name{at, chosen}
}

// number reads decimal, or hexadecimal after 0x. A leading zero does not mean octal.
func (s *scanner) number(want string) Number {
	var value int64
	var err error
	word := s.word(want, func(text string) bool {
		base := 10
		if strings.HasPrefix(strings.ToLower(strings.TrimLeft(text, "+-")), "0x") {
			base = 0
		}
		value, err = strconv.ParseInt(text, base, 64)
		return !errors.Is(err, strconv.ErrSyntax)
	})
	if err != nil {
		s.failf(word.Pos, "%.40s does not fit a signed 64-bit integer", word.Text)
	}
	return Number{word.Pos, value}
}
