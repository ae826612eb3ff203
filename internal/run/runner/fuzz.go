package runner

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/savedcase"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/sys/printable"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
)

// Fuzzing makes a run search for failures of the selected properties, and stop at the first.
type Fuzzing struct {
	For    time.Duration   // that each job searches, not counting builds
	Replay *savedcase.Case // if not nil, this case runs and nothing is searched
}

// streamsPerShard is more than the workers that one shard can put on a property.
const streamsPerShard = 1 << 16

// target is a property to fuzz.
type target struct {
	entry
	spec results.Spec

	mu    sync.Mutex
	parts []results.Spec // one from each worker
}

// shift is one worker's time on a target.
type shift struct {
	*target
	stream int
}

// adoptTargets takes the properties that an entry runs. Every worker of a package
// offers the Ginkgo ones that are declared outside a container, and the pending ones.
func (r *run) adoptTargets(e entry, offered []results.Spec) {
	r.mu.Lock()
	defer r.mu.Unlock()
	suite, _ := r.planOf(e)
	for _, s := range offered {
		test, _, _ := strings.Cut(s.Name, "/")
		if test == e.test || slices.ContainsFunc(suite.Specs, func(p wire.Planned) bool { return p.Title() == s.Title() }) {
			r.targets = append(r.targets, &target{entry: e, spec: s})
		}
	}
}

func (r *run) planOf(e entry) (plan, bool) {
	if i := slices.IndexFunc(r.plans, func(p plan) bool { return p.pkg == e.pkg && p.test == e.test }); i >= 0 {
		return r.plans[i], true
	}
	return plan{}, false
}

// fuzz shares the time out evenly. With more jobs than targets, several workers search each one.
func (r *run) fuzz(ctx context.Context) error {
	slices.SortStableFunc(r.targets, func(a, b *target) int { return cmp.Or(cmp.Compare(a.pkg, b.pkg), cmp.Compare(a.test, b.test)) })
	job, count := wire.Fuzz{}, len(r.targets)
	switch replay := r.Fuzz.Replay; {
	case count == 0 && replay != nil:
		return fmt.Errorf("%w\n  (looked in the unit %s; a case of your own suite needs its package)", replay.Unclaimed(), r.Filter.Units[0])
	case count == 0:
		return fmt.Errorf("unit %s has nothing to fuzz: it needs a spec.Property or tbtest.Property that --tier, --sim and --focus select", r.Filter.Units[0])
	case r.planOnly:
		return nil
	case replay != nil:
		job.Replay = replay.Path
	default:
		rounds := (count + r.Jobs - 1) / r.Jobs
		job.For, count = r.Fuzz.For/time.Duration(rounds), rounds*r.Jobs
	}
	r.progress.Expect(len(r.targets))
	searching, stop := context.WithCancel(ctx)
	defer stop()
	var workers errgroup.Group
	workers.SetLimit(r.Jobs)
	for i := range count {
		s := shift{r.targets[i%len(r.targets)], max(r.Shard.Index-1, 0)*streamsPerShard + i/len(r.targets)}
		workers.Go(func() error {
			if part, ok := r.search(searching, s, job); ok {
				s.mu.Lock()
				defer s.mu.Unlock()
				if s.parts = append(s.parts, part); part.State == results.Failed {
					stop()
				}
			}
			return nil
		})
	}
	_ = workers.Wait() // a failure is a result
	for _, t := range r.targets {
		r.finish(t.entry, t.result(), "")
	}
	return nil
}

// search runs one worker. It gives no result if the run ended first.
func (r *run) search(ctx context.Context, s shift, fuzz wire.Fuzz) (results.Spec, bool) {
	fuzz.Title, fuzz.Stream = s.spec.Title(), s.stream
	job := wire.Job{Fuzz: &fuzz}
	if p, ok := r.planOf(s.entry); ok {
		job.Suite, job.Titles = p.Suite, []string{fuzz.Title}
	}
	var (
		result *results.Spec
		last   wire.Progress
		line   = r.searchLine(fuzz.Title, fuzz.For)
	)
	x := r.work(ctx, s.entry, job, func(event wire.Event) {
		if event.Progress != nil {
			last = *event.Progress
			line(last)
		}
		if event.Finished != nil && (result == nil || result.State != results.Failed) {
			result = event.Finished
		}
	})
	switch {
	case ctx.Err() != nil && (result == nil || result.Cause == results.Lost):
		return results.Spec{}, false
	case result == nil || x.err != nil && result.State != results.Failed && ctx.Err() == nil:
		result = new(lost(ctx, s.spec, x))
	case result.State == results.Failed:
		result.Log = cmp.Or(result.Log, subtestLog(x.output, result.Name+"/"+result.Sim))
	}
	if result.State != results.Skipped {
		result.Replay = r.fuzzReplay(s.target, cmp.Or(fuzz.Replay, last.Saved))
	}
	if last.Saved != "" {
		home := filepath.Join(cmp.Or(nearby(s.dir), filepath.Join("regress", s.spec.Unit)), savedcase.Dir)
		result.Message += fmt.Sprintf("\n  saved:  %s\n  keep:   copy it into %s/", nearby(last.Saved), home)
	}
	return *result, true
}

// result joins what a target's workers found.
func (t *target) result() results.Spec {
	if len(t.parts) == 0 {
		s := t.spec
		s.State, s.Message = results.Skipped, "the run ended first"
		return s
	}
	return results.Join(t.parts)
}

// fuzzReplay returns the command that runs a saved case or, without one, the search again.
func (r *run) fuzzReplay(t *target, saved string) string {
	words := slices.Concat(r.Program, []string{"fuzz", t.spec.Unit}, strings.Fields(t.pkg), []string{"--sim", t.spec.Sim})
	if r.Settings.RTL != "" {
		words = append(words, "--rtl", r.Settings.RTL)
	}
	if saved != "" {
		return shell.Join(append(words, "--waves", r.Settings.Waves, "--replay", saved)...)
	}
	if r.Shard.Count > 0 {
		words = append(words, "--shard", r.Shard.String())
	}
	return shell.Join(append(words, "--tier", t.spec.Tier, "--seed", r.Settings.Value("seed"), "--jobs", fmt.Sprint(r.Jobs),
		"--for", r.Fuzz.For.String(), "--focus", "^"+shell.Literal(t.spec.Name)+"$")...)
}

// searchLine returns a function that shows a worker's progress: at each new stage, and now and then.
func (r *run) searchLine(title string, total time.Duration) func(wire.Progress) {
	const interval = 5 // seconds
	var shown wire.Progress
	return func(now wire.Progress) {
		if now.Doing == "" || now.Doing == shown.Doing && now.Seconds < shown.Seconds+interval {
			return
		}
		text := printable.Line(title) + ": " + now.Doing
		if shown = now; now.Trials > 0 {
			text += fmt.Sprintf(" (%.0f of %.0f s, %d trials, %d points covered, %d inputs kept)", now.Seconds, total.Seconds(), now.Trials, now.Points, now.Kept)
		}
		r.progress.Note(text)
	}
}
