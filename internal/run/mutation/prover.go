package mutation

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/run/runner"
)

// equalNetlists is the engine of a change that elaboration has folded away.
const equalNetlists = "equal netlists"

// ask asks the prover about a survivor. What it cannot decide stays open, so only the end of ctx is an error.
func (t *trial) ask(ctx context.Context, m *mutant) error {
	start := time.Now()
	defer func() { t.Seconds += time.Since(start).Seconds() }()
	t.Prover = t.compare(ctx, m, start.Add(t.ProveFor))
	if t.Prover.Answer != Proved {
		limited, cancel := context.WithTimeout(ctx, t.ProveFor)
		defer cancel()
		t.refute(limited, m)
	}
	return ctx.Err()
}

// designsWith returns a step for each design that has the mutant's file, the smallest first, in groups that can share a worker.
func (t *trial) designsWith(m *mutant) (groups [][]*runner.Step) {
	steps, seen := t.stepsWith(m.File), map[string]bool{}
	slices.SortStableFunc(steps, func(a, b *step) int { return len(a.files) - len(b.files) })
	for _, s := range steps {
		key := ""
		for _, use := range s.Uses {
			key += fmt.Sprint(use.Spec.Package, use.Top, use.Parameters, use.Sources)
		}
		if seen[key] || s.Uses[0].Proof {
			continue
		}
		seen[key] = true
		// A worker keeps the order of declaration, so the mutant's own unit has one to itself: a difference ends the work.
		if last := len(groups) - 1; last >= 0 && groups[last][0].SharesSuite(s.Step) && (groups[last][0].Specs[0].Unit == m.Unit) == (s.unit == m.Unit) {
			groups[last] = append(groups[last], s.Step)
		} else {
			groups = append(groups, []*runner.Step{s.Step})
		}
	}
	return groups
}

// compare compares each design that a selected spec simulates with its mutant.
func (t *trial) compare(ctx context.Context, m *mutant, deadline time.Time) *Finding {
	change := &wire.Change{File: m.File, Before: m.source.text, After: t.overlay[m.File], Deadline: deadline}
	var (
		all     results.Comparison
		designs int
	)
	for _, steps := range t.designsWith(m) {
		specs, err := t.session.Run(ctx, steps, nil, wire.Mutation{Compare: change})
		if err == nil && len(specs) < len(steps) && !slices.ContainsFunc(specs, func(s results.Spec) bool { return s.State == results.Failed }) {
			err = errors.New("a spec gave no result")
		}
		if err != nil {
			return &Finding{Answer: Open, Note: firstLines(err.Error(), 4)}
		}
		for _, s := range specs {
			switch c := s.Comparison; {
			case c != nil && c.Input != nil:
				return &Finding{Answer: Differs, Note: s.Message, Input: c.Input}
			case s.State == results.Failed:
				return &Finding{Answer: Open, Note: firstLines(s.Message, 4)}
			case c != nil:
				designs++
				all.Built, all.Parameterized = all.Built || c.Built, all.Parameterized || c.Parameterized
				if all.Engines = append(all.Engines, c.Engines...); c.Reset != "" {
					all.Reset = c.Reset
				}
			case s.Sim != "":
				return &Finding{Answer: Open, Note: s.Title() + " was not compared: it was skipped, or built with another release"}
			}
		}
	}
	if !all.Built {
		return &Finding{Answer: Open, Note: "the netlists are equal, but no selected spec is known to build the changed code"}
	}
	engines := slices.Compact(slices.Sorted(slices.Values(all.Engines)))
	f := &Finding{Answer: Proved, Note: fmt.Sprintf("in the one design of the selected specs, by %s", strings.Join(engines, ", "))}
	if designs > 1 {
		f.Note = fmt.Sprintf("in all %d designs of the selected specs, by %s", designs, strings.Join(engines, ", "))
	}
	if all.Reset != "" {
		f.Note += ", after a first reset at " + all.Reset
	}
	f.OnlyAtTheseParameters = all.Parameterized && slices.Equal(engines, []string{equalNetlists})
	return f
}

// refute runs the proofs of the mutant's unit on it. One that is refuted kills it, if it holds without the mutant.
func (t *trial) refute(ctx context.Context, m *mutant) {
	for _, step := range t.session.Proofs {
		if s := newStep(step); !s.files[m.File] || !slices.Contains(m.source.units, s.unit) {
			continue
		}
		specs, err := t.session.Run(ctx, []*runner.Step{step}, t.overlay, wire.Mutation{})
		if err != nil || len(specs) != 1 || specs[0].Proof == nil || specs[0].Proof.Finding != results.Refuted {
			continue
		}
		if plain, err := t.session.Run(ctx, []*runner.Step{step}, nil, wire.Mutation{}); err == nil && len(plain) == 1 && plain[0].State == results.Passed {
			t.Outcome, t.KilledBy, t.Reason, t.Prover = Killed, specs[0].Title(), specs[0].Message, nil
			return
		}
	}
}
