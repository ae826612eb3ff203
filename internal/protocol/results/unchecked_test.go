package results

import (
	"strings"
	"testing"
)

func TestAPassWithNoCheckDrawsAWarning(t *testing.T) {
	run := Run{Specs: []Spec{
		{Name: "checks", Sim: "icarus", State: Passed, Checks: 1}, {Name: "idles", Sim: "icarus", State: Passed}, {Name: "TestPlain", State: Passed},
		{Name: "boots", Sim: "icarus", State: Passed, Unchecked: "the design has assertions"},
	}}
	run.Conclude()
	var summary strings.Builder
	if run.Summarize(&summary); !strings.Contains(summary.String(), "warning: 1 of the specs passed without one Expect, scoreboard item or Sim.Checked, such as: idles [icarus]") {
		t.Error(summary.String())
	}
}
