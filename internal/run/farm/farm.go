// Package farm runs the shards of a regression, or of a fuzzing run, as jobs of a Slurm cluster, and merges their results.
package farm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/internal/run/shard"
	"github.com/toroid-hdl/toroid/internal/run/slurm"
	"github.com/toroid-hdl/toroid/internal/sys/progress"
)

// Options say how to use the cluster.
type Options struct {
	slurm.Resources
	Tasks   int
	Retries int // of each shard whose job is lost
}

// farm is the state of one run. Each shard is waiting, queued, done or given up.
type farm struct {
	Options
	*ledger
	here        string
	arguments   []string // of a task
	arrayLimit  int
	fuzzing     bool
	maxFailures int // 0 for no limit
	shown       *progress.Display

	waiting []int
	refused bool // the cluster turned down the last submission
	queued  map[int]*job
	done    map[int]shard.Stored
	faults  []string // of the shards that were given up, and of the run
	losses  map[int]int
	reasons map[string]bool // for pending, that the user has been told
}

// Run returns the concluded record of the run that options describe, or an error if it could not start.
// It resumes an unfinished run of the same kind in the output folder, and then gives options that run's seed.
// A run stays unfinished until last has been written, which belongs after its other reports.
func Run(ctx context.Context, options *runner.Options, cluster Options) (_ *results.Run, last results.Report, err error) {
	start := time.Now()
	f := &farm{
		Options: cluster, fuzzing: options.Fuzz != nil, maxFailures: options.MaxFailures,
		queued: map[int]*job{}, done: map[int]shard.Stored{}, losses: map[int]int{}, reasons: map[string]bool{},
	}
	if f.here, err = os.Getwd(); err != nil {
		return nil, last, err
	}
	if f.arrayLimit, err = slurm.Inspect(ctx); err != nil {
		return nil, last, err
	}
	if f.ledger, err = open(ctx, options, cluster.Tasks); err != nil {
		return nil, last, err
	}
	if err := f.install(); err != nil {
		return nil, last, fmt.Errorf("--out: %w", err)
	}
	options.Announce()
	f.arguments, f.shown = taskArguments(*options), progress.New(options.Progress)
	f.shown.Expect(f.Tasks)
	f.follow(ctx)
	f.shown.Close()

	run := f.merge(*options)
	run.Seconds = time.Since(start).Seconds()
	last.Write = func() error {
		if run.Verdict != results.RunBroken {
			return f.finish()
		}
		fmt.Fprintln(options.Progress, "\nthe same command resumes this run, and keeps its finished shards")
		return nil
	}
	return run, last, nil
}

// open checks what options ask for, and returns the ledger of the run to resume, or of a new one.
func open(ctx context.Context, options *runner.Options, tasks int) (*ledger, error) {
	home, err := filepath.Abs(filepath.Join(options.Settings.Out, homeFolder))
	if err != nil {
		return nil, err
	}
	old, err := readLedger(home)
	if err != nil {
		return nil, err
	}
	unfinished := old != nil && !old.Finished
	if unfinished && !options.Settings.SeedGiven {
		options.Settings.Seed = old.Run.Seed
	}
	first := *options
	first.Shard = results.Part{Index: 1, Count: tasks}
	run, err := runner.Identify(ctx, first)
	if err != nil && unfinished && ctx.Err() != nil {
		return nil, errors.Join(err, slurm.Cancel(context.WithoutCancel(ctx), old.Name))
	} else if err != nil {
		return nil, err
	}
	if unfinished {
		how := run.Differs(old.Run)
		if how == "" {
			fmt.Fprintln(options.Progress, "resuming", old.Name)
			return old, nil
		}
		fmt.Fprintf(options.Progress, "not resuming %s, as this run has %s\n", old.Name, how)
		if err := slurm.Cancel(ctx, old.Name); err != nil {
			return nil, err
		}
	}
	if old != nil {
		old.discard()
	}
	return newLedger(home, run), nil
}
