package coverage

import (
	"slices"
	"strings"
	"testing"
)

func TestUncountedFindsDeclarationsInCodeAlone(t *testing.T) {
	d := example(t, 0)
	path := d.Report().Paths()[0]
	f := d.stored.Files[path]
	f.Text += `
wire \a/*b ,   \function ; // why
logic \a//b = {c, d}, \a"b = "";
/* logic remark;
logic remark; */
function f;
  logic local_one;
endfunction
struct packed {
  logic member;
} s;
`
	d.stored.Files[path] = f
	var got []string
	for _, line := range d.Report().Uncounted()[len(example(t, 0).Report().Uncounted()):] {
		_, code, _ := strings.Cut(line, ": ")
		got = append(got, code)
	}
	if want := []string{`wire \a/*b , \function ;`, `logic \a//b = , \a"b = ;`}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
