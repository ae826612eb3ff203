package coverage

import (
	"fmt"
	"io"
	"strings"

	"github.com/toroid-hdl/toroid/vpi"
)

// Summarize writes the figures for a terminal.
func (r *Report) Summarize(w io.Writer) {
	for _, kind := range []Kind{Line, Toggle, Function} {
		fmt.Fprintf(w, "%-20s %v\n", string(kind)+" coverage:", r.Tally(kind))
	}
	met := 0
	for _, q := range r.Requirements {
		if q.Met {
			met++
		}
	}
	if len(r.Requirements) > 0 {
		fmt.Fprintf(w, "%-20s %d of %d met\n", "requirements:", met, len(r.Requirements))
	}
	if n := len(r.Uncounted()); n > 0 {
		fmt.Fprintf(w, "%-20s %d of the lines that declare signals (over %d bits, or never built)\n", "not counted:", n, vpi.MaxToggleBits)
	}
	if files := r.leftOut(); len(files) > 0 {
		fmt.Fprintf(w, "%-20s %s\n", "left out by plans:", strings.Join(files, ", "))
	}
}
