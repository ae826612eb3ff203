package ci

import (
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
)

func TestSavedCasesAreCountedAndOnlyANewPolicyNeedsChecks(t *testing.T) {
	released, err := loadPolicy("../testdata/releases/358ad5e/project/ci/gate.toml")
	if err != nil {
		t.Fatal(err)
	}
	g := gate{policy: released, run: &results.Run{}}
	for _, name := range []string{"adds", "adds on the saved case a.json", "TestAdds/on_the_saved_case_a.json"} {
		g.run.Specs = append(g.run.Specs, results.Spec{Name: name, Sim: "icarus", State: results.Passed})
	}
	g.run.Conclude()
	if c := g.checkSpecs(nil, nil); c.failed() || !strings.HasSuffix(c.Summary, "with 2 runs of saved cases") {
		t.Errorf("got %+v", c)
	}

	g.run.Specs[0].Checks, g.run.Specs[1].Unchecked = 1, "the design has assertions"
	for _, path := range []string{"templates/gate.toml", "gate.toml"} {
		if g.policy, err = loadPolicy(path); err != nil {
			t.Fatal(err)
		}
		if c := g.checkSpecs(nil, nil); c.broken || len(c.Findings) != 1 || !strings.HasPrefix(c.Findings[0].Message, g.run.Specs[2].Title()) {
			t.Errorf("%s: got %+v", path, c)
		}
	}
}
