package harness

import (
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"strings"

	"github.com/onsi/gomega"
	"github.com/onsi/gomega/types"

	"github.com/toroid-hdl/toroid/tb"
)

// assertion is a failed Gomega assertion. It is the value with which the task panics.
type assertion struct {
	message string
	file    string
	line    int
}

// standIn replaces gomega.Default while simulations run, so that what becomes of
// a failed assertion does not depend on the fail handler that a suite registered.
type standIn struct {
	types.Gomega
	usual types.Gomega
}

// runWithGomega is tb.Run, with Gomega's assertions counted as checks and its failures as tb's.
func (e *Execution) runWithGomega(config tb.Config, body func(*tb.Sim)) (tb.Result, error) {
	w := &witness{}
	w.begin()
	defer w.end()
	e.witness = w
	result, err := tb.Run(e.ctx, e.Design, config, func(s *tb.Sim) {
		witnesses{w}.update(func(w *witness) { w.sim = s })
		body(s)
	})
	result.Checks += w.snapshot().assertions
	return result, e.verdict(err)
}

// verdict adds what Gomega saw to the error of the last simulation, which is nil if that passed or was left.
func (e *Execution) verdict(err error) error {
	failure, failed := errors.AsType[*tb.Failure](err)
	if failed {
		if a, ok := failure.Panic.(*assertion); ok {
			failure.Message, failure.File, failure.Line, failure.Panic = a.Error(), a.file, a.line, nil
			return err
		}
	}
	// A panic of another kind, as Ginkgo's Skip makes, must not take the place of a failed assertion.
	seen := e.witness.snapshot()
	a := seen.failed
	if a == nil && len(seen.unmatched) > 0 && (err == nil || failed && e.final(failure)) {
		a = seen.unmatched[0]
	}
	if a == nil || err != nil && (!failed || failure.Panic == nil) {
		return err
	}
	f := e.failure(a.Error())
	f.File, f.Line = a.file, a.line
	return f
}

func (g *standIn) fail(message string, callerSkip ...int) {
	skip := 1
	if len(callerSkip) > 0 {
		skip += callerSkip[0]
	}
	a := &assertion{message: message}
	_, a.file, a.line, _ = runtime.Caller(skip)
	callers().update(func(w *witness) {
		if w.failed == nil {
			w.failed = a
		}
	})
	if usual, ok := g.usual.(*gomega.WithT); ok && usual.Fail != nil && !inTask() {
		usual.Fail(message, skip)
		return
	}
	panic(a)
}

func (a *assertion) Error() string {
	return fmt.Sprintf("assertion failed\n%s\nsource: %s:%d", a.message, a.file, a.line)
}

// inTask reports whether package tb is on the stack, ready to catch a panic.
func inTask() bool {
	prefix := reflect.TypeFor[tb.Sim]().PkgPath() + "."
	stack := make([]uintptr, 1024)
	frames := runtime.CallersFrames(stack[:runtime.Callers(0, stack)])
	for more := true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); strings.HasPrefix(frame.Function, prefix) {
			return true
		}
	}
	return false
}

// Inner is how Gomega's package-level functions reach a wrapped Gomega.
func (g *standIn) Inner() types.Gomega { return g.Gomega }

func (g *standIn) Expect(actual any, extra ...any) types.Assertion {
	return g.ExpectWithOffset(0, actual, extra...)
}

func (g *standIn) Ω(actual any, extra ...any) types.Assertion {
	return g.ExpectWithOffset(0, actual, extra...)
}

func (g *standIn) ExpectWithOffset(offset int, actual any, extra ...any) types.Assertion {
	a := &strictAssertion{Assertion: g.Gomega.ExpectWithOffset(offset+1, actual, extra...)}
	a.unmatched = &assertion{message: "Expect is given no matcher, so it checks nothing: add To or NotTo"}
	a.unmatched.file, a.unmatched.line = callerOutsideGomega()
	a.witnesses = callers()
	a.witnesses.update(func(w *witness) { w.unmatched = append(w.unmatched, a.unmatched) })
	return a
}
