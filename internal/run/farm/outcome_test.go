package farm

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/internal/run/shard"
	"github.com/toroid-hdl/toroid/internal/run/slurm"
	"github.com/toroid-hdl/toroid/internal/sys/progress"
)

func record(change func(*results.Run)) *results.Run {
	run := &results.Run{
		Shard: &results.Shard{Part: results.Part{Index: 1, Count: 1}, Complete: true},
		Specs: []results.Spec{{Name: "a", Sim: "icarus", State: results.Passed}},
	}
	change(run)
	run.Conclude()
	return run
}

// The endings that a test cannot quickly get from a real cluster are here too.
func TestWhatBecomesOfAnEndedJob(t *testing.T) {
	failing := func(cause results.Cause) *results.Run {
		return record(func(r *results.Run) { r.Specs[0].State, r.Specs[0].Cause = results.Failed, cause })
	}
	stopped := func(why string) *results.Run {
		return record(func(r *results.Run) { r.Errors, r.Shard.Complete = []string{why}, false })
	}
	passed, foreign := record(func(*results.Run) {}), record(func(r *results.Run) { r.Shard.Sources = "others" })
	for name, c := range map[string]struct {
		state     slurm.State
		left      *results.Run
		inherited bool
		want      string
	}{
		"a pass":                     {slurm.Completed, passed, false, "done"},
		"a failed check":             {slurm.Completed, failing(results.Check), false, "done"},
		"a node that died after it":  {"NODE_FAIL", failing(results.Check), false, "done"},
		"RTL that does not build":    {slurm.Failed, failing(results.Build), false, "done"},
		"a spec that crashed":        {slurm.Failed, failing(results.Lost), false, "done"},
		"files that lag":             {slurm.Completed, nil, false, "queued"},
		"a dead node":                {"NODE_FAIL", nil, false, "waiting"},
		"a forgotten job":            {slurm.Forgotten, nil, false, "waiting"},
		"pre-emption":                {"PREEMPTED", stopped(results.Interrupted), false, "waiting"},
		"a worker that went first":   {"PREEMPTED", failing(results.Lost), false, "waiting"},
		"a signal on the node":       {slurm.Failed, stopped(results.Interrupted), false, "waiting"},
		"the time limit":             {slurm.Timeout, stopped(results.Interrupted), false, "raise --time"},
		"the memory limit":           {slurm.OutOfMemory, failing(results.Lost), false, "raise --mem"},
		"a node without Go":          {slurm.Failed, stopped("needs the Go tool"), false, "could not run: needs the Go tool"},
		"edited sources":             {slurm.Completed, foreign, false, "other RTL sources"},
		"an earlier failed check":    {slurm.Forgotten, failing(results.Check), true, "done"},
		"an earlier missing tool":    {slurm.Forgotten, failing(results.Tool), true, "waiting"},
		"an earlier time limit":      {slurm.Timeout, nil, true, "waiting"},
		"earlier, and other sources": {slurm.Completed, foreign, true, "waiting"},
	} {
		f := &farm{
			Options: Options{Tasks: 1, Retries: 1}, ledger: newLedger(t.TempDir(), passed), shown: progress.New(io.Discard),
			queued: map[int]*job{1: {inherited: c.inherited}}, done: map[int]shard.Stored{}, losses: map[int]int{},
		}
		f.Attempts[1] = []attempt{{"1_0", 1}}
		if _, dir := f.latest(1); c.left != nil && (os.MkdirAll(dir, 0o777) != nil || c.left.Write(dir) != nil) {
			t.Fatal("cannot write to", dir)
		}
		f.settle(1, c.state)
		f.shown.Close()
		got := strings.Repeat("done", len(f.done)) + strings.Repeat("queued", len(f.queued)) + strings.Repeat("waiting", len(f.waiting))
		if len(f.faults) == 0 && got != c.want || len(f.faults) > 0 && (got != "" || !strings.Contains(f.faults[0], c.want)) {
			t.Errorf("%s: got %q with the faults %q; want %q", name, got, f.faults, c.want)
		}
	}
}

func TestABadLedgerIsAnError(t *testing.T) {
	const rest = `"run": {"shard": {}}, "attempts": {}}`
	for text, says := range map[string]string{
		`{"format": 1, "name": "toroid-abcdefgh", ` + rest:       "",
		`{"format": 2, "name": "toroid-abcdefgh", ` + rest:       "has format 2",
		`{"format": 1, "name": "..", ` + rest:                    "damaged",
		`{"format": 1, "name": "toroid-abcdefgh", "run": null }`: "damaged",
		`{"format": 1, "na`: "damaged",
	} {
		home := t.TempDir()
		if err := os.WriteFile(filepath.Join(home, ledgerFile), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := readLedger(home); (err == nil) != (says == "") || err != nil && !strings.Contains(err.Error(), says) {
			t.Errorf("%s: got %v, want %q", text, err, says)
		}
	}
}

func TestANewRunKeepsTheOldOnesFailures(t *testing.T) {
	l := newLedger(t.TempDir(), nil)
	passed, failed := l.folderOf(1, attempt{Submission: 1}), l.folderOf(2, attempt{Submission: 1})
	if err := errors.Join(os.MkdirAll(passed, 0o777), os.MkdirAll(failed, 0o777), noteFailure(failed, results.Spec{Name: "a"})); err != nil {
		t.Fatal(err)
	}
	l.discard()
	if left, _ := filepath.Glob(filepath.Join(l.folder(), "*")); len(left) != 1 || left[0] != failed {
		t.Errorf("%q are left", left)
	}
}

func TestALimitOfFailuresEndsTheOtherShards(t *testing.T) {
	failed := record(func(r *results.Run) {
		r.Shard.Count, r.Specs[0].State, r.Specs[0].Cause = 2, results.Failed, results.Check
	})
	f := &farm{Options: Options{Tasks: 2}, ledger: newLedger(t.TempDir(), failed), done: map[int]shard.Stored{1: {Run: failed}}}
	for limit, reached := range []bool{false, true, false} {
		if f.maxFailures = limit; f.found() != reached {
			t.Errorf("one failure and a limit of %d gave %v", limit, !reached)
		}
	}
	f.maxFailures = 1
	if run := f.merge(runner.Options{}); run.Verdict != results.RunFailed || len(run.NotRun) != 1 || run.NotRun[0].Name != "the specs of shard 2/2" {
		t.Errorf("got %+v", run)
	}
	if words := taskArguments(runner.Options{MaxFailures: 3}); !slices.Contains(words, "--max-failures=3") {
		t.Errorf("a task gets %q", words)
	}
}
