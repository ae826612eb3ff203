// Package mutation measures suites by the planted faults that they catch.
//
// A module's file belongs to the smallest units that contain it. Each of its mutants
// meets the specs of every unit that contains it, the cheapest and likeliest to
// fail first, until one fails. Mutants exist only in the workers' memory and in
// build caches of their own.
package mutation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/internal/sys/progress"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
)

// DefaultProveFor is the usual [Options.ProveFor].
const DefaultProveFor = time.Minute

// Options say which mutants to run, and on what.
type Options struct {
	Runner     runner.Options // selects the specs
	BuiltinRTL fs.FS          // what the program's own suites simulate by default, with its list of equivalent mutants

	Units     []string                         // whose files to mutate; none for all
	Lines     func(path string, line int) bool // nil for all; the path is a vpi.File's
	Only      []string                         // IDs; none for all
	Listed    bool                             // only those in the list of equivalent mutants
	Operators []string                         // none for all
	Sample    int                              // how many of those to draw by the seed; 0 for all

	Budget      time.Duration  // after which no more specs start on a mutant; 0 for no limit
	ProveFor    time.Duration  // for comparing a survivor, and as long again for its unit's proofs; 0 to ask no prover
	Equivalents string         // the list's path; "" for the usual one
	AllowNone   bool           // having no mutant to score is a pass
	List        bool           // run nothing, and leave the mutants undecided
	Passed      []results.Spec // known to pass unmutated, so they run again only when a mutant needs them
	Resume      *Record        // if not nil, its kills stand for mutants whose files have not changed
	Checkpoint  func(*Record)  // if not nil, gets the record so far after each mutant
}

// campaign is the state of one run.
type campaign struct {
	Options
	session *runner.Session
	steps   []*step
	adviser adviser
	start   time.Time

	mu     sync.Mutex
	record Record
}

// Run runs mutants and returns their concluded record, in which any fault is an error.
func Run(ctx context.Context, options Options) *Record {
	c := &campaign{Options: options, start: time.Now(), adviser: adviser{builds: map[string]float64{}}}
	s := &c.Runner.Settings
	s.Waves = ""
	c.Runner.Progress = cmp.Or[io.Writer](c.Runner.Progress, io.Discard)
	c.record = Record{Seed: s.Seed, Tier: s.Tier.String(), Mutants: []Result{}}
	if c.Resume != nil { // a run that is refused must not lose them
		c.record.Mutants = slices.DeleteFunc(append(c.record.Mutants, c.Resume.Mutants...), func(r Result) bool { return r.Outcome != Killed })
	}
	switch err := c.execute(ctx); {
	case ctx.Err() != nil:
		c.record.Errors = append(c.record.Errors, "interrupted")
	case err != nil && !errors.Is(err, errBaseline):
		c.record.Errors = append(c.record.Errors, err.Error())
	}
	c.conclude()
	return &c.record
}

func (c *campaign) conclude() {
	c.record.Seconds = time.Since(c.start).Seconds()
	c.record.conclude()
}

func (c *campaign) update(change func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	change()
}

func (c *campaign) execute(ctx context.Context) error {
	equivalents, err := loadList(&c.Options)
	if err != nil {
		return err
	}
	if c.session, err = runner.Open(ctx, c.Runner); err != nil {
		return err
	}
	defer c.session.Close()
	for _, s := range c.session.Steps {
		c.steps = append(c.steps, newStep(s))
	}
	mutants, err := c.plan(equivalents)
	if err != nil || len(mutants) == 0 || c.List {
		return err
	}
	if err := c.verifyOwners(ctx, mutants); err != nil {
		return err
	}

	p := progress.Stage(c.Runner.Progress, fmt.Sprintf("trying %d of %d mutants", len(mutants), c.record.Candidates), len(mutants))
	defer p.Close()
	trials, working := errgroup.WithContext(ctx)
	trials.SetLimit(max(c.Runner.Jobs, 1))
	for i, m := range mutants {
		trials.Go(func() error {
			result, err := m.Result, working.Err()
			if err == nil && !result.Resumed {
				result, err = c.try(working, m)
			}
			if err == nil {
				c.update(func() { c.settle(i, result, m.listed, equivalents, p) })
			}
			return err
		})
	}
	err = trials.Wait()
	if c.conclude(); err == nil && c.record.Unbuilt == len(mutants) && !c.AllowNone {
		return errors.New("no mutant builds, so there is no score")
	}
	return err
}

