package farm

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/internal/run/shard"
	"github.com/toroid-hdl/toroid/internal/run/slurm"
)

// lagLimit is how long a shared file system may take to show the files of a job that has completed.
const lagLimit = 90 * time.Second

// settle decides what becomes of a shard whose job has ended, or has been cancelled for its state.
func (f *farm) settle(index int, state slurm.State) {
	j := f.queued[index]
	id, dir := f.latest(index)
	_, _ = os.ReadDir(dir) // which refreshes an NFS client's view of it
	part, err := shard.Read(dir)
	if j.ended.IsZero() {
		j.ended = time.Now()
	}
	if err != nil && state == slurm.Completed && !j.inherited && time.Since(j.ended) < lagLimit {
		return
	}
	delete(f.queued, index)

	whole := err == nil && part.Shard != nil && part.Shard.Complete
	var foreign string
	if whole {
		foreign = part.Differs(f.Run)
	}
	byItself := err == nil && !slices.Contains(part.Errors, results.Interrupted) && (state == slurm.Failed || state == slurm.Forgotten)
	switch {
	case whole && foreign == "" && (part.Verdict != results.RunBroken || byItself && !j.inherited):
		f.done[index] = part
		f.showDone(part, j.inherited)
	case j.inherited: // whatever stopped it, the user may have seen to that
		f.waiting = append(f.waiting, index)
	case foreign != "":
		f.giveUp(index, "ran with "+foreign+": the sources changed after the run began, or a node sees others")
	case state.Held():
		f.giveUp(index, fmt.Sprintf("was held by the cluster (job %s: %s), and so is cancelled", id, state))
	case !state.Ended():
		f.giveUp(index, fmt.Sprintf("was in a state that toroid cannot follow (job %s: %s), and so is cancelled", id, state))
	case state == slurm.Timeout:
		f.giveUp(index, "reached its time limit: raise --time")
	case state == slurm.OutOfMemory:
		f.giveUp(index, "ran out of memory: raise --mem")
	case byItself:
		f.giveUp(index, "could not run: "+strings.Join(part.Errors, "\n"))
	case f.losses[index] < f.Retries:
		f.losses[index]++
		f.waiting = append(f.waiting, index)
		f.shown.Note(fmt.Sprintf("shard %d/%d was lost (job %s: %s), retry %d of %d", index, f.Tasks, id, describe(state), f.losses[index], f.Retries))
	default:
		f.giveUp(index, fmt.Sprintf("was lost (job %s: %s), with no retry left\n  %s", id, describe(state), lastWords(dir)))
	}
}

func describe(state slurm.State) string { return cmp.Or(string(state), "no longer listed") }

func lastWords(dir string) string {
	if lines := logTail(dir); lines != nil {
		return filepath.Join(dir, logFile) + " ends:\n    " + strings.Join(lines, "\n    ")
	}
	return "it left no log: can the nodes write to " + filepath.Dir(dir) + "?"
}

func (f *farm) showDone(part shard.Stored, inherited bool) {
	line := fmt.Sprintf("shard %v: %d passed, %d failed, %d skipped (%.1f s)", part.Shard.Part, part.Passed, part.Failed, part.Skipped, part.Seconds)
	if inherited {
		line += ", submitted earlier"
	}
	f.shown.Finished("", line, part.Failed > 0)
}

func (f *farm) giveUp(index int, why string) {
	message := fmt.Sprintf("shard %d/%d %s", index, f.Tasks, why)
	headline, _, _ := strings.Cut(message, "\n")
	f.faults = append(f.faults, message)
	f.shown.Finished("", headline, true)
}

// merge returns the concluded record of the whole run. Only that of all the shards can pass.
func (f *farm) merge(options runner.Options) *results.Run {
	run, parts := new(options.Header()), slices.Collect(maps.Values(f.done))
	if len(parts) > 0 || len(f.faults) == 0 {
		join := shard.MergeAll
		if len(f.faults) > 0 || f.found() {
			join = shard.MergeSome
		}
		if merged, err := join(parts); err != nil {
			f.faults = append(f.faults, err.Error())
		} else {
			run = merged
		}
	}
	if f.found() && !f.fuzzing {
		for index := 1; index <= f.Tasks; index++ {
			if _, done := f.done[index]; !done {
				run.Stopped = results.AfterFailures(f.maxFailures)
				run.NotRun = append(run.NotRun, results.Spec{Name: fmt.Sprintf("the specs of shard %d/%d", index, f.Tasks)})
			}
		}
	}
	f.restoreFailures(run)
	run.Errors = append(run.Errors, f.faults...)
	run.Conclude()
	return run
}

// restoreFailures adds the checks that failed in lost attempts, whatever became of them later.
func (f *farm) restoreFailures(run *results.Run) {
	places := map[[2]string]int{}
	for i, s := range run.Specs {
		places[[2]string{s.Package, s.Title()}] = i
	}
	for _, index := range slices.Sorted(maps.Keys(f.Attempts)) {
		for _, a := range f.Attempts[index] {
			failures, err := notedFailures(f.folderOf(index, a))
			if err != nil {
				run.Errors = append(run.Errors, err.Error())
			}
			for _, s := range slices.Backward(failures) { // a later note of one failure has its log too
				key := [2]string{s.Package, s.Title()}
				if i, ran := places[key]; !ran {
					places[key], run.Specs = len(run.Specs), append(run.Specs, s)
				} else if run.Specs[i].State != results.Failed {
					s.Message += fmt.Sprintf("\n  (in job %s, which did not finish; another job did not fail here)", a.Job)
					run.Specs[i] = s
				}
			}
		}
	}
}
