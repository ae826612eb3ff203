package results

import (
	"strings"
	"testing"
)

func TestAStoppedRunNeverPasses(t *testing.T) {
	passed, failed := Spec{Name: "a", State: Passed}, Spec{Name: "b", State: Failed, Cause: Check}
	left := []Spec{{Name: "c", Unit: "u"}, {Name: "a"}, {Name: "c", Unit: "u"}}
	for name, c := range map[string]struct {
		Run
		want Verdict
	}{
		"with a failure":  {Run{Specs: []Spec{passed, failed}, Stopped: "early", NotRun: left}, RunFailed},
		"with none":       {Run{Specs: []Spec{passed}, Stopped: "early", NotRun: left}, RunBroken},
		"with no list":    {Run{Specs: []Spec{passed}, Stopped: "early"}, RunBroken},
		"with no reason":  {Run{Specs: []Spec{passed}, NotRun: left}, RunBroken},
		"an emptied part": {Run{Shard: &Shard{}, Stopped: "early"}, RunBroken},
	} {
		if c.Conclude(); c.Verdict != c.want {
			t.Errorf("%s: got %s, want %s", name, c.Verdict, c.want)
		}
		if c.Verdict = RunPassed; c.Verify(t.TempDir()) == nil {
			t.Errorf("%s: it can be read back as a pass", name)
		}
	}

	r := Run{Specs: []Spec{passed, failed}, Stopped: AfterFailures(1), NotRun: left}
	r.Conclude()
	junit, err := r.junit()
	if text := string(junit); err != nil || !strings.Contains(text, `tests="3" failures="1" errors="0" skipped="1"`) ||
		!strings.Contains(text, "not run: the run stopped at the first failure") || !strings.Contains(r.StopNote(), "1 not run (u 1)") {
		t.Errorf("got %v, %q and:\n%s", err, r.StopNote(), junit)
	}
}
