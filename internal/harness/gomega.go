package harness

import (
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"strings"
	"sync"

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

// witness is what Gomega did during one simulation.
type witness struct {
	assertions int
	unmatched  []*assertion // each Expect that has had no matcher yet
	failed     *assertion   // kept in case the panic is recovered, or there was no task to panic in
}

// standIn replaces gomega.Default while simulations run, so that what becomes of
// a failed assertion does not depend on the fail handler that a suite registered.
type standIn struct {
	types.Gomega
	usual types.Gomega
}

var (
	gomegaMu  sync.Mutex
	installed *standIn
	witnesses = map[*witness]bool{}
)

// runWithGomega is tb.Run, with Gomega's assertions counted as checks and its failures as tb's.
func (e *Execution) runWithGomega(config tb.Config, body func(*tb.Sim)) (tb.Result, error) {
	w := &witness{}
	w.begin()
	defer w.end()
	result, err := tb.Run(e.ctx, e.Design, config, func(s *tb.Sim) {
		s.AtEnd(func() {
			if seen := w.snapshot(); seen.failed != nil {
				panic(seen.failed)
			} else if len(seen.unmatched) > 0 {
				panic(seen.unmatched[0])
			}
		})
		body(s)
	})
	seen := w.snapshot()
	result.Checks += seen.assertions
	var failure *tb.Failure
	if errors.As(err, &failure) {
		if a, ok := failure.Panic.(*assertion); ok {
			failure.Message, failure.File, failure.Line, failure.Panic = a.Error(), a.file, a.line, nil
		}
	} else if err == nil && seen.failed != nil {
		err = e.failure(seen.failed.Error())
	}
	return result, err
}

func (w *witness) begin() {
	gomegaMu.Lock()
	defer gomegaMu.Unlock()
	if len(witnesses) == 0 {
		installed = &standIn{usual: gomega.Default}
		installed.Gomega = gomega.NewGomega(installed.fail)
		gomega.Default = installed
	}
	witnesses[w] = true
}

func (w *witness) end() {
	gomegaMu.Lock()
	defer gomegaMu.Unlock()
	delete(witnesses, w)
	if len(witnesses) == 0 {
		gomega.Default = installed.usual
	}
}

func (w *witness) snapshot() witness {
	gomegaMu.Lock()
	defer gomegaMu.Unlock()
	return *w
}

// tellWitness updates the witness of the one running simulation. With several at
// once, nothing says whose an assertion is, and only its panic reports it.
func tellWitness(update func(*witness)) {
	gomegaMu.Lock()
	defer gomegaMu.Unlock()
	if len(witnesses) == 1 {
		for w := range witnesses {
			update(w)
		}
	}
}

func (g *standIn) fail(message string, callerSkip ...int) {
	skip := 1
	if len(callerSkip) > 0 {
		skip += callerSkip[0]
	}
	a := &assertion{message: message}
	_, a.file, a.line, _ = runtime.Caller(skip)
	tellWitness(func(w *witness) {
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
	callers := make([]uintptr, 1024)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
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
	a := &strictAssertion{Assertion: g.Gomega.ExpectWithOffset(offset+1, actual, extra...), gomega: g, actual: actual, offset: offset}
	a.unmatched = &assertion{message: "Expect is given no matcher, so it checks nothing: add To or NotTo"}
	a.unmatched.file, a.unmatched.line = callerOutsideGomega()
	tellWitness(func(w *witness) { w.unmatched = append(w.unmatched, a.unmatched) })
	return a
}
