package harness

import (
	"regexp"
	"strings"
	"testing"

	"github.com/leanovate/gopter/gen"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
)

func TestALongCounterexampleShowsTheWordThatFails(t *testing.T) {
	values := make([]uint8, 1500)
	values[1400] = 201
	r := execute(t.Context(), ForAll(gen.Const(values), isWire))
	wantFailure(t, r, results.Check, regexp.QuoteMeta(": [0 (1400 times) 201 0 (99 times)]")+"$")
	if r.Counterexample != whole(values) {
		t.Errorf("the result has %d bytes of it", len(r.Counterexample))
	}
}

func TestOnlyRunsOfWholeWordsAreFolded(t *testing.T) {
	ones := func(n int) string { return strings.TrimSpace(strings.Repeat("1 ", n)) }
	for text, want := range map[string]string{
		"":                                  "",
		ones(7) + " 10":                     ones(7) + " 10",
		"21 " + ones(8):                     "21 1 (8 times)",
		"{A:[" + ones(9) + "] B:[1 1] 1:1}": "{A:[1 (9 times)] B:[1 1] 1:1}",
		ones(7) + " 1:2":                    ones(7) + " 1:2",
	} {
		if got := foldRuns(text); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}
