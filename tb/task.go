package tb

import (
	"iter"
	"runtime"
	"slices"

	"github.com/toroid-hdl/toroid/internal/sys/goroutine"
)

// Task is a coroutine of the test. It ends when its function returns, when it is
// cancelled, or when the task that started it ends.
type Task struct {
	sim       *Sim
	name      string
	id        uint64 // Tasks that wake together resume in this order.
	parent    *Task
	children  []*Task
	done      gate
	startedAt [8]uintptr

	resume func() (struct{}, bool)
	stop   func()
	yield  func(struct{}) bool

	active    bool // It runs, or is in a call that runs another task.
	nested    bool // It was called by another task, not by the scheduler.
	cancelled bool
	returned  bool

	waiter waiter
	view   view

	repeated func() bool // Set while the task is in Repeat.
	repeatOn Trigger
}

// Start runs f as a child of the calling task, at once and until it first waits.
// The name is for messages.
func (s *Sim) Start(name string, f func()) *Task {
	parent := s.running()
	t := s.newTask(name, f)
	t.parent = parent
	runtime.Callers(2, t.startedAt[:])
	t.view.inherit(&parent.view, s.now)
	parent.children = append(parent.children, t)
	tidying := parent.cancelled // The rest of a deferred call must not be lost.
	t.nested = true
	s.enter(t, func() { t.resume() })
	t.nested = false
	if !tidying {
		parent.checkAlive()
	}
	return t
}

func (s *Sim) newTask(name string, f func()) *Task {
	s.tasksStarted++
	t := &Task{sim: s, name: name, id: s.tasksStarted}
	t.done = gate{what: "the end of task", name: name}
	t.waiter.task = t
	t.resume, t.stop = iter.Pull(func(yield func(struct{}) bool) {
		t.yield = yield
		defer goroutine.Claim(s)()
		defer t.finish()
		defer t.catch()
		f()
		t.returned = true
	})
	return t
}

// outlive lets a task that has just started, and waits, last until the test ends.
func (t *Task) outlive() {
	t.parent.children = slices.DeleteFunc(t.parent.children, func(child *Task) bool { return child == t })
	for t.parent.parent != nil {
		t.parent = t.parent.parent
	}
	t.parent.children = append(t.parent.children, t)
}

// enter makes t the current task for the length of call.
func (s *Sim) enter(t *Task, call func()) {
	outer := s.current
	defer func() { t.active, s.current = false, outer }()
	t.active, s.current = true, t
	call()
}

func (t *Task) catch() {
	if !t.returned {
		t.blame(recover())
	}
}

// blame reports why a function of the task did not return, from what recover gave.
func (t *Task) blame(value any) {
	if value == nil {
		t.sim.fail("task \""+t.name+"\" called runtime.Goexit", func(*Failure) { t.sim.ending.exited = true })
	} else if value != (unwind{}) {
		t.sim.failPanic(t, value)
	}
}

// finish runs last in every task, however it ends.
func (t *Task) finish() {
	t.sim.disarm(&t.waiter)
	t.cancelled = true
	if t.parent != nil {
		i := slices.Index(t.parent.children, t)
		t.parent.children = slices.Delete(t.parent.children, i, i+1)
	} else {
		t.sim.readOnlyAt = never
	}
	for _, child := range slices.Backward(slices.Clone(t.children)) {
		defer child.cancel() // Deferred, so that a Goexit in one does not spare the rest.
	}
	t.sim.openGate(&t.done)
}

// Cancel ends the task where it waits. Its deferred calls run, and may write but
// not wait; then its children are cancelled. Cancelling an ended task does nothing.
func (t *Task) Cancel() {
	caller := t.sim.running()
	wasCancelled := caller.cancelled
	t.cancel()
	if !wasCancelled {
		caller.checkAlive()
	}
}

func (t *Task) cancel() {
	if t.cancelled {
		return
	}
	t.cancelled = true
	if !t.active { // An active one leaves when control comes back to it.
		t.view.inherit(t.sim.currentView(), t.sim.now)
		t.sim.enter(t, t.stop)
	}
}

// checkAlive leaves the task if another has cancelled it, or has failed.
func (t *Task) checkAlive() {
	if t.cancelled || t.sim.err != nil {
		panic(unwind{})
	}
}

// Done is the trigger that fires once the task has ended.
func (t *Task) Done() Trigger { return Trigger{kind: onGate, gate: &t.done} }

// Join waits until the task has ended.
func (t *Task) Join() { t.sim.Wait(t.Done()) }

// Job is a task with a result.
type Job[T any] struct {
	*Task
	result T
}

// Start is [Sim.Start] for a function with a result.
func Start[T any](s *Sim, name string, f func() T) *Job[T] {
	j := &Job[T]{}
	j.Task = s.Start(name, func() { j.result = f() })
	return j
}

// Join waits for the result. It fails if the task was cancelled, and so has none.
func (j *Job[T]) Join() T {
	j.Task.Join()
	if !j.returned {
		j.sim.Failf("task %q has no result: it was cancelled", j.name)
	}
	return j.result
}
