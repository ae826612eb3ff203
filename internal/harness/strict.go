package harness

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"

	"github.com/onsi/gomega/matchers"
	"github.com/onsi/gomega/types"
)

// strictAssertion refuses the uses of Gomega that look like checks and cannot fail.
type strictAssertion struct {
	types.Assertion
	gomega    *standIn
	actual    any
	offset    int
	unmatched *assertion
}

func (a *strictAssertion) To(m types.GomegaMatcher, description ...any) bool {
	a.check(m, false)
	return a.Assertion.To(m, description...)
}

func (a *strictAssertion) Should(m types.GomegaMatcher, description ...any) bool {
	a.check(m, false)
	return a.Assertion.Should(m, description...)
}

func (a *strictAssertion) NotTo(m types.GomegaMatcher, description ...any) bool {
	a.check(m, true)
	return a.Assertion.NotTo(m, description...)
}

func (a *strictAssertion) ToNot(m types.GomegaMatcher, description ...any) bool {
	a.check(m, true)
	return a.Assertion.ToNot(m, description...)
}

func (a *strictAssertion) ShouldNot(m types.GomegaMatcher, description ...any) bool {
	a.check(m, true)
	return a.Assertion.ShouldNot(m, description...)
}

func (a *strictAssertion) WithOffset(offset int) types.Assertion {
	a.offset, a.Assertion = offset, a.Assertion.WithOffset(offset+1)
	return a
}

func (a *strictAssertion) Error() types.Assertion {
	a.actual, a.Assertion = nil, a.Assertion.Error()
	return a
}

func (a *strictAssertion) check(m types.GomegaMatcher, negated bool) {
	tellWitness(func(w *witness) {
		w.assertions++
		w.unmatched = slices.DeleteFunc(w.unmatched, func(u *assertion) bool { return u == a.unmatched })
	})
	if not, ok := m.(*matchers.NotMatcher); ok {
		m, negated = not.Matcher, !negated
	}
	equal, ok := m.(*matchers.EqualMatcher)
	if ok && negated && isScalar(a.actual) && isScalar(equal.Expected) && reflect.TypeOf(a.actual) != reflect.TypeOf(equal.Expected) {
		const ownFrames = 2 // check, and NotTo or its kin
		a.gomega.fail(fmt.Sprintf("a %T never Equals a %T, so this cannot fail: convert one, or use BeEquivalentTo",
			a.actual, equal.Expected), a.offset+ownFrames)
	}
}

func isScalar(value any) bool {
	v := reflect.ValueOf(value)
	return v.CanInt() || v.CanUint() || v.CanFloat() || v.Kind() == reflect.String || v.Kind() == reflect.Bool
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
	var callers [8]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers[:])])
	for {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, "github.com/onsi/gomega.") && !strings.Contains(frame.Function, "(*standIn)") {
			return frame.File, frame.Line
		}
	}
}
