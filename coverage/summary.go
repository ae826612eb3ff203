package coverage

import (
	"fmt"
	"io"

	"github.com/toroid-hdl/toroid/vpi"
)

// Summarize writes the figures for a terminal.
func (r *Report) Summarize(w io.Writer) {
	for _, kind := range []Kind{Line, Toggle, Function} {
		fmt.Fprintf(w, "%-20s %v", string(kind)+" coverage:", r.Tally(kind))
		if kind == Toggle && r.Tally(kind).Total > 0 {
			fmt.Fprintf(w, ", without signals and arrays of over %d bits", vpi.MaxToggleBits)
		}
		fmt.Fprintln(w)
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
}
