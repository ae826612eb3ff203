package farm

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/shard"
	"github.com/toroid-hdl/toroid/internal/run/slurm"
	"github.com/toroid-hdl/toroid/internal/sys/progress"
)

func TestAJobThatIsHeldOrInAnUnknownStateIsCancelledAndGivenUp(t *testing.T) {
	scancel := filepath.Join(t.TempDir(), "scancel")
	if err := os.WriteFile(scancel, []byte("#!/bin/sh\necho \"$@\" >\"$0.log\"\n"), 0o777); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", filepath.Dir(scancel))
	for state, want := range map[slurm.State]string{
		"RESV_DEL_HOLD": "was held", "REQUEUE_HOLD": "was held", "SPECIAL_EXIT": "was held", "REVOKED": "cannot follow", "NEW_STATE": "cannot follow",
		"RUNNING": "", "CONFIGURING": "", "COMPLETING": "", "PENDING": "", "REQUEUED": "", "SUSPENDED": "",
	} {
		_ = os.Remove(scancel + ".log")
		f := &farm{
			Options: Options{Tasks: 1, Retries: 1}, ledger: newLedger(t.TempDir(), record(func(*results.Run) {})), shown: progress.New(io.Discard),
			queued: map[int]*job{1: {}}, done: map[int]shard.Stored{}, losses: map[int]int{}, reasons: map[string]bool{},
		}
		f.Attempts[1] = []attempt{{"1_0", 1}}
		f.advance(t.Context(), map[string]slurm.Status{"1_0": {State: state}})
		f.shown.Close()
		cancelled, _ := os.ReadFile(scancel + ".log")
		faults, stuck := strings.Join(f.faults, "\n"), want != ""
		if (len(f.queued) == 0) != stuck || strings.HasSuffix(string(cancelled), " 1_0\n") != stuck ||
			!strings.Contains(faults, want) || strings.Contains(faults, string(state)) != stuck {
			t.Errorf("%s: %d are queued, scancel got %q, and the faults are %q", state, len(f.queued), cancelled, faults)
		}
	}
}
