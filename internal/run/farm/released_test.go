package farm

import (
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/internal/run/shard"
	"github.com/toroid-hdl/toroid/internal/run/slurm"
	"github.com/toroid-hdl/toroid/internal/sys/progress"
)

func TestReleasedLedgerLeadsToItsShardsAndFailures(t *testing.T) {
	l, err := readLedger("../../../testdata/releases/358ad5e/runs/farm/slurm")
	if err != nil || l == nil {
		t.Fatalf("got %v, %v", l, err)
	}
	if l.Name != "toroid-syfse6wh" || l.Submissions != 1 || !l.Finished || l.Run.Seed != 7 || l.Run.Shard.Focus != "Wraps|gives" ||
		!cmp.Equal(l.Attempts, map[int][]attempt{1: {{"1_0", 1}}, 2: {{"1_1", 1}}}) {
		t.Fatalf("got %+v, of the run %+v", l, l.Run)
	}

	f := &farm{
		Options: Options{Tasks: 2}, ledger: l, shown: progress.New(io.Discard),
		queued: map[int]*job{1: {inherited: true}, 2: {inherited: true}}, done: map[int]shard.Stored{},
	}
	f.settle(1, slurm.Forgotten)
	f.settle(2, slurm.Forgotten)
	f.shown.Close()
	if len(f.done) != 2 {
		t.Fatalf("the shards %v would run again", f.waiting)
	}
	noted := &results.Run{} // as if both jobs had been lost after their failures
	f.restoreFailures(noted)
	noted.Conclude()
	for from, run := range map[string]*results.Run{"the shards": f.merge(runner.Options{}), failuresFile: noted} {
		if run.Verdict != results.RunFailed || run.Failed != 2 || run.Specs[0].Cycles != 263 || !strings.HasSuffix(run.Specs[0].Message, "want 3\n  got  253") {
			t.Errorf("from %s: got %+v", from, run)
		}
	}
}
