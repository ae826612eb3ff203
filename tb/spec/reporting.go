package spec

import (
	"flag"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/types"
	"golang.org/x/sync/errgroup"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/sys/process"
	"github.com/toroid-hdl/toroid/internal/worker/harness"
	"github.com/toroid-hdl/toroid/tb"
)

// executions holds each finished *harness.Execution by title. Ginkgo abandons a
// spec that outlives its timeout, so they may arrive from several goroutines.
var executions sync.Map

// The hooks do not depend on Run, so a suite may call Ginkgo's RunSpecs itself.
func init() {
	harness.GinkgoLinked = true
	ginkgo.ReportBeforeSuite(beginSuite)
	job := wire.Assigned()
	if job == nil {
		ginkgo.ReportAfterEach(refuseSkip)
		return
	}
	setGinkgoFlag("no-color", "true")
	setGinkgoFlag("silence-skips", "true")
	setGinkgoFlag("timeout", "0") // simulations have limits of their own
	if len(job.Titles) == 0 {
		setGinkgoFlag("dry-run", "true")
		ginkgo.ReportAfterSuite("toroid", sendPlan)
		return
	}
	for _, title := range job.Titles {
		setGinkgoFlag("focus", exactFocus(job.Suite, title))
	}
	ginkgo.ReportBeforeEach(sendStart)
	ginkgo.ReportAfterEach(sendResult)
	ginkgo.ReportAfterSuite("toroid", sendSuiteFailures)
}

func setGinkgoFlag(name, value string) {
	if err := flag.Set("ginkgo."+name, value); err != nil {
		panic(err)
	}
}

// beginSuite stops a suite that is declared or set up wrongly.
func beginSuite(report ginkgo.Report) {
	suite.description = report.SuiteDescription
	mistakes := suite.mistakes
	if _, err := settings.Load(); err != nil {
		mistakes = append(mistakes, err.Error())
	}
	if err := harness.CheckSaved(true); err != nil && len(mistakes) == 0 { // a spec with a mistake claims nothing
		mistakes = append(mistakes, err.Error())
	}
	if len(mistakes) > 0 {
		message := strings.Join(mistakes, "\n")
		wire.Send(wire.Event{Fault: message})
		ginkgo.Fail(message)
	}
}

// refuseSkip fails a spec that was skipped after a check had failed. Ginkgo
// keeps the first outcome that it is told of, and only a report node can replace that.
func refuseSkip(report ginkgo.SpecReport) {
	stored, ok := executions.LoadAndDelete(report.FullText())
	if !ok || report.State != types.SpecStateSkipped {
		return
	}
	if e := stored.(*harness.Execution); e.Result.State == results.Failed && !raisedByGinkgo(e.Failure) {
		ginkgo.Fail(e.Result.Text() + "\n")
	}
}

// describe gives the identity of a spec, be it a simulation or an ordinary one.
func describe(report ginkgo.SpecReport) (wire.Planned, harness.Traits, error) {
	planned := wire.Planned{Ordered: orderedPrefix(report), Serial: report.IsSerial, Priority: report.SpecPriority}
	if c, ok := suite.cases[report.FullText()]; ok {
		planned.Spec = c.Traits.Record(c.Name, c.Simulator)
		planned.Build = fmt.Sprint(c.Simulator, c.Design.Top, c.Design.Parameters, c.Design.Defines)
		return planned, c.Traits, nil
	}
	traits := harness.DefaultTraits(tb.Design{})
	err := applyLabels(&traits, append(slices.Clone(report.ContainerHierarchyLabels), report.LeafNodeLabels))
	planned.Spec = traits.Record(report.FullText(), "")
	return planned, traits, err
}

