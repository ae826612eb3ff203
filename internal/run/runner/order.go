package runner

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/sim/traits"
	"github.com/toroid-hdl/toroid/vpi"
)

// What work is taken to cost, in ordinary specs. Measured times would differ from shard to shard.
const (
	longSpecCost    = 30 // one with a priority
	nativeBuildCost = 8
)

const (
	// nativeDelay is how many times larger an interpreted design may be, and still run before one in machine code,
	// whose build takes seconds.
	nativeDelay = 4
	// costMargin is how many times longer than its estimate a task may take, without being left to end the run alone.
	costMargin = 8
)

// rank decides when a task starts.
type rank struct {
	round    int  // how many tasks with its build come before it
	edited   bool // its design has a file that a change has touched
	weight   int  // grows with its design's text, so a unit has more than any that it contains
	priority int
	cost     int // an estimate
}

// rankOf ranks some specs of one design, whose files have size bytes.
func rankOf(size, specs, priority int, sim vpi.Simulator, edited bool) rank {
	k := rank{edited: edited, weight: size, priority: priority, cost: specs}
	if priority > 0 {
		k.cost *= longSpecCost
	}
	if traits.Of(sim).Native {
		k.weight, k.cost = k.weight*nativeDelay, k.cost+nativeBuildCost
	}
	k.cost *= max(size, 1)
	return k
}

// compare puts first what is likely to fail soonest. The first task of each build comes
// before any second one, so that two workers seldom wait for one build.
func (a rank) compare(b rank) int {
	unedited := map[bool]int{false: 1}
	return cmp.Or(cmp.Compare(a.round, b.round), cmp.Compare(unedited[a.edited], unedited[b.edited]),
		cmp.Compare(a.weight, b.weight), cmp.Compare(b.priority, a.priority))
}

// task is the work of one worker process.
type task struct {
	rank
	run func()
}

// queue hands out tasks.
type queue struct {
	mu      sync.Mutex
	waiting []task // by rank
	jobs    int
}

func newQueue(tasks []task, jobs int) *queue {
	return &queue{waiting: slices.SortedStableFunc(slices.Values(tasks), func(a, b task) int { return a.compare(b.rank) }), jobs: jobs}
}

// next takes a task for one of the jobs, which count from 0. That one always goes by rank, so leaves come before
// the units that contain them. The others do so too, unless a task has a priority, or is so large a part of what
// is left that the run would end up waiting for it.
func (q *queue) next(job int) (_ task, ok bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.waiting) == 0 {
		return task{}, false
	}
	urgent, dearest, total := 0, 0, 0
	for i, t := range q.waiting {
		if total += t.cost; t.priority > q.waiting[urgent].priority {
			urgent = i
		}
		if t.cost > q.waiting[dearest].cost {
			dearest = i
		}
	}
	pick := 0
	switch {
	case job == 0:
	case q.waiting[urgent].priority > 0:
		pick = urgent
	case costMargin*(q.jobs-1)*q.waiting[dearest].cost >= total:
		pick = dearest
	}
	t := q.waiting[pick]
	q.waiting = slices.Delete(q.waiting, pick, pick+1)
	return t, true
}

// dispatch runs every task, at most jobs at a time.
func dispatch(tasks []task, jobs int) {
	q := newQueue(tasks, jobs)
	var workers errgroup.Group
	for job := range min(jobs, len(tasks)) {
		first, ok := q.next(job) // not in the goroutine, or a later job could take the first task
		workers.Go(func() error {
			for t := first; ok; t, ok = q.next(job) {
				t.run()
			}
			return nil
		})
	}
	_ = workers.Wait() // a failure is a result
}

// design is what a survey has shown of a spec's design.
type design struct {
	size   int
	edited bool
}

func (r *run) designOf(u wire.Use) design {
	return design{wire.Size(u.Files), slices.ContainsFunc(u.Files, func(f vpi.File) bool { return r.Edited[f.Path] })}
}

// exploreAll explores the entries, and reports whether the run can go on. Only an earlier
// survey can tell what a Go test simulates, so without one they start in their own order.
func (r *run) exploreAll(ctx context.Context, entries []entry) bool {
	ranks := map[[2]string]rank{}
	for _, u := range r.Surveyed {
		d, key := r.designOf(u), [2]string{u.Spec.Package, u.Test}
		own, sum := rankOf(d.size, len(u.Simulators), 0, "", d.edited), ranks[key]
		ranks[key] = rank{edited: sum.edited || own.edited, weight: max(sum.weight, own.weight), cost: sum.cost + own.cost}
	}
	tasks := make([]task, len(entries))
	for i, e := range entries {
		tasks[i] = task{ranks[[2]string{e.pkg, e.test}], func() { r.explore(ctx, e) }}
	}
	dispatch(tasks, r.Jobs)
	return len(r.record.Errors) == 0 && ctx.Err() == nil
}

// runPlans runs the specs that the Ginkgo suites have listed.
func (r *run) runPlans(ctx context.Context) {
	designs := map[[2]string]design{}
	for _, u := range r.Surveyed {
		designs[[2]string{u.Spec.Package, u.Spec.Name}] = r.designOf(u)
	}
	var parallel, serial []task
	for _, b := range makeBatches(r.plans, r.Jobs) {
		r.progress.Expect(len(b.specs))
		t := task{b.rank(designs), func() { r.runBatch(ctx, b) }}
		if slices.ContainsFunc(b.specs, func(s wire.Planned) bool { return s.Serial }) {
			serial = append(serial, t)
		} else {
			parallel = append(parallel, t)
		}
	}
	dispatch(parallel, r.Jobs)
	dispatch(serial, 1)
}
