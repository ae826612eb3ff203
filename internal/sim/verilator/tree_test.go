package verilator

import (
	"strings"
	"testing"
)

// A concatenation nests once for each of its parts.
func TestTheTreeOfALongConcatenationIsRead(t *testing.T) {
	const parts = 12000
	root, err := parseTree([]byte(strings.Repeat(`<concat><varref name="a"/>`, parts) + strings.Repeat("</concat>", parts)))
	if got := len(root.all("varref")); err != nil || got != parts {
		t.Errorf("got %d parts and %v, want %d", got, err, parts)
	}
}
