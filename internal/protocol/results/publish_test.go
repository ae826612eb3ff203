package results

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

// As on a disk that has filled up, nothing can be written after the first failure.
func TestAReportThatCannotBeCorrectedIsRemoved(t *testing.T) {
	dir, full := t.TempDir(), errors.New("the disk is full")
	run := Run{Specs: []Spec{{Name: "a", State: Passed}}}
	run.Conclude()
	reports := run.Reports(dir)
	for i, report := range reports {
		reports[i].Write = func() error {
			if run.Verdict != RunPassed {
				return full
			}
			return report.Write()
		}
	}
	err := Publish(run.Spoil, append(reports, Report{Write: func() error { return full }})...)
	if left, _ := os.ReadDir(dir); !errors.Is(err, full) || run.Verdict != RunBroken || len(left) > 0 {
		t.Errorf("got %v and the verdict %s, and %v are left", err, run.Verdict, left)
	}
}

func TestAnOldReportThatCannotBeClearedSparesNoOther(t *testing.T) {
	dir := t.TempDir()
	if err := errors.Join(os.MkdirAll(filepath.Join(dir, JSONFile, "x"), 0o777),
		os.WriteFile(filepath.Join(dir, JUnitFile), nil, 0o666), os.WriteFile(filepath.Join(dir, "summary.md"), nil, 0o666)); err != nil {
		t.Fatal(err)
	}
	err := Clear(dir, "summary.md")
	if left, _ := os.ReadDir(dir); err == nil || len(left) != 1 {
		t.Errorf("got %v, and %v are left", err, left)
	}
}
