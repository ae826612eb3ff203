package e2e

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

// These faults show only at high addresses, in long programs, or with a short timeout.
func TestFaultsThatShortProgramsMissFailTheProcessor(t *testing.T) {
	tiers.Nightly(t, "each fault takes two runs of the merge tier")
	for name, bug := range map[string]struct {
		file, focus, message, old, replacement string
	}{
		"hazards compare 24 bits of an address": {"overlap.sv", "module overlap", "any_o differs",
			"span_i[32:0] < others_i[66*i+33+:33] && others_i[66*i+:33] < span_i[65:33]",
			"24'(span_i[32:0]) < 24'(others_i[66*i+33+:33]) && 24'(others_i[66*i+:33]) < 24'(span_i[65:33])",
		},
		"the index that the window blames has 12 bits": {"instruction_window.sv", "module scheduler Batch=2", "_o differs",
			"logic [31:0] noted_q;", "logic [11:0] noted_q;",
		},
		"a burst that is held back counts as owed": {"burst_former.sv", "module key_reader Beats=9", "owed_o differs",
			"assign owed_o = ", "assign owed_o = (open_q && pause_i) || ",
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := copyOfRTL(t)
			regress := fmt.Sprintf("%s regress --rtl rtl --unit processor --tier merge --focus '%s'", toroid, bug.focus)
			sh(t, dir, regress, 0)
			edit(t, filepath.Join(dir, "rtl", "core", bug.file), bug.old, bug.replacement)
			sh(t, dir, regress, 1, bug.message)
		})
	}
}
