package mutation

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/internal/sim/cache"
)

// A worker that outlasts both of these is stopped, and decides nothing: its compiler or its test is stuck.
const (
	stuckAfter  = 5 * time.Minute
	stuckFactor = 20 // times its estimate
)

var errBaseline = errors.New("the unmutated design fails")

// simulatorGaveUp matches a fatal error of the simulator's own, which no check can claim.
var simulatorGaveUp = regexp.MustCompile(`\A[^\n]*\): the simulator stopped`)

func failedCheck(s results.Spec) bool {
	return s.Cause == results.Check && !simulatorGaveUp.MatchString(s.Message)
}

// work runs steps in one worker. It is an error if one of them neither gives a result nor follows a failure.
func (c *campaign) work(ctx context.Context, steps []*step, overlay map[string]string, part wire.Mutation) (map[*step][]results.Spec, *results.Spec, error) {
	var plain []*runner.Step
	for _, s := range steps {
		plain = append(plain, s.Step)
	}
	specs, err := c.session.Run(ctx, plain, overlay, part)
	if err != nil {
		return nil, nil, err
	}
	var failure *results.Spec
	if last := len(specs) - 1; last >= 0 && specs[last].State == results.Failed {
		failure = &specs[last]
	}
	got := map[*step][]results.Spec{}
	for _, s := range steps {
		for _, want := range s.Specs {
			if i := slices.IndexFunc(specs, func(r results.Spec) bool { return r.Title() == want.Title() }); i >= 0 {
				got[s] = append(got[s], specs[i])
			} else if failure == nil {
				return nil, nil, fmt.Errorf("%s gave no result", want.Title())
			}
		}
	}
	return got, failure, nil
}

// verify runs steps of one build on the unmutated design, unless they have run.
func (c *campaign) verify(ctx context.Context, steps []*step) error {
	var fresh []*step
	for _, s := range steps { // always in the session's order
		s.baseline.Lock()
		defer s.baseline.Unlock()
		if !s.verified {
			fresh = append(fresh, s)
		}
	}
	if len(fresh) == 0 {
		return nil
	}
	got, failure, err := c.work(ctx, fresh, nil, wire.Mutation{})
	if err != nil {
		return err
	}
	if failure != nil {
		c.update(func() { c.record.Baseline = append(c.record.Baseline, *failure) })
		return errBaseline
	}
	c.adviser.mu.Lock()
	defer c.adviser.mu.Unlock()
	for s, specs := range got {
		s.verified, s.seconds = true, 0
		for _, spec := range specs {
			s.seconds += spec.Seconds
			s.longest = max(s.longest, int64(spec.Metrics[wire.LongestMetric]))
		}
	}
	return nil
}

// trial is the run of one mutant.
type trial struct {
	*campaign
	Result
	overlay map[string]string
	cache   string
	passed  []*step
}

// try runs specs on a mutant until one fails. An error ends the whole run.
func (c *campaign) try(ctx context.Context, m *mutant) (Result, error) {
	t := &trial{campaign: c, Result: m.Result, overlay: map[string]string{m.File: m.edit.Apply(m.source.text)}}
	var err error
	if t.cache, err = cache.Scratch(); err != nil {
		return m.Result, err
	}
	defer func() { _ = os.RemoveAll(t.cache) }()

	waiting := c.stepsWith(m.File)
	for _, s := range waiting {
		t.Specs += len(s.Specs)
	}
	for t.Outcome = Survived; t.Outcome == Survived && len(waiting) > 0 && (c.Budget == 0 || t.Seconds < c.Budget.Seconds()); {
		steps, estimate := c.adviser.pick(m.source.preferred, m.File, waiting, t.passed)
		if err := c.verify(ctx, steps); err != nil {
			return m.Result, err
		}
		if t.run(ctx, steps, estimate); ctx.Err() != nil {
			return m.Result, ctx.Err()
		}
		waiting = slices.DeleteFunc(waiting, func(s *step) bool { return slices.Contains(steps, s) })
	}
	if t.Outcome == Survived && c.ProveFor > 0 {
		if err := t.ask(ctx, m); err != nil {
			return m.Result, err
		}
	}
	return t.Result, nil
}

// run runs steps of one build, and sets the outcome unless they all pass.
func (t *trial) run(ctx context.Context, steps []*step, estimate float64) {
	var longest int64
	for _, s := range steps {
		longest = max(longest, s.longest)
	}
	limit := max(stuckAfter, stuckFactor*time.Duration(estimate)*time.Second)
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	start := time.Now()
	got, failure, err := t.work(ctx, steps, t.overlay, wire.Mutation{Longest: longest, Cache: t.cache})
	t.Seconds += time.Since(start).Seconds()

	for _, s := range steps {
		seconds, killed := 0.0, false
		for _, spec := range got[s] {
			seconds, killed = seconds+spec.Seconds, killed || spec.State == results.Failed
			if spec.State == results.Passed {
				t.Passed++
			}
		}
		if len(got[s]) > 0 && (failure == nil || failedCheck(*failure)) {
			first := !slices.ContainsFunc(t.passed, func(p *step) bool { return p.Build == s.Build })
			t.adviser.learn(s, t.File, killed, first, seconds)
			t.passed = append(t.passed, s)
		}
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		t.Outcome, t.Reason = Undecided, fmt.Sprintf("%s gave no result in %v", steps[0].Specs[0].Title(), limit)
	case err != nil:
		t.Outcome, t.Reason = Undecided, err.Error()
	case failure == nil:
	case failedCheck(*failure):
		t.Outcome, t.KilledBy, t.Reason = Killed, failure.Title(), firstLines(failure.Message, 1)
	case failure.Cause == results.Build:
		t.Outcome, t.Reason = Unbuilt, firstLines(failure.Message, 4)
	default:
		t.Outcome, t.Reason = Undecided, failure.Title()+": "+firstLines(failure.Message, 20)
	}
}

func firstLines(text string, n int) string {
	lines := strings.SplitN(text, "\n", n+1)
	return strings.Join(lines[:min(n, len(lines))], "\n")
}
