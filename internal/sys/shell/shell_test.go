package shell

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"unicode"
)

var awkward = []string{
	"plain", "", "two words", "it's", `"$HOME" $(exit 3) ` + "`exit 4`", "a=b", "~", "*", "#", "!x", `back\slash`,
	"line\nbreak\ttab", "é ü 漢", "(a|b)[0].{1}^$", "\x1b[31m", "-n",
}

func TestAShellReadsBackEveryWord(t *testing.T) {
	out, err := exec.Command("/bin/sh", "-c", `printf '%s\0' `+Join(awkward...)).Output()
	if err != nil {
		t.Fatal(err)
	}
	if want := strings.Join(awkward, "\x00") + "\x00"; string(out) != want {
		t.Errorf("got %q, want %q", out, want)
	}
}

func TestLiteralMatchesItsTextAloneAndIsPrintable(t *testing.T) {
	for _, text := range awkward {
		literal := Literal(text)
		if strings.ContainsFunc(literal, func(r rune) bool { return !unicode.IsPrint(r) }) {
			t.Errorf("Literal(%q) = %q is not printable", text, literal)
		}
		for _, other := range awkward {
			if got := regexp.MustCompile("^" + literal + "$").MatchString(other); got != (other == text) {
				t.Errorf("Literal(%q) matching %q: got %v", text, other, got)
			}
		}
	}
}
