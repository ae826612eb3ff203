package runner

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/sys/progress"
	"github.com/toroid-hdl/toroid/vpi"
)

// A Session holds suites that are compiled and listed once, to run a few specs at a time.
type Session struct {
	// Uses is what every spec of every tier simulates, selected or not.
	Uses []wire.Use
	// Steps are the selected specs that simulate, and Proofs those that prove.
	Steps, Proofs []*Step

	options Options
	scratch string
}

// A Step is the least that can run alone: a spec on one simulator, or an ordered container.
type Step struct {
	Specs []results.Spec
	Uses  []wire.Use
	// Build is equal for steps that share a model, and can share a worker.
	Build string

	batch // without specs for a tbtest test
}

// Open starts a session, which the caller must close. It simulates nothing.
func Open(ctx context.Context, options Options) (_ *Session, err error) {
	s := &Session{options: options}
	s.options.Settings.Proofs = settings.AllProofs
	if s.scratch, err = os.MkdirTemp("", "toroid-run-"); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			s.Close()
		}
	}()
	entries := []entry{{command: options.Builtin}}
	if len(options.Packages) > 0 {
		if _, err := s.with(func(r *run) (err error) { entries, err = r.buildPackages(ctx); return err }); err != nil {
			return nil, err
		}
	}
	for _, e := range entries {
		if err := s.list(ctx, e); err != nil {
			return nil, err
		}
	}
	s.Proofs = slices.DeleteFunc(slices.Clone(s.Steps), func(step *Step) bool { return !isProof(step.Specs[0]) })
	s.Steps = slices.DeleteFunc(s.Steps, func(step *Step) bool { return isProof(step.Specs[0]) })
	return s, ctx.Err()
}

func isProof(s results.Spec) bool { return s.Sim == results.Prover }

// SharesSuite reports whether two steps are of one Ginkgo suite, so that one worker can run both.
func (s *Step) SharesSuite(other *Step) bool {
	return s.specs != nil && other.specs != nil && s.pkg == other.pkg && s.test == other.test && s.suite == other.suite
}

// Close removes the session's files.
func (s *Session) Close() { _ = os.RemoveAll(s.scratch) }

// with calls work on a new, silent run, and returns that with its faults.
func (s *Session) with(work func(*run) error) (*run, error) {
	return silently(s.options, s.scratch, work)
}

func silently(options Options, scratch string, work func(*run) error) (*run, error) {
	r := &run{Options: options, scratch: scratch, progress: progress.New(io.Discard), units: map[string]bool{}}
	defer r.progress.Close()
	if err := work(r); err != nil {
		return r, err
	}
	if len(r.record.Errors) > 0 {
		return r, errors.New(strings.Join(r.record.Errors, "\n"))
	}
	return r, nil
}

// list adds an entry's uses and steps.
func (s *Session) list(ctx context.Context, e entry) error {
	var uses []wire.Use
	r, err := s.with(func(r *run) error {
		r.Settings.Tier, r.Filter, r.survey = settings.Nightly, wire.Filter{}, func(u wire.Use) { uses = append(uses, u) }
		r.explore(ctx, e)
		for _, spec := range r.record.Specs {
			if spec.State == results.Failed { // a Go test that may have ended before it named its designs
				r.fault(spec.Title() + ": " + spec.Message)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	s.Uses = append(s.Uses, uses...)
	if len(r.plans) == 0 {
		s.addTests(e, uses)
		return nil
	}
	if r, err = s.with(func(r *run) error { r.explore(ctx, e); return nil }); err != nil {
		return err
	}
	for _, p := range r.plans {
		s.addPlan(p, uses)
	}
	return nil
}

// addTests adds the selected simulations of a tbtest test.
func (s *Session) addTests(e entry, uses []wire.Use) {
	o := s.options
	for _, u := range uses {
		tier, _ := settings.ParseTier(u.Spec.Tier) // the worker wrote it
		for _, sim := range u.Simulators {
			if tier <= o.Settings.Tier && (cmp.Or(o.Settings.Simulator, sim) == sim || sim == results.Prover) && o.Filter.Keeps(u.Spec.Name, u.Spec.Unit) {
				spec := u.Spec
				spec.Sim = string(sim)
				s.Steps = append(s.Steps, &Step{[]results.Spec{spec}, []wire.Use{u}, spec.Sim + u.Top + u.Parameters, batch{entry: e}})
			}
		}
	}
}

// addPlan adds the specs of a Ginkgo suite.
func (s *Session) addPlan(p plan, uses []wire.Use) {
	var steps []*Step
	ordered := map[string]*Step{}
	for _, spec := range p.Specs {
		if isProof(spec.Spec) { // it needs nothing of the specs before it
			spec.Ordered = ""
		}
		step := ordered[spec.Ordered]
		if step == nil {
			step = &Step{Build: p.pkg + p.test + cmp.Or(spec.Ordered, spec.Build), batch: batch{entry: p.entry, suite: p.Suite}}
			steps = append(steps, step)
		}
		if spec.Ordered != "" {
			ordered[spec.Ordered] = step
		}
		step.Specs, step.specs = append(step.Specs, spec.Spec), append(step.specs, spec)
		if i := slices.IndexFunc(uses, func(u wire.Use) bool { return u.Spec.Name == spec.Name }); i >= 0 {
			step.Uses = append(step.Uses, uses[i])
		}
	}
	s.Steps = append(s.Steps, slices.DeleteFunc(steps, func(step *Step) bool { return len(step.Uses) == 0 })...)
}

// Run runs steps of one suite in order of declaration, with files overlaid, as a part of a mutation
// run. It stops at the first failure, which is then its last result. It is safe for concurrent use.
func (s *Session) Run(ctx context.Context, steps []*Step, overlay map[string]string, mutation wire.Mutation) ([]results.Spec, error) {
	working, stop := context.WithCancel(ctx)
	defer stop()
	var specs []results.Spec
	failed := false
	r, err := s.with(func(r *run) error {
		r.Overlay, r.mutation = overlay, &mutation
		r.Finished = func(spec results.Spec) {
			if !failed {
				specs, failed = append(specs, spec), spec.State == results.Failed
			}
			if failed {
				stop()
			}
		}
		var together batch
		for _, step := range steps {
			e := step.entry
			if spec := step.Specs[0]; step.specs == nil {
				if r.Settings.Simulator, r.Settings.Proofs = vpi.Simulator(spec.Sim), settings.NoProofs; isProof(spec) {
					r.Settings.Simulator, r.Settings.Proofs = "", settings.OnlyProofs
				}
				r.Filter = wire.Filter{Focus: regexp.MustCompile("^" + regexp.QuoteMeta(spec.Name) + "$")}
				r.explore(working, e)
			}
			together = batch{entry: e, suite: step.suite, specs: append(together.specs, step.specs...)}
		}
		r.runBatch(working, together)
		return nil
	})
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case failed:
		return specs, nil
	case err == nil && r.Settings.RTL != "" && !r.rtlAsked:
		return nil, errors.New("--rtl had no effect: give the designs a Dir from spec.RTL or tbtest.RTL")
	}
	return specs, err
}