// plan chooses the mutants, and enters them in the record.
func (c *campaign) plan(equivalents *list) (mutants []*mutant, err error) {
	sources, units := findSources(c.session.Uses)
	if len(sources) == 0 {
		return nil, errors.New("no spec simulates anything: check the packages")
	}
	if c.record.Stale, err = equivalents.attach(sources); err != nil {
		return nil, err
	}
	if mutants, c.record.Candidates, err = choose(sources, units, &c.Options); err != nil {
		return nil, err
	}
	if len(mutants) == 0 && c.Listed {
		return nil, errors.New("--listed: the list of equivalent mutants has none of these")
	}
	if len(mutants) == 0 && len(c.Operators) > 0 {
		return nil, fmt.Errorf("--operator: the units' own files have no mutant of %q", c.Operators)
	}
	if len(mutants) == 0 && !c.AllowNone {
		return nil, errors.New("there is no mutant: the units' own files hold no logic to change")
	}
	planned := []Result{}
	for _, m := range mutants {
		if len(c.stepsWith(m.File)) == 0 && !c.List {
			return nil, fmt.Errorf("no selected spec simulates %s: check --tier, --sim and --focus", m.File)
		}
		m.Replay = c.replay(m)
		if kill, ok := c.earlierKill(m); ok {
			m.Result = kill
		}
		planned = append(planned, m.Result)
	}
	c.record.Mutants = planned
	return mutants, nil
}

func (c *campaign) stepsWith(file string) []*step {
	return slices.DeleteFunc(slices.Clone(c.steps), func(s *step) bool { return !s.files[file] })
}

// verifyOwners runs the mutants' own units on the unmutated design. A larger
// unit's spec does so when a survivor first needs it.
func (c *campaign) verifyOwners(ctx context.Context, mutants []*mutant) error {
	var builds [][]*step
	for _, s := range c.steps {
		if i := slices.IndexFunc(c.Passed, func(p results.Spec) bool { return p.Title() == s.Specs[0].Title() }); i >= 0 {
			s.seconds = min(s.seconds, c.Passed[i].Seconds) // which may include a build
			continue
		}
		if !slices.ContainsFunc(mutants, func(m *mutant) bool { return m.Unit == s.unit }) {
			continue
		}
		if i := slices.IndexFunc(builds, func(b []*step) bool { return b[0].Build == s.Build }); i >= 0 {
			builds[i] = append(builds[i], s)
		} else {
			builds = append(builds, []*step{s})
		}
	}
	p := progress.Stage(c.Runner.Progress, "checking the unmutated design", len(builds))
	defer p.Close()
	workers, working := errgroup.WithContext(ctx)
	workers.SetLimit(max(c.Runner.Jobs, 1))
	for _, steps := range builds {
		workers.Go(func() error {
			err := c.verify(working, steps)
			if err == nil {
				p.Finished("", fmt.Sprintf("ok %s (%s)", steps[0].unit, steps[0].Specs[0].Sim), false)
			}
			return err
		})
	}
	return workers.Wait()
}

// earlierKill returns the kill that the resumed run has for m, if its file is unchanged and its killer still selected.
func (c *campaign) earlierKill(m *mutant) (Result, bool) {
	if c.Resume == nil {
		return Result{}, false
	}
	i := slices.IndexFunc(c.Resume.Mutants, func(r Result) bool { return r.ID == m.ID && r.Sources == m.Sources && r.Outcome == Killed })
	if i < 0 {
		return Result{}, false
	}
	r := c.Resume.Mutants[i]
	r.File, r.Unit, r.Replay, r.Resumed = m.File, m.Unit, m.Replay, true
	return r, slices.ContainsFunc(c.stepsWith(m.File), func(s *step) bool {
		return slices.ContainsFunc(s.Specs, func(spec results.Spec) bool { return spec.Title() == r.KilledBy })
	})
}

// settle records the result of mutant i. It needs the lock held.
func (c *campaign) settle(i int, r Result, listed *entry, equivalents *list, p *progress.Display) {
	switch proved := r.Prover != nil && r.Prover.Answer == Proved && !r.Prover.OnlyAtTheseParameters; {
	case listed == nil && proved:
		r.Outcome = Equivalent
	case listed == nil:
	case r.Outcome == Survived:
		r.Outcome, r.Reason = Equivalent, listed.Reason
	case r.Outcome == Killed:
		c.record.Stale = append(c.record.Stale, fmt.Sprintf("%s: it is killed by %s", equivalents.describe(listed), r.KilledBy))
	case r.Outcome == Unbuilt:
		c.record.Stale = append(c.record.Stale, equivalents.describe(listed)+": it does not build")
	}
	c.record.Mutants[i] = r
	p.Finished("", fmt.Sprintf("%-10s %s %s:%d %s (%.1f s)", r.Label(), r.ID, r.File, r.Line, r.Operator, r.Seconds),
		r.Outcome == Survived || r.Outcome == Undecided)
	if c.Checkpoint != nil && !r.Resumed {
		c.conclude()
		c.Checkpoint(&c.record)
	}
}

// replay returns the command that runs one mutant again.
func (c *campaign) replay(m *mutant) string {
	words := slices.Concat(c.Runner.Program, []string{"mutate", m.Unit}, c.Runner.Packages, []string{"--only", m.ID})
	for _, name := range []string{"tier", "sim", "seed", "rtl"} {
		if value := c.Runner.Settings.Value(name); value != "" {
			words = append(words, "--"+name, value)
		}
	}
	if focus := c.Runner.Filter.Focus; focus != nil {
		words = append(words, "--focus", focus.String())
	}
	if c.Equivalents != "" {
		words = append(words, "--equivalents", c.Equivalents)
	}
	return shell.Join(words...)
}
