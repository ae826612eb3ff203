package tb

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sys/thousands"
	"github.com/toroid-hdl/toroid/vpi"
)

// Failure is a failed check, a fault in the design, or a mistake in the test.
type Failure struct {
	// Design names what was simulated, as in "ntt (verilator, N=1024, T=2)".
	Design string
	// Message has the cause on its first line, and any detail on the others.
	Message string
	Time    Time
	Cycle   uint64
	// Task, File and Line say where in the test it happened, if in one place.
	Task string
	File string
	Line int
	// Panic is the value that the task panicked with, if it did.
	Panic any

	hints string // Lines from [Sim.Recall] and [Sim.Hint], each after a newline.
}

func (f *Failure) Error() string {
	cause, detail, _ := strings.Cut(strings.TrimRight(f.Message, "\n"), "\n")
	text := fmt.Sprintf("%s: %s, at %v", f.Design, cause, f.Time)
	if f.Cycle > 0 {
		text += " (cycle " + thousands.Format(f.Cycle) + ")"
	}
	if detail != "" {
		text += "\n  " + strings.ReplaceAll(detail, "\n", "\n  ")
	}
	return text + strings.ReplaceAll(f.hints, "\n", "\n  ")
}

// unwind is what a task panics with to leave early: when it is cancelled, or
// when the simulation has failed.
type unwind struct{}

// Failf fails the test, and does not return. The first line of the message is
// the cause, to which the design and the time are added; more lines give detail.
func (s *Sim) Failf(format string, args ...any) {
	s.fail(fmt.Sprintf(format, args...), func(f *Failure) { f.locate(s.current) })
	panic(unwind{})
}

// Hint adds a function that is asked, if the test fails, for a likely cause. What
// it returns, unless that is empty, ends the failure's text. It must not read
// signals, wait or fail.
func (s *Sim) Hint(hint func() string) { s.hints = append(s.hints, hint) }

// Recall adds a list of a model's latest transactions, each with its time. If the test
// fails, the last few of all such lists are shown. It must not read signals, wait or fail.
func (s *Sim) Recall(latest iter.Seq2[Time, string]) { s.recalled = append(s.recalled, latest) }

func (s *Sim) lastTransactions() (text string) {
	const shown = 6
	type entry struct {
		at   Time
		text string
	}
	var all []entry
	for _, latest := range s.recalled {
		for at, text := range latest {
			if !slices.Contains(all, entry{at, text}) { // Two models may watch one port.
				all = append(all, entry{at, text})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b entry) int { return cmp.Compare(a.at, b.at) })
	for _, e := range all[max(0, len(all)-shown):] {
		text = cmp.Or(text, "\nlast transactions:") + fmt.Sprintf("\n  %v, %s", e.at, strings.ReplaceAll(e.text, "\n", " "))
	}
	return text
}

// fail records a failure, with any amendments, unless there is one already.
func (s *Sim) fail(message string, amend ...func(*Failure)) {
	if s.err == nil {
		f := &Failure{Design: s.String(), Message: message, Time: s.Now(), Cycle: s.Cycle()}
		s.err = f
		for _, a := range amend {
			a(f)
		}
		f.hints = s.lastTransactions()
		for _, hint := range s.hints {
			if text := hint(); text != "" {
				f.hints += "\nhint: " + text
			}
		}
	}
}

func (f *Failure) locate(t *Task) {
	if t != nil {
		f.Task = t.name
	}
	f.File, f.Line = userLine(t)
}

// failPanic must be called while the panic's frames are on the stack.
func (s *Sim) failPanic(t *Task, value any) {
	stack := string(debug.Stack())
	if _, below, ok := strings.Cut(stack, "\npanic("); ok {
		_, stack, _ = strings.Cut(below, "\n")
		_, stack, _ = strings.Cut(stack, "\n")
	}
	stack, _, _ = strings.Cut(stack, runtimePackage+".(*Task).")
	s.fail(fmt.Sprintf("task %q panicked: %v\n%s", t.name, value, stack), func(f *Failure) {
		f.Panic = value
		f.locate(t)
	})
}

// failStuck fails a simulation that cannot go on. Each task adds where it waits
// as it is cancelled.
func (s *Sim) failStuck(message string) {
	s.fail(message, func(f *Failure) { s.stuck = f })
}

func (s *Sim) noteBlocked(t *Task) {
	file, line := userLine(t)
	if s.stuck.File == "" {
		s.stuck.Task, s.stuck.File, s.stuck.Line = t.name, file, line
	}
	s.stuck.Message += fmt.Sprintf("\ntask %q waits for %s, at %s:%d", t.name, t.waiter.describe(), file, line)
}

// stopFor ends the simulation if err, from the bridge, is not nil.
func (s *Sim) stopFor(err error) {
	if err == nil || s.err != nil {
		return
	}
	switch fault, ok := errors.AsType[*vpi.Fault](err); {
	case !ok:
		s.err = err
	case fault.Crashed:
		s.err = fmt.Errorf("%v: %w, at %v", s, fault, s.Now())
	case fault.Stalled:
		s.failStuck(fault.Message)
	default:
		s.fail(fault.Message)
	}
}

// must is stopFor within a task.
func (s *Sim) must(err error) {
	if err != nil {
		s.stopFor(err)
		panic(unwind{})
	}
}

const (
	module         = "github.com/toroid-hdl/toroid/"
	runtimePackage = module + "tb"
)

// userLine returns the innermost caller that is not part of the framework or, in
// a task that has none, the line that started the task.
func userLine(t *Task) (file string, line int) {
	pcs := make([]uintptr, 64)
	pcs = pcs[:runtime.Callers(2, pcs)]
	// What lies beyond repeatOnce is the scheduler's caller, not the task's.
	if i := slices.IndexFunc(pcs, func(pc uintptr) bool { return strings.HasSuffix(runtime.FuncForPC(pc-1).Name(), "(*Task).repeatOnce") }); i >= 0 {
		pcs = pcs[:i]
	}
	for ; t != nil; t = t.parent {
		pcs = append(pcs, slices.DeleteFunc(slices.Clone(t.startedAt[:]), func(pc uintptr) bool { return pc == 0 })...)
	}
	frames := runtime.CallersFrames(pcs)
	for more := true; more; {
		var f runtime.Frame
		f, more = frames.Next()
		internal := slices.ContainsFunc(frameworkPrefixes, func(prefix string) bool { return strings.HasPrefix(f.Function, prefix) })
		if !internal || strings.HasSuffix(f.File, "_test.go") {
			return f.File, f.Line
		}
	}
	return "", 0
}

var frameworkPrefixes = []string{
	runtimePackage + ".", runtimePackage + "/", module + "scoreboards.", module + "coverage.", module + "internal/",
	"runtime.", "iter.", "reflect.", "github.com/onsi/",
}
