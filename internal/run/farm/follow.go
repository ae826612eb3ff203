package farm

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/slurm"
)

const (
	// A run asks the controller less often as it grows older.
	shortestPause = time.Second
	longestPause  = 30 * time.Second
	// outageLimit is how long the controller may stay silent.
	outageLimit = 15 * time.Minute
)

// job is what is known of a queued shard's last attempt.
type job struct {
	inherited bool      // an earlier toroid submitted it
	ended     time.Time // when it was first seen to have ended
}

// follow gets every shard done or given up, unless the run ends early.
func (f *farm) follow(ctx context.Context) {
	for index := 1; index <= f.Tasks; index++ {
		if len(f.Attempts[index]) > 0 {
			f.queued[index] = &job{inherited: true}
		} else {
			f.waiting = append(f.waiting, index)
		}
	}
	start, heard := time.Now(), time.Now()
	for ctx.Err() == nil {
		jobs, err := slurm.Jobs(ctx, f.Name)
		switch {
		case err == nil:
			heard = time.Now()
			if f.advance(ctx, jobs); f.found() {
				f.cancel(ctx)
				return
			} else if len(f.queued) == 0 && len(f.waiting) == 0 {
				return
			}
		case time.Since(heard) > outageLimit:
			f.faults = append(f.faults, fmt.Sprintf("%v\nthe jobs named %s may still be running", err, f.Name))
			return
		case ctx.Err() == nil:
			f.shown.Note(err.Error())
		}
		select {
		case <-ctx.Done():
		case <-time.After(min(max(time.Since(start)/30, shortestPause), longestPause)):
		}
	}
	f.faults = append(f.faults, results.Interrupted)
	f.cancel(ctx)
}

// advance acts on what the controller says of the run's jobs.
func (f *farm) advance(ctx context.Context, jobs map[string]slurm.Status) {
	f.cancelStrays(ctx, jobs)
	before := len(f.queued)
	var running, pending, specs int
	for _, index := range slices.Sorted(maps.Keys(f.queued)) {
		id, dir := f.latest(index)
		switch status := jobs[id]; {
		case status.State.Ended():
			f.settle(index, status.State)
		case status.State.Running():
			running, specs = running+1, specs+specsDone(dir)
		case status.State == slurm.Pending:
			pending++
			f.explainWait(status.Reason)
		case status.State.Waiting():
			pending++
			f.explainWait(string(status.State))
		default: // held, or not known: to wait might be for ever
			if err := slurm.Cancel(ctx, f.Name, id); err != nil {
				f.faults = append(f.faults, fmt.Sprintf("%v\ncancel the job with: scancel %s", err, id))
			}
			f.settle(index, status.State)
		}
	}
	for _, part := range f.done {
		specs += len(part.Specs)
	}
	summary := fmt.Sprintf("%d running, %d pending", running, pending+len(f.waiting))
	if !f.fuzzing {
		summary += fmt.Sprintf(", %d specs done", specs)
	}
	f.shown.Running("tasks:", summary)
	if roomMade := len(f.queued) < before; (roomMade || before == 0 || !f.refused) && !f.found() {
		f.submitWaiting(ctx)
	}
}

// cancelStrays ends jobs that the ledger lacks, because sbatch failed or toroid died after the controller had taken them.
func (f *farm) cancelStrays(ctx context.Context, jobs map[string]slurm.Status) {
	strays := maps.Clone(jobs)
	maps.DeleteFunc(strays, func(_ string, s slurm.Status) bool { return s.State.Ended() })
	for _, attempts := range f.Attempts {
		for _, a := range attempts {
			delete(strays, a.Job)
		}
	}
	if len(strays) > 0 {
		_ = slurm.Cancel(ctx, f.Name, slices.Sorted(maps.Keys(strays))...) // the next round tries again
	}
}

// explainWait prints, once, a reason for pending that may need the user, such as PartitionTimeLimit.
func (f *farm) explainWait(reason string) {
	if !f.reasons[reason] && !slices.Contains([]string{"None", "Priority", "Resources"}, reason) {
		f.reasons[reason] = true
		f.shown.Note("a task is pending: " + reason)
	}
}

// submitWaiting submits the waiting shards, in arrays that the cluster allows. If it
// refuses one, as when the user has too many jobs, that waits for another job to end.
func (f *farm) submitWaiting(ctx context.Context) {
	slices.Sort(f.waiting)
	size := max(f.arrayLimit, 1)
	for f.refused = false; len(f.waiting) > 0 && ctx.Err() == nil; {
		n := 1
		for n < len(f.waiting) && f.waiting[n]-f.waiting[0] < size {
			n++
		}
		err := f.submit(context.WithoutCancel(ctx), f.waiting[:n]) // the jobs must be known before they are cancelled
		switch {
		case err == nil:
			f.waiting = f.waiting[n:]
		case len(f.queued) > 0:
			f.refused = true
			f.shown.Note(fmt.Sprintf("%v\n%d shards wait until a task ends", err, len(f.waiting)))
			return
		default:
			f.faults, f.waiting = append(f.faults, err.Error()), nil
			_ = slurm.Cancel(ctx, f.Name) // an sbatch that timed out may yet have queued its jobs
		}
	}
}

func (f *farm) submit(ctx context.Context, shards []int) error {
	f.Submissions++ // stored first, so that no two jobs ever share a folder
	if err := f.write(); err != nil {
		return err
	}
	batch := slurm.Batch{Resources: f.Resources, Name: f.Name, Script: script, Arguments: append([]string{
		f.here, f.folder(), strconv.Itoa(shards[0]), strconv.Itoa(f.Tasks), strconv.Itoa(f.Submissions),
	}, f.arguments...)}
	if f.arrayLimit > 0 {
		for _, index := range shards {
			batch.Indices = append(batch.Indices, index-shards[0])
		}
	}
	ids, err := slurm.Submit(ctx, batch)
	if err != nil {
		return err
	}
	for i, index := range shards {
		f.Attempts[index], f.queued[index] = append(f.Attempts[index], attempt{ids[i], f.Submissions}), &job{}
	}
	id, _, _ := strings.Cut(ids[0], "_")
	f.shown.Note(fmt.Sprintf("submitted %d of %d shards as job %s (%s)", len(shards), f.Tasks, id, f.Name))
	if err := f.write(); err != nil {
		f.faults = append(f.faults, err.Error())
	}
	return nil
}

// found reports whether a search has met its first failure, or a regression its limit of them.
func (f *farm) found() bool {
	failures := 0
	for _, s := range f.done {
		if f.fuzzing && s.Verdict == results.RunFailed {
			return true
		}
		failures += s.Failed
	}
	return 0 < f.maxFailures && f.maxFailures <= failures
}

// cancel ends the run's jobs, also after an interrupt.
func (f *farm) cancel(ctx context.Context) {
	if len(f.queued) == 0 {
		return
	}
	f.shown.Note(fmt.Sprintf("cancelling %d tasks", len(f.queued)))
	if err := slurm.Cancel(context.WithoutCancel(ctx), f.Name); err != nil {
		f.faults = append(f.faults, fmt.Sprintf("%v\ncancel the jobs with: scancel --name=%s", err, f.Name))
	}
}