// sendPlan tells the runner which specs a dry run found.
func sendPlan(report ginkgo.Report) {
	s, _ := settings.Load() // beginSuite has reported any error
	plan := &wire.Plan{Suite: report.SuiteDescription}
	seen := map[string]types.CodeLocation{}
	for _, r := range report.SpecReports.WithLeafNodeType(types.NodeTypeIt) {
		planned, traits, err := describe(r)
		if first, taken := seen[r.FullText()]; taken {
			err = fmt.Errorf("the spec at %s has the same name", first)
		}
		seen[r.FullText()] = r.LeafNodeLocation
		if report.SuiteHasProgrammaticFocus && r.State == types.SpecStatePassed {
			err = fmt.Errorf("it is focused in the source, which hides the other specs: remove the focus and use --focus")
		}
		if err != nil {
			wire.Send(wire.Event{Fault: fmt.Sprintf("%s: spec %q: %v", r.LeafNodeLocation, planned.Name, err)})
			continue
		}
		wire.Send(wire.Event{Unit: traits.Unit})
		if r.State == types.SpecStatePending {
			planned.State, planned.Message = results.Skipped, "pending"
		}
		wanted := s.Proofs != settings.OnlyProofs || planned.Sim == results.Prover
		if r.State != types.SpecStateSkipped && wanted && traits.Selected(planned.Name, s) {
			plan.Specs = append(plan.Specs, planned)
		}
	}
	if wire.Assigned().Sizes {
		addSizes(plan.Specs)
	}
	wire.Send(wire.Event{Plan: plan})
}

// addSizes uses every core, since the run's other workers wait for the plan.
func addSizes(specs []wire.Planned) {
	var readers errgroup.Group
	readers.SetLimit(runtime.GOMAXPROCS(0))
	for i, s := range specs {
		if c, simulates := suite.cases[s.Title()]; simulates {
			readers.Go(func() error {
				specs[i].Size = harness.Size(c.Design)
				return nil
			})
		}
	}
	_ = readers.Wait()
}

func sendStart(report ginkgo.SpecReport) {
	if !report.State.Is(types.SpecStateSkipped | types.SpecStatePending) {
		planned, _, _ := describe(report) // sendPlan has reported any error
		wire.Send(wire.Event{Started: &planned.Spec})
	}
}

// sendResult reports Ginkgo's verdict, which also covers the spec's set-up and
// clean-up, with the simulation's figures.
func sendResult(report ginkgo.SpecReport) {
	if report.State == types.SpecStatePending || report.State == types.SpecStateSkipped && report.Failure.IsZero() {
		return // not this worker's spec, or never started
	}
	planned, _, _ := describe(report)
	e := &harness.Execution{Result: planned.Spec}
	if stored, ok := executions.LoadAndDelete(report.FullText()); ok {
		e = stored.(*harness.Execution)
	}
	r := e.Result
	r.Seconds = report.RunTime.Seconds()
	switch {
	case report.State == types.SpecStateSkipped && (r.State != results.Failed || raisedByGinkgo(e.Failure)):
		r.State, r.Cause, r.Message = results.Skipped, "", report.Failure.Message
	case report.State == types.SpecStateInterrupted:
		r.State, r.Cause, r.Message = results.Failed, results.Lost, "interrupted"
	case raisedByGinkgo(e.Failure):
		r.Message = e.Locate(failureText(report.Failure))
	case report.State == types.SpecStatePassed && r.State != results.Failed:
		r.State = results.Passed
	case r.State != results.Failed || report.State == types.SpecStateTimedout:
		r.State, r.Cause, r.Message = results.Failed, results.Check, failureText(report.Failure)
	}
	if r.State == results.Failed {
		var log process.Output
		_, _ = log.Write([]byte(report.CapturedGinkgoWriterOutput))
		r.Log = log.String()
	}
	wire.Send(wire.Event{Finished: &r, RTLAsked: settings.RTLAsked()})
}

// sendSuiteFailures reports failures in BeforeSuite and its kind.
func sendSuiteFailures(report ginkgo.Report) {
	for _, r := range report.SpecReports {
		if r.LeafNodeType != types.NodeTypeIt && r.Failed() {
			wire.Send(wire.Event{Finished: &results.Spec{
				Name:  joinTexts(report.SuiteDescription, "["+r.LeafNodeType.String()+"]", r.LeafNodeText),
				State: results.Failed, Cause: results.Check, Message: failureText(r.Failure),
			}})
		}
	}
}

func failureText(f types.Failure) string {
	return strings.TrimSpace(f.Message+"\n"+f.ForwardedPanic) + "\nsource: " + f.Location.String()
}
