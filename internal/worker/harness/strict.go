package harness

import (
	"runtime"
	"slices"
	"strings"

	"github.com/onsi/gomega/types"
)

// strictAssertion refuses the uses of Gomega that look like checks and cannot fail.
type strictAssertion struct {
	types.Assertion
	witnesses witnesses
	unmatched *assertion
}

func (a *strictAssertion) To(m types.GomegaMatcher, description ...any) bool {
	return a.Assertion.To(a.check(m, false), description...)
}

func (a *strictAssertion) Should(m types.GomegaMatcher, description ...any) bool {
	return a.Assertion.Should(a.check(m, false), description...)
}

func (a *strictAssertion) NotTo(m types.GomegaMatcher, description ...any) bool {
	return a.Assertion.NotTo(a.check(m, true), description...)
}

func (a *strictAssertion) ToNot(m types.GomegaMatcher, description ...any) bool {
	return a.Assertion.ToNot(a.check(m, true), description...)
}

func (a *strictAssertion) ShouldNot(m types.GomegaMatcher, description ...any) bool {
	return a.Assertion.ShouldNot(a.check(m, true), description...)
}

func (a *strictAssertion) WithOffset(offset int) types.Assertion {
	a.Assertion = a.Assertion.WithOffset(offset + 1)
	return a
}

func (a *strictAssertion) Error() types.Assertion {
	a.Assertion = a.Assertion.Error()
	return a
}

// check counts the assertion, and returns the matcher to use.
func (a *strictAssertion) check(m types.GomegaMatcher, negated bool) types.GomegaMatcher {
	a.witnesses.update(func(w *witness) {
		w.assertions++
		w.unmatched = slices.DeleteFunc(w.unmatched, func(u *assertion) bool { return u == a.unmatched })
	})
	return guarded(m, negated)
}

// Eventually and Consistently poll by the wall clock. In a task, simulated time
// would stand still meanwhile, and Consistently would pass whatever the design does.

func (g *standIn) Eventually(actual any, args ...any) types.AsyncAssertion {
	return g.EventuallyWithOffset(0, actual, args...)
}

func (g *standIn) EventuallyWithOffset(offset int, actual any, args ...any) types.AsyncAssertion {
	refuseInTask("Eventually", "use Sim.Within")
	return g.Gomega.EventuallyWithOffset(offset, actual, args...)
}

func (g *standIn) Consistently(actual any, args ...any) types.AsyncAssertion {
	return g.ConsistentlyWithOffset(0, actual, args...)
}

func (g *standIn) ConsistentlyWithOffset(offset int, actual any, args ...any) types.AsyncAssertion {
	refuseInTask("Consistently", "check in a loop that waits for the clock")
	return g.Gomega.ConsistentlyWithOffset(offset, actual, args...)
}

func refuseInTask(name, advice string) {
	if inTask() {
		a := &assertion{message: name + " polls by the wall clock, while simulated time stands still: " + advice}
		a.file, a.line = callerOutsideGomega()
		panic(a)
	}
}

// callerOutsideGomega returns the line that called into Gomega, and so into the stand-in.
func callerOutsideGomega() (file string, line int) {
	var stack [8]uintptr
	frames := runtime.CallersFrames(stack[:runtime.Callers(3, stack[:])])
	for {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, "github.com/onsi/gomega.") && !strings.Contains(frame.Function, "(*standIn)") {
			return frame.File, frame.Line
		}
	}
}
