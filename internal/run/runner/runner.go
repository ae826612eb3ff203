// Package runner runs regressions: it finds the specs, shares them out among
// worker processes, and accounts for every one of them.
//
// A run has two stages. First each Go test runs in a worker of its own, where
// Ginkgo only lists its specs. Then those specs run in batches that share a model.
package runner

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/savedcase"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/sys/progress"
)

// Options say what to run.
type Options struct {
	Settings settings.Settings
	Filter   wire.Filter
	Packages []string  // patterns for the Go tool; none for the built-in suites
	Builtin  []string  // the command line of a worker with the built-in suites
	Program  []string  // how a replay command starts toroid
	Jobs     int       // workers at once
	Progress io.Writer // gets a bar if it is a terminal, and lines if not

	Seeds int          // if more than one, the run repeats for each, counting up from that of Settings
	Shard results.Part // of the work; the zero value is all of it

	MaxFailures int  // the run stops once so many specs have failed; 0 for no limit
	JudgePlans  bool // the verdict covers the test plans

	Remeasured []string // see [wire.Job]
	Proving    wire.Proving

	// Surveyed, if not nil, is an earlier survey of the same suites. A run takes its order from it, and
	// starts with the designs that have one of the Edited files. A survey leaves out the Go tests that it shows to be idle.
	Surveyed []wire.Use
	Edited   map[string]bool // by [vpi.File.Path]

	Overlay  map[string]string  // texts in place of RTL files; see [vpi.Design]
	Finished func(results.Spec) // if not nil, hears of each result as it comes
	Failing  func(results.Spec) // if not nil, hears at once of a Go test's failed spec, whose result waits for the test's log
	Lint     []string           // for a survey; see [wire.Job]
	Inspect  *wire.Inspect      // likewise
	Fuzz     *Fuzzing           // if not nil, the run fuzzes the one unit of Filter
	Binaries string             // if set, test binaries are kept in this folder, and one that is there already is used as it is
	survey   func(wire.Use)
	mutation *wire.Mutation
	planOnly bool // the run ends before its first spec
}

// run is the state of one regression.
type run struct {
	Options
	scratch  string // for job files and test binaries
	progress *progress.Display
	reported sync.Map // for finishOnce
	askSizes bool     // the suites must list their designs' sizes, for the order

	// life is the context that a [Stop] ends. Both are nil in a rehearsal and in a session.
	life context.Context
	stop context.CancelCauseFunc

	mu       sync.Mutex
	record   results.Run
	failures int
	units    map[string]bool // all that exist, selected or not
	rtlAsked bool
	plans    []plan
	targets  []*target
	saved    []savedcase.Case // of the user's packages
	claimed  []string         // their paths
	packages []goPackage
}

// ClaimOutput takes an output folder for one run, and removes the last run's reports from it:
// the usual ones, and any more that are named.
func ClaimOutput(dir string, more ...string) (release func(), err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("--out: %w", err)
	}
	lock := flock.New(filepath.Join(dir, ".lock"))
	if ok, err := lock.TryLock(); err != nil {
		return nil, fmt.Errorf("--out: %w", err)
	} else if !ok {
		return nil, fmt.Errorf("another run is writing to %s: wait for it, or give this one its own --out", dir)
	}
	release = func() { _ = lock.Unlock() }
	if err := results.Clear(dir, more...); err != nil {
		release()
		return nil, err
	}
	return release, nil
}

// Announce prints what a run is about to do, and its seed.
func (o Options) Announce() {
	switch header := o.Header(); {
	case o.Fuzz == nil:
		fmt.Fprintln(o.Progress, header.Scope())
	case o.Fuzz.Replay == nil:
		header.Tier = ""
		fmt.Fprintf(o.Progress, "fuzzing %s for %v, %s\n", o.Filter.Units[0], o.Fuzz.For, header.Scope())
	}
}

// Run runs a regression and returns its concluded record, in which any fault is an error.
func Run(ctx context.Context, options Options) *results.Run {
	start := time.Now()
	r := &run{Options: options, progress: progress.New(options.Progress), units: map[string]bool{}, record: options.Header()}
	r.askSizes = r.survey == nil && r.Fuzz == nil && r.Surveyed == nil
	r.life, r.stop = context.WithCancelCause(ctx)
	defer r.stop(nil)
	err := r.execute(r.life)
	r.progress.Close()
	if r.stopped() {
		r.noteStop()
	}
	switch {
	case ctx.Err() != nil && StopOf(ctx) == "":
		r.fault(results.Interrupted)
	case err != nil && (!r.stopped() || !errors.Is(err, context.Canceled)):
		r.fault(err.Error())
	case r.record.Shard != nil: // the merge asks whether the whole run did any work
		r.record.Shard.Complete, r.record.Shard.RTLUsed = len(r.record.Errors) == 0, r.rtlAsked
	case r.survey == nil:
		r.record.RequireWork(r.Filter.Focus != nil, r.rtlAsked)
	}
	r.record.Seconds = time.Since(start).Seconds()
	r.record.Conclude()
	return &r.record
}

