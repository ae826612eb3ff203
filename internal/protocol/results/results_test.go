package results

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

var (
	passed  = Spec{Name: "a", Unit: "u", Sim: "icarus", State: Passed, Cycles: 1234567, Checks: 1000}
	skipped = Spec{Name: "b", Unit: "u", State: Skipped}
	failed  = Spec{Name: `<c> & "]]>"`, Unit: "u", Sim: "icarus", State: Failed, Cause: Check, Message: "wrong\n  <b>\x1b", Replay: "toroid 'x'"}
	unbuilt = Spec{Name: "d", Unit: "v", State: Failed, Cause: Build, Message: "cannot build v:\na.sv:3: syntax error"}
)

func TestVerdict(t *testing.T) {
	for name, c := range map[string]struct {
		run  Run
		want Verdict
	}{
		"passes":          {Run{Specs: []Spec{passed, skipped}}, RunPassed},
		"a failed check":  {Run{Specs: []Spec{passed, failed}}, RunFailed},
		"a failed build":  {Run{Specs: []Spec{failed, unbuilt}}, RunBroken},
		"a run's fault":   {Run{Specs: []Spec{passed}, Errors: []string{"x"}}, RunBroken},
		"no spec":         {Run{}, RunBroken},
		"only skips":      {Run{Specs: []Spec{skipped}}, RunBroken},
		"a missing state": {Run{Specs: []Spec{passed, {Name: "e"}}}, RunBroken},
	} {
		if c.run.Conclude(); c.run.Verdict != c.want {
			t.Errorf("%s: got %s, want %s", name, c.run.Verdict, c.want)
		}
	}
}

func TestReportsKeepUsersTextAsText(t *testing.T) {
	dir := t.TempDir()
	run := &Run{Seed: 7, Specs: []Spec{passed, skipped, failed, unbuilt}, Errors: []string{"interrupted"}}
	run.Conclude()
	if err := run.Write(dir); err != nil {
		t.Fatal(err)
	}
	if back, err := Read(dir); err != nil || !reflect.DeepEqual(back, run) {
		t.Errorf("read back %+v, %v; want %+v", back, err, run)
	}

	data, err := os.ReadFile(filepath.Join(dir, JUnitFile))
	var report junitReport
	if err != nil || xml.Unmarshal(data, &report) != nil {
		t.Fatalf("unreadable JUnit (%v):\n%s", err, data)
	}
	if want := (junitCounts{Tests: 5, Failures: 1, Errors: 2, Skipped: 1}); report.junitCounts != want {
		t.Errorf("got counts %+v, want %+v", report.junitCounts, want)
	}
	if c := report.Suites[0].Cases[0]; c.Name != failed.Title() || c.Failure.Text != "wrong\n  <b>\uFFFD\n  replay: toroid 'x'" {
		t.Errorf("got case %+v with %+v", c, c.Failure)
	}

	if err := Clear(dir); err != nil {
		t.Fatal(err)
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("Clear left %v", left)
	}
}

func TestReadRefusesAnotherFormat(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, JSONFile), []byte(`{"format": 2}`), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(dir); err == nil || !strings.Contains(err.Error(), "format 2") {
		t.Errorf("got %v", err)
	}
}

func TestSummarySaysEachThingOnce(t *testing.T) {
	other := unbuilt
	other.Name, other.Message = "e", "cannot build w:\na.sv:3: syntax error"
	run := &Run{Specs: []Spec{passed, failed, failed, failed, failed, failed, unbuilt, other}}
	run.Conclude()
	var out strings.Builder
	run.Summarize(&out)
	for text, want := range map[string]int{
		"a.sv:3": 1, "ERROR d and 1 more": 1, "replay:": shownPerUnit, "u: 2 more failed": 1, "1,234,567": 1, "ERROR: 1 passed, 7 failed": 1,
	} {
		if got := strings.Count(out.String(), text); got != want {
			t.Errorf("%q appears %d times, want %d, in:\n%s", text, got, want, &out)
		}
	}
}
