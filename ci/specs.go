package ci

import (
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/results"
	"github.com/toroid-hdl/toroid/internal/savedcase"
	"github.com/toroid-hdl/toroid/internal/wire"
)

// checkSpecs passes only if every surveyed spec of the units passed on each of its simulators, and nothing else failed or was skipped.
func checkSpecs(run *results.Run, uses []wire.Use, units []string) check {
	c := newCheck("specs")
	reported, saved := map[[3]string]bool{}, 0
	for _, s := range run.Specs {
		reported[[3]string{s.Package, s.Name, s.Sim}] = true
		if strings.Contains(strings.ReplaceAll(s.Name, "_", " "), savedcase.Marker) {
			saved++
		}
		if s.State == results.Skipped {
			c.breakOff("%s was skipped (%s), and a skipped spec cannot pass", s.Title(), s.Message)
		}
	}
	for _, use := range uses {
		for _, sim := range use.Simulators {
			expected := use.Spec
			expected.Sim = string(sim)
			if slices.Contains(units, expected.Unit) && !reported[[3]string{expected.Package, expected.Name, expected.Sim}] && len(run.Errors) == 0 {
				c.breakOff("%s gave no result", expected.Title())
			}
		}
	}
	if run.Verdict != results.RunPassed {
		c.State = results.Failed
	}
	c.Summary = fmt.Sprintf("%d passed, %d failed, %d skipped, with %s of saved cases", run.Passed, run.Failed, run.Skipped, count(saved, "run"))
	return c
}