func (r *run) execute(ctx context.Context) (err error) {
	if r.scratch, err = os.MkdirTemp("", "toroid-run-"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(r.scratch) }()
	if r.Settings.Out, err = filepath.Abs(r.Settings.Out); err != nil {
		return err
	}

	entries := []entry{{command: r.Builtin}}
	if len(r.Packages) > 0 {
		if entries, err = r.buildPackages(ctx); err != nil {
			return err
		}
	}
	if r.record.Shard != nil {
		return r.runShard(ctx, entries)
	}
	return r.runWhole(ctx, entries)
}

// runWhole runs all that the entries hold.
func (r *run) runWhole(ctx context.Context, entries []entry) error {
	if r.survey != nil && r.Surveyed != nil { // that survey has checked the selection
		r.exploreAll(ctx, slices.DeleteFunc(entries, r.isIdle))
		return nil
	}
	var seeded []entry
	for seed := range max(r.Seeds, 1) {
		for _, e := range entries {
			e.seed = seed
			seeded = append(seeded, e)
		}
	}
	if !r.exploreAll(ctx, seeded) || !r.checkSelection() || r.survey != nil {
		return nil
	}
	if r.Fuzz != nil {
		return r.fuzz(ctx)
	}
	r.runPlans(ctx)
	return nil
}

// checkSelection reports whether the saved cases and the chosen units all exist, once every entry has been explored.
func (r *run) checkSelection() bool {
	r.checkClaims()
	for _, unit := range r.Filter.Units {
		if unit != "" && !r.units[unit] && len(r.record.Errors) == 0 { // ordinary specs have no unit
			r.fault(UnknownUnit(unit, slices.Sorted(maps.Keys(r.units))).Error())
		}
	}
	return len(r.record.Errors) == 0
}

// fault records something that is wrong with the run as a whole.
func (r *run) fault(message string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !slices.Contains(r.record.Errors, message) {
		r.record.Errors = append(r.record.Errors, message)
	}
}

// complete adds to a result what its worker does not know. For a spec of an ordered container, ordered is how its fellows' names start.
func (r *run) complete(e entry, s results.Spec, ordered string) results.Spec {
	s.Package, s.Seed = e.pkg, r.ownSeed(e)
	if s.State != results.Skipped && s.Replay == "" {
		s.Replay = r.replay(r.settingsOf(e), s, ordered)
	}
	s.Waves = nearby(s.Waves)
	return s
}

// forewarn tells of a failure whose result is yet to come.
func (r *run) forewarn(e entry, s results.Spec) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.Failing != nil {
		r.Failing(r.complete(e, s, ""))
	}
}

// finish records a spec's result, unless the run has stopped.
func (r *run) finish(e entry, s results.Spec, ordered string) {
	if r.admit(e, s) {
		r.store(e, s, ordered)
	}
}

// store records a result that has been admitted.
func (r *run) store(e entry, s results.Spec, ordered string) {
	s = r.complete(e, s, ordered)
	r.mu.Lock()
	defer r.mu.Unlock()
	r.record.Specs = append(r.record.Specs, s)
	r.showFinished(s)
	if r.Finished != nil {
		r.Finished(s)
	}
}

func (r *run) showFinished(s results.Spec) {
	word := "ok"
	switch {
	case s.State == results.Skipped:
		word = "skip"
	case s.State == results.Failed && s.Cause == results.Check:
		word = "FAIL"
	case s.State == results.Failed:
		word = "ERROR"
	}
	r.progress.Finished(s.Title(), fmt.Sprintf("%-5s %s (%.1f s)", word, s.Title(), s.Seconds), s.State == results.Failed)
}

// nearby shortens a path that lies below the current folder.
func nearby(path string) string {
	if here, err := os.Getwd(); err == nil {
		return strings.TrimPrefix(path, here+string(filepath.Separator))
	}
	return path
}

// UnknownUnit returns the error for a name that is not among units.
func UnknownUnit(name string, units []string) error {
	return fmt.Errorf("unknown unit %q; the units are: %s", name, strings.Join(units, ", "))
}
