// Package spec declares simulations as Ginkgo specs.
//
//	var _ = Describe("adder", func() {
//		spec.It("adds", design, func(s *tb.Sim) {
//			s.Signal("a_i").Set(2)
//			s.Signal("b_i").Set(3)
//			s.Wait(tb.Settled())
//			Expect(s.Signal("sum_o")).To(tb.Be(5))
//		})
//	})
//
//	func TestAdder(t *testing.T) { spec.Run(t, "adder") }
//
// A spec runs once on each simulator, in a fresh simulation. Its name is the
// texts of its containers and its own, and no two specs may share one. Its
// randomness depends on that name and the run's seed alone.
//
// Gomega's Expect works in every task, and fails the spec with the design, the
// simulated time and the source line.
//
// A spec takes Ginkgo's decorators and this package's. The latter are labels, so
// they apply to containers too, and the innermost one wins.
//
// Suites run under "go test", "ginkgo" and "toroid regress". docs/regressions.md
// lists the settings.
package spec

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/types"
	"github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/internal/worker/harness"
	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/tb"
)

// Run runs the specs of the package, from its one Go test.
func Run(t *testing.T, description string) {
	t.Helper()
	gomega.RegisterFailHandler(ginkgo.Fail)
	ginkgo.RunSpecs(t, description)
}

// It declares a spec that runs body in a fresh simulation of design.
// It returns true, for use as "var _ = spec.It(...)".
func It(text string, design tb.Design, body func(*tb.Sim), decorators ...any) bool {
	return declare(text, design, harness.Directed(body), nil, nil, decorators)
}

// Property declares a spec that runs body on values from gen, each in a fresh
// simulation. A value that fails is shrunk, for at most 400 simulations or 30
// seconds, and printed. The body must not modify its value.
//
// gopter's size grows with the trials, from 1 to 100. The spec fails if the
// generator discards 100 values in a row.
//
// Every property is a target of "toroid fuzz", and replays the cases that are
// saved for it in testdata/cases. docs/fuzzing.md describes both.
func Property[T any](text string, design tb.Design, gen gopter.Gen, body func(*tb.Sim, T), decorators ...any) bool {
	return declare(text, design, nil, harness.NewProperty(gen, body), nil, decorators)
}

// Prove declares a spec that proves a claim about design, for all inputs. The design's parameters
// are added to its name. It fails if the claim is refuted, and leaves the run without a verdict if it is undecided.
//
// A counterexample is replayed on a simulator before it is reported, and [On] limits those that are tried. Every
// regression replays the ones that are saved in testdata/cases. docs/proofs.md is the guide.
func Prove(text string, design tb.Design, claim proof.Claim, decorators ...any) bool {
	if claim == nil {
		Refuse(fmt.Errorf("%s: spec %q: it has no claim", types.NewCodeLocation(1), text))
		return true
	}
	design, _ = harness.WithSetParameters(design)
	return declare(joinTexts(text, harness.ProofSuffix(design)), design, nil, nil, claim, decorators)
}

// Refuse reports a mistake in how specs are declared, such as a bad option. Call it in place of [It]. The suite
// then stops before any design is built, and "toroid regress" exits with status 2.
func Refuse(mistake error) { suite.mistakes = append(suite.mistakes, fmt.Sprint(mistake)) }

// RTL returns the folder named by "toroid regress --rtl", or else usual. Use it
// as the Dir of a design whose sources that flag should replace.
func RTL(usual string) string { return cmp.Or(settings.RTL(), usual) }

// suite is what this package knows of the process's one Ginkgo suite.
var suite = struct {
	description string
	declared    map[string]types.CodeLocation // by name, selected or not
	cases       map[string]harness.Case       // by title
	mistakes    []string
}{declared: map[string]types.CodeLocation{}, cases: map[string]harness.Case{}}

