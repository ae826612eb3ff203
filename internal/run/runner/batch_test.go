package runner

import (
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
)

func TestBatches(t *testing.T) {
	var p plan
	add := func(names string, s wire.Planned) {
		for _, name := range names {
			s.Spec = results.Spec{Name: string(name)}
			p.Specs = append(p.Specs, s)
		}
	}
	add("abcde", wire.Planned{Build: "big"})
	add("f", wire.Planned{Build: "small"})
	add("ghijk", wire.Planned{Build: "small", Ordered: "steps "})
	add("s", wire.Planned{Build: "small", Serial: true})
	add("z", wire.Planned{Build: "big", Priority: 1})

	show := func(batches []batch) string {
		var b strings.Builder
		for _, batch := range batches {
			for _, s := range batch.specs {
				b.WriteString(s.Name)
			}
			b.WriteString(" ")
		}
		return b.String()
	}
	if got, want := show(makeBatches([]plan{p}, 4)), "abcd e f ghijk s z "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
