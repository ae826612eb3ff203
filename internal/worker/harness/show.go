package harness

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/wire"
)

const (
	maxShownBytes = 2000
	shortestRun   = 8
)

// whole writes a value out in full.
func whole(value any) string { return fmt.Sprintf("%+v", value) }

// show returns a counterexample's text for a message, and notes it in the result if that is not all of it.
func (e *Execution) show(value any) string {
	text := whole(value)
	if len(text) <= maxShownBytes {
		return text
	}
	e.Result.Counterexample = text
	if text = foldRuns(text); len(text) <= maxShownBytes || wire.Assigned() == nil { // go test has no report to point to
		return text
	}
	head, tail := text[:maxShownBytes/2], text[len(text)-maxShownBytes/2:]
	head, tail = head[:cmp.Or(strings.LastIndex(head, " ")+1, len(head))], tail[max(strings.Index(tail, " "), 0):] // half a number would mislead
	return strings.ToValidUTF8(head+"..."+tail, "") + "\nresults.json has the whole counterexample"
}

// word matches an element of a list of numbers.
var word = regexp.MustCompile(`[^\s\[\]{}:]+`)

// foldRuns writes a long run of one word as "0 (517 times)". Shrinking leaves little
// else, so the words that matter stand out, and the counts give their indices.
func foldRuns(text string) string {
	var folded strings.Builder
	for {
		at := word.FindStringIndex(text)
		if at == nil {
			return folded.String() + text
		}
		element, n, end := text[at[0]:at[1]], 1, at[1]
		for ; strings.HasPrefix(text[end:], " "); n++ {
			rest, same := strings.CutPrefix(text[end+1:], element)
			if !same || rest != "" && !strings.ContainsAny(rest[:1], " ]}") {
				break
			}
			end += 1 + len(element)
		}
		if n < shortestRun {
			folded.WriteString(text[:end])
		} else {
			fmt.Fprintf(&folded, "%s%s (%d times)", text[:at[0]], element, n)
		}
		text = text[end:]
	}
}
