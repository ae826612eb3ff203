// Package tbtest runs simulations from plain Go tests. It is package spec without Ginkgo.
//
//	func TestAdds(t *testing.T) {
//		tbtest.Run(t, design, func(t *testing.T, s *tb.Sim) {
//			s.Signal("a_i").Set(2)
//			s.Signal("b_i").Set(3)
//			s.Wait(tb.Settled())
//			if sum := s.Signal("sum_o").Uint(); sum != 5 {
//				s.Failf("wrong sum\nwant 5\ngot  %d", sum)
//			}
//		})
//	}
//
// Each simulator gets a subtest and a fresh simulation. The randomness depends
// on the test's name and the run's seed alone, so a test calls this package
// once; use t.Run for more. Gomega's Expect works in every task.
//
// Tests run under "go test" and "toroid regress". docs/regressions.md lists the settings.
package tbtest

import (
	"cmp"
	"os"
	"os/signal"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/leanovate/gopter"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/internal/worker/harness"
	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/tb"
)

// Run runs body in a fresh simulation of design on each simulator. The body gets the subtest's t.
func Run(t *testing.T, design tb.Design, body func(*testing.T, *tb.Sim), options ...Option) {
	t.Helper()
	forEachCase(t, design, options, nil, func(t *testing.T) harness.Test {
		return harness.Directed(func(s *tb.Sim) { body(t, s) })
	})
}

// Property runs body on values from gen, each in a fresh simulation. A value
// that fails is shrunk, for at most 400 simulations or 30 seconds, and printed.
// The body reports through the simulation or Gomega's Expect, since a failure
// on t cannot be taken back to try a smaller value. It must not modify its value.
//
// gopter's size grows with the trials, from 1 to 100. The test fails if the
// generator discards 100 values in a row.
//
// Every property is a target of "toroid fuzz", and replays the cases that are
// saved for it in testdata/cases. docs/fuzzing.md describes both.
func Property[T any](t *testing.T, design tb.Design, gen gopter.Gen, body func(*tb.Sim, T), options ...Option) {
	t.Helper()
	forEachCase(t, design, options, harness.NewProperty(gen, body), nil)
}

// Prove proves a claim about design, for all inputs. The test fails if the claim is refuted or undecided.
//
// A counterexample is replayed on a simulator before it is reported, and [On] limits those that are tried. Every
// regression replays the ones that are saved in testdata/cases. docs/proofs.md is the guide.
func Prove(t *testing.T, design tb.Design, claim proof.Claim, options ...Option) {
	t.Helper()
	if claim == nil {
		wire.Send(wire.Event{Fault: t.Name() + ": it has no claim"})
		t.Fatal("it has no claim")
	}
	design, _ = harness.WithSetParameters(design)
	forEachCase(t, design, append([]Option{{func(t *harness.Traits) { t.Claim = claim }}}, options...), nil, nil)
}

// RTL returns the folder named by "toroid regress --rtl", or else usual. Use it
// as the Dir of a design whose sources that flag should replace.
func RTL(usual string) string { return cmp.Or(settings.RTL(), usual) }

// taken holds the running tests that have called this package.
var taken sync.Map

func forEachCase(t *testing.T, design tb.Design, options []Option, property *harness.Property, directed func(*testing.T) harness.Test) {
	t.Helper()
	refuse := func(reason string) {
		t.Helper()
		wire.Send(wire.Event{Fault: t.Name() + ": " + reason})
		t.Fatal(reason)
	}
	if _, again := taken.LoadOrStore(t, true); again {
		refuse("two specs have this one name: give each its own t.Run")
	}
	t.Cleanup(func() { taken.Delete(t) })
	traits := harness.DefaultTraits(design)
	for _, option := range options {
		option.apply(&traits)
	}
	s, err := settings.Load()
	if err := cmp.Or(err, traits.Validate(), harness.CheckSaved(false)); err != nil {
		refuse(err.Error())
	}
	wire.Send(wire.Event{Unit: traits.Unit, Simulates: true})

	for _, v := range harness.Variants(t.Name(), "/", property, design, traits, s) {
		onEachSimulator := func(t *testing.T) {
			t.Helper()
			for _, c := range v.Cases {
				t.Run(string(c.Simulator), func(t *testing.T) {
					t.Helper()
					test := v.Test
					if test == nil {
						test = directed(t)
					}
					execute(t, c, test)
				})
			}
		}
		switch {
		case v.Suffix != "":
			t.Run(v.Suffix, onEachSimulator)
		case len(v.Cases) == 0:
			t.Logf("not part of this run: it is of the %v tier, on %v", traits.Tier, traits.Simulators)
		default:
			onEachSimulator(t)
		}
	}
}

func execute(t *testing.T, c harness.Case, test harness.Test) {
	t.Helper()
	ctx, stop := signal.NotifyContext(t.Context(), os.Interrupt, syscall.SIGTERM)
	started := c.Traits.Record(c.Name, c.Simulator)
	wire.Send(wire.Event{Started: &started})
	e := &harness.Execution{Case: c, Log: t.Output()}
	defer func() { // deferred, because t.Fatal and t.Skip do not return
		interrupted := ctx.Err() != nil
		stop()
		report(t, e)
		if interrupted { // the simulation is cleaned up: let the signal take its usual course
			_ = syscall.Kill(os.Getpid(), syscall.SIGTERM)
		}
	}()
	e.Run(ctx, test)
}

// report joins what the simulation saw with what the body did to t.
func report(t *testing.T, e *harness.Execution) {
	r := e.Result
	switch {
	case e.Left && t.Skipped() && !t.Failed():
		r.State, r.Cause, r.Message = results.Skipped, "", "the test called t.Skip"
	case t.Failed() && (e.Left || r.State == results.Passed):
		r.State, r.Cause, r.Message = results.Failed, results.Check, e.Locate("the test failed before it ended")
	}
	wire.Send(wire.Event{Finished: &r, RTLAsked: settings.RTLAsked()})
	if r.State != results.Failed {
		return
	}
	if wire.Assigned() == nil {
		r.Replay = e.GoTestReplay("-run", "^"+strings.ReplaceAll(shell.Literal(e.Name), "/", "$/^")+"$")
		_, _ = t.Output().Write([]byte(r.Text() + "\n"))
	}
	t.Fail()
}
