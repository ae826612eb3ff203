package harness

import (
	"context"
	"os"
	"regexp"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// clamp passes on its input, but for values from 200 up.
var clamp = tb.Design{Top: "clamp", Sources: []string{"clamp.sv"}, Parameters: map[string]any{"Max": 199}, FS: fstest.MapFS{
	"clamp.sv": {Data: []byte("module clamp #(parameter Max = 0) (input [7:0] a, output [7:0] b); assign b = a > Max ? Max : a; endmodule")},
}}

func execute(ctx context.Context, test Test, changes ...func(*Case)) results.Spec {
	e := &Execution{Case: Case{"clamp is a wire", clamp, DefaultTraits(clamp), vpi.Icarus, settings.Settings{Seed: 7}}}
	for _, change := range changes {
		change(&e.Case)
	}
	e.Run(ctx, test)
	return e.Result
}

func wantFailure(t *testing.T, r results.Spec, cause results.Cause, pattern string) {
	t.Helper()
	if r.State != results.Failed || r.Cause != cause || !regexp.MustCompile(pattern).MatchString(r.Message) {
		t.Errorf("got %s (%s):\n%s\nwant a %s failure matching %s", r.State, r.Cause, r.Message, cause, pattern)
	}
}

func isWire(s *tb.Sim, values []uint8) {
	if len(values) == 0 {
		s.Failf("compared nothing")
	}
	for i, v := range values {
		s.Signal("a").Set(uint64(v))
		s.Wait(tb.After(tb.NS))
		if got := s.Signal("b").Uint(); got != uint64(v) {
			s.Failf("value %d\nwant %d\ngot  %d", i, v, got)
		}
	}
}

func TestAGomegaFailureCountsWhateverTheHandler(t *testing.T) {
	fails := func() { gomega.Expect(1).To(gomega.Equal(2)) }
	for name, body := range map[string]func(*tb.Sim){
		"in the body": func(*tb.Sim) { fails() },
		"in a task":   func(s *tb.Sim) { s.Start("child", fails).Join() },
		"at the end":  func(s *tb.Sim) { s.AtEnd(fails) },
		"recovered":   func(*tb.Sim) { defer func() { _ = recover() }(); fails() },
	} {
		t.Run(name, func(t *testing.T) {
			calls := 0
			gomega.RegisterFailHandler(func(string, ...int) { calls++ })
			r := execute(t.Context(), Once(func(s *tb.Sim) {
				s.Wait(tb.After(4 * tb.NS))
				body(s)
			}))
			wantFailure(t, r, results.Check, `(?s)^clamp \(icarus, Max=199\): assertion failed, at 4 ns.*to equal.*harness_test.go:\d+`)
			if fails(); calls != 1 {
				t.Errorf("the suite's handler ran %d times, want once, after the simulation", calls)
			}
		})
	}
}

func TestAnInterceptedGomegaFailureDoesNotCount(t *testing.T) {
	r := execute(t.Context(), Once(func(*tb.Sim) {
		gomega.Expect(gomega.InterceptGomegaFailure(func() { gomega.Expect(1).To(gomega.Equal(2)) })).To(gomega.HaveOccurred())
	}))
	if r.State != results.Passed {
		t.Error(r.Message)
	}
}

func TestAPropertyShrinksToTheSameFailure(t *testing.T) {
	r := execute(t.Context(), ForAll(gen.SliceOf(gen.UInt8()), isWire), func(c *Case) { c.Settings.Waves, c.Settings.Out = "vcd", t.TempDir() })
	wantFailure(t, r, results.Check, `(?s): value 0, at 1 ns.*want 200.*counterexample \(trial \d+, shrunk \d+ times\): \[200\]`)
	if waves, err := os.ReadFile(r.Waves); err != nil || !regexp.MustCompile(`(?m)^b11001000 `).Match(waves) {
		t.Errorf("the waves are not those of the counterexample (%v):\n%s", err, waves)
	}
}

func TestShrinkingIsBounded(t *testing.T) {
	endless := gen.Const(0).WithShrinker(func(v any) gopter.Shrink { return func() (any, bool) { return v.(int) + 1, true } })
	runs := 0
	r := execute(t.Context(), ForAll(endless, func(s *tb.Sim, _ int) { runs++; s.Failf("always") }),
		func(c *Case) { c.Simulator = vpi.Verilator })
	wantFailure(t, r, results.Check, "up to the limit")
	if runs > 1+maxShrinkRuns {
		t.Errorf("%d runs", runs)
	}
}

func TestEachTrialIsFreshAndSeeded(t *testing.T) {
	values := func(change func(*Case)) (seen []uint64) {
		r := execute(t.Context(), ForAll(gen.UInt64(), func(s *tb.Sim, v uint64) {
			gomega.Expect(s.Now()).To(gomega.BeZero())
			s.Wait(tb.After(tb.NS))
			seen = append(seen, v, s.Rand("gaps").Uint64())
		}), change, func(c *Case) { c.Traits.Trials = 3 })
		if r.State != results.Passed || r.Trials != 3 || r.Checks != 3 || len(slices.Compact(slices.Sorted(slices.Values(seen)))) != 6 {
			t.Errorf("got %+v, from %v", r, seen)
		}
		return seen
	}
	usual := values(func(*Case) {})
	if !slices.Equal(usual, values(func(c *Case) { c.Simulator = vpi.Verilator })) {
		t.Error("the simulators got different values")
	}
	if usual[0] == values(func(c *Case) { c.Settings.Seed++ })[0] || usual[0] == values(func(c *Case) { c.Name += "!" })[0] {
		t.Error("another seed or name gave the same value")
	}
}

func TestWhatCheckedNothingDoesNotPass(t *testing.T) {
	never := gen.UInt8().SuchThat(func(uint8) bool { return false })
	wantFailure(t, execute(t.Context(), ForAll(never, func(*tb.Sim, uint8) {})), results.Tool, "discarded 100 values in a row, so only 0 of 20")
	wantFailure(t, execute(t.Context(), ForAll(gen.Int(), isWire)), results.Tool, `gives int, and the property takes \[\]uint8`)

	ctx, cancel := context.WithCancel(t.Context())
	wantFailure(t, execute(ctx, Once(func(s *tb.Sim) {
		for cancel(); ; {
			s.Wait(tb.After(tb.NS))
		}
	})), results.Lost, "cancel")
}
