package runner

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
)

// explore runs an entry with Ginkgo set to list its specs. An entry that turns
// out to be a plain Go test, or a tbtest one, runs for real.
func (r *run) explore(ctx context.Context, e entry) {
	var (
		listed, simulates bool
		running           = map[string]results.Spec{}
		failed            []results.Spec // held back, to be given the test's log
		offered           []results.Spec // for fuzzing
		start             = time.Now()
	)
	job := wire.Job{Sizes: r.askSizes}
	if r.Fuzz != nil {
		job.Fuzz = &wire.Fuzz{}
	}
	x := r.work(ctx, e, job, func(event wire.Event) {
		simulates = simulates || event.Simulates
		switch {
		case event.Plan != nil:
			listed = true
			r.adopt(e, *event.Plan)
		case event.Target != nil:
			offered = append(offered, *event.Target)
		case event.Started != nil:
			r.progress.Expect(1)
			running[event.Started.Title()] = *event.Started
		case event.Finished != nil:
			delete(running, event.Finished.Title())
			if event.Finished.State != results.Failed {
				r.finish(e, *event.Finished, "")
			} else if r.admit(e, *event.Finished) {
				failed = append(failed, *event.Finished)
				r.forewarn(e, *event.Finished)
			}
		}
	})
	r.adoptTargets(e, offered)
	for _, s := range failed {
		s.Log = subtestLog(x.output, s.Name+"/"+s.Sim)
		r.store(e, s, "")
	}
	for _, title := range slices.Sorted(maps.Keys(running)) {
		r.finish(e, lost(ctx, running[title], x), "")
	}
	if r.stopped() && !listed && errors.Is(x.err, context.Canceled) { // it may hold specs that it never named
		r.finish(e, results.Spec{Name: cmp.Or(e.test, "the built-in suites")}, "")
	}
	if x.faulted || len(running) > 0 || ctx.Err() != nil {
		return
	}
	if e.share != nil && !listed {
		r.fault(x.explain("a suite did not list its specs a second time"))
		return
	}
	if e.test == "" {
		if x.err != nil || !listed {
			r.fault(x.explain("listing the built-in specs failed"))
		}
		return
	}

	test := goTestResult(e.test, x)
	test.Seconds = time.Since(start).Seconds()
	explained := len(failed) > 0 && test.Cause == results.Check
	plain := !listed && !simulates && r.Filter.Keeps(test.Name, "")
	if test.State == results.Failed && !explained || plain {
		r.progress.Expect(1)
		r.finish(e, test, "")
	}
}

// adopt takes a suite's specs into the run.
func (r *run) adopt(e entry, p wire.Plan) {
	if e.share != nil {
		var err error
		if p.Specs, err = e.share.of(p); err != nil {
			r.fault(err.Error())
		}
	}
	p.Specs = slices.DeleteFunc(p.Specs, func(s wire.Planned) bool {
		if s.State == results.Skipped {
			r.progress.Expect(1)
			r.finish(e, s.Spec, "")
		}
		return s.State == results.Skipped
	})
	r.mu.Lock()
	defer r.mu.Unlock()
	r.plans = append(r.plans, plan{e, p})
}

// runBatch gets a result for every spec of a batch. When a worker dies in a
// spec, that spec is lost and a new worker takes the rest.
func (r *run) runBatch(ctx context.Context, b batch) {
	waiting := map[string]wire.Planned{}
	for _, s := range b.specs {
		waiting[s.Title()] = s
	}
	settle := func(s results.Spec) {
		r.finish(b.entry, s, waiting[s.Title()].Ordered)
		delete(waiting, s.Title())
	}
	for len(waiting) > 0 && ctx.Err() == nil {
		var (
			current             *results.Spec
			failed, suiteFailed bool
			before              = len(waiting)
		)
		job := wire.Job{Suite: b.suite, Titles: slices.Sorted(maps.Keys(waiting))}
		x := r.work(ctx, b.entry, job, func(event wire.Event) {
			if event.Started != nil {
				current = event.Started
			}
			if event.Finished == nil {
				return
			}
			s := *event.Finished
			current, failed = nil, failed || s.State == results.Failed
			if _, ours := waiting[s.Title()]; ours {
				settle(s)
			} else if s.State == results.Failed {
				suiteFailed = true
				r.finishOnce(b.entry, s)
			}
		})
		switch {
		case current != nil:
			settle(lost(ctx, *current, x))
		case x.faulted || ctx.Err() != nil:
			return
		case x.err != nil && (!failed || !x.failedTests()):
			r.fault(x.explain("a worker failed outside its specs"))
		}
		if len(waiting) < before && !suiteFailed && b.specs[0].Ordered == "" {
			continue
		}
		for _, title := range slices.Sorted(maps.Keys(waiting)) { // another worker would do no better
			s := waiting[title].Spec
			if suiteFailed {
				s.State, s.Message = results.Skipped, "the suite's set-up failed"
				settle(s)
			} else {
				settle(lost(ctx, s, x))
			}
		}
	}
}

// finishOnce records a failure that every worker of a suite may report, such as that of its BeforeSuite.
func (r *run) finishOnce(e entry, s results.Spec) {
	if _, seen := r.reported.LoadOrStore([3]any{e.pkg, e.seed, s.Title()}, true); !seen && !r.stopped() {
		r.progress.Expect(1)
		r.finish(e, s, "")
	}
}

// lost is the result of a spec whose worker ended without giving one.
func lost(ctx context.Context, s results.Spec, x exit) results.Spec {
	s.State, s.Cause, s.Message = results.Failed, results.Lost, x.explain("the worker ended without a result for this spec")
	if ctx.Err() != nil {
		s.Message = "interrupted"
	}
	return s
}