// declare adds a Ginkgo spec for each selected simulator. What is not selected
// is not declared to Ginkgo, so that it is not counted as skipped.
func declare(text string, design tb.Design, directed harness.Test, property *harness.Property, claim proof.Claim, decorators []any) bool {
	location := callSite(decorators)
	containers := enclosingContainers()
	name := joinTexts(containers.FullText(), text)
	traits := harness.DefaultTraits(design)
	traits.Claim = claim
	err := applyLabels(&traits, append(slices.Clone(containers.ContainerHierarchyLabels), labelsIn(decorators)))
	if first, taken := suite.declared[name]; taken {
		if _, set := harness.WithSetParameters(design); set && claim != nil {
			return true // the same claim, which had other parameters
		}
		err = fmt.Errorf("the spec at %s has the same name", first)
	}
	if err != nil {
		suite.mistakes = append(suite.mistakes, fmt.Sprintf("%s: spec %q: %v", location, name, err))
		return true
	}
	suite.declared[name] = location
	wire.Send(wire.Event{Unit: traits.Unit})

	s, _ := settings.Load() // beginSuite reports a bad setting, before any spec runs
	for _, v := range harness.Variants(name, " ", property, design, traits, s) {
		test := v.Test
		if test == nil {
			test = directed
		}
		for _, c := range v.Cases {
			suite.cases[traits.Record(c.Name, c.Simulator).Title()] = c
			ginkgo.It(joinTexts(text, v.Suffix, "["+string(c.Simulator)+"]"), decorators, location, label("sim", string(c.Simulator)),
				func(ctx ginkgo.SpecContext) { execute(ctx, c, test, location) })
		}
	}
	return true
}

// callSite is the line that called It, Property or Prove, or the one that a decorator names instead.
func callSite(decorators []any) types.CodeLocation {
	const ownFrames = 3 // callSite, declare, and one of those
	location := types.NewCodeLocation(ownFrames)
	for _, decorator := range decorators {
		switch d := decorator.(type) {
		case ginkgo.Offset:
			location = types.NewCodeLocation(ownFrames + int(d))
		case types.CodeLocation:
			location = d
		}
	}
	return location
}

func enclosingContainers() types.ConstructionNodeReport {
	defer func() { _ = recover() }() // Ginkgo panics at the top level, where there are none
	return ginkgo.CurrentTreeConstructionNodeReport()
}

// joinTexts joins the texts of nested nodes as Ginkgo does.
func joinTexts(texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), " ")
}

// execute is the body of a Ginkgo spec.
func execute(ctx ginkgo.SpecContext, c harness.Case, test harness.Test, location types.CodeLocation) {
	e := &harness.Execution{Case: c, Log: ginkgo.GinkgoWriter, Final: raisedByGinkgo}
	e.Run(ctx, test)
	executions.Store(e.Result.Title(), e)
	if e.Result.State == results.Passed {
		return
	}
	shown := e.Result
	if wire.Assigned() == nil {
		shown.Replay = c.GoTestReplay("-ginkgo.focus", goTestFocus(ctx.SpecReport()))
	}
	if raisedByGinkgo(e.Failure) {
		// Ginkgo has its message already, and would ignore a second one.
		shown.Message = e.Locate("stopped by Ginkgo")
		ginkgo.AddReportEntry("simulation", shown.Text()+"\n", location, ginkgo.ReportEntryVisibilityFailureOrVerbose)
		panic(e.Failure.Panic)
	}
	ginkgo.Fail(shown.Text() + "\n") // or Ginkgo's colour code would end the replay command
}

// raisedByGinkgo reports whether a task called Ginkgo's own Fail, Skip or AbortSuite.
func raisedByGinkgo(f *tb.Failure) bool {
	if f == nil {
		return false
	}
	_, ok := f.Panic.(types.GinkgoError)
	return ok
}

// goTestFocus is the -ginkgo.focus that runs a spec, with the others of its ordered container.
func goTestFocus(report ginkgo.SpecReport) string {
	if prefix := orderedPrefix(report); prefix != "" {
		return "^" + shell.Literal(suite.description+" "+prefix)
	}
	return exactFocus(suite.description, report.FullText())
}

func exactFocus(description, title string) string {
	return "^" + shell.Literal(description+" "+title) + "$"
}

// orderedPrefix is how the names start of the specs that must run together with
// this one, or "" if it stands alone. Ginkgo does not say which container is the
// ordered one, so this is the outermost that has a text.
func orderedPrefix(report ginkgo.SpecReport) string {
	if text := cmp.Or(report.ContainerHierarchyTexts...); report.IsInOrderedContainer && text != "" {
		return text + " "
	}
	return ""
}
