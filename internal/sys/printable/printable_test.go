package printable

import (
	"io"
	"strings"
	"testing"
)

func TestOnlyControlCharactersAndInvalidBytesChange(t *testing.T) {
	for _, c := range []struct{ in, text, line string }{
		{"é 漢 <&> \\x1b", "é 漢 <&> \\x1b", "é 漢 <&> \\x1b"},
		{"a\tb\nc\r\nd\re", "a\tb\nc\nd\uFFFDe", "a b c  d e"},
		{"\x00\x1b[2J\x7f\u009b", "\uFFFD\uFFFD[2J\uFFFD\uFFFD", "  [2J  "},
		{"a\x9bb", "a\uFFFDb", "a\uFFFDb"},
	} {
		var written strings.Builder
		n, err := io.WriteString(Writer(&written), c.in)
		if Text(c.in) != c.text || Line(c.in) != c.line || written.String() != c.text || n != len(c.in) || err != nil {
			t.Errorf("%q gives the text %q and the line %q, and writes %q (%d, %v)", c.in, Text(c.in), Line(c.in), &written, n, err)
		}
	}
}
