// Package results is the record of a run, and its renderings: results.json,
// junit.xml and the summary for a terminal.
package results

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/sys/textfile"
	"github.com/toroid-hdl/toroid/tb"
)

// Format is the version of results.json.
const Format = 1

// The files of an output folder.
const (
	JSONFile  = "results.json"
	JUnitFile = "junit.xml"
)

// State is how a spec ended.
type State string

// The states.
const (
	Passed  State = "passed"
	Failed  State = "failed"
	Skipped State = "skipped"
	NotRun  State = "not run" // only in [Run.NotRun]
)

// Cause says why a spec failed.
type Cause string

// The causes. Only Check says anything about the design.
const (
	Check Cause = "check" // the design, or the test, failed a check
	Build Cause = "build" // the RTL did not build
	Tool  Cause = "tool"  // a tool is missing or broke, or the spec misuses the framework
	Lost  Cause = "lost"  // the spec gave no result: its process died, or the run was interrupted
)

// Verdict is how a whole run ended.
type Verdict string

// The verdicts.
const (
	RunPassed Verdict = "passed"
	RunFailed Verdict = "failed" // a check failed, and every spec that ran gave a result
	RunBroken Verdict = "error"  // the run cannot vouch for the design either way
	RunEmpty  Verdict = "empty"  // a shard that had no spec to run
)

// Interrupted is the error of a run that a signal ended.
const Interrupted = "interrupted"

// Waiver is a rule that a spec turned off.
type Waiver = tb.Waiver

// Spec is one spec on one simulator. Sim is empty for a spec or a Go test that simulates nothing.
type Spec struct {
	Name    string `json:"name"`
	Unit    string `json:"unit"`
	Sim     string `json:"sim"`
	Params  string `json:"params"`
	Lanes   int    `json:"lanes"`
	Tier    string `json:"tier,omitempty"`
	Package string `json:"package,omitempty"`

	// Seed is set in a run over several seeds.
	Seed *uint64 `json:"seed,omitempty"`

	State   State              `json:"state"`
	Cycles  uint64             `json:"cycles"`
	Checks  int                `json:"checks"`
	Metrics map[string]float64 `json:"metrics"`
	Trials  int                `json:"trials,omitempty"`
	Seconds float64            `json:"seconds"`
	Noise   []tb.Noise         `json:"noise,omitempty"` // of a property, from its last simulation
	Waivers []Waiver           `json:"waivers,omitempty"`
	// Unchecked is the spec's own reason for making no check.
	Unchecked string `json:"unchecked,omitempty"`
	// Proof is nil unless the spec is one.
	Proof *Proof `json:"proof,omitempty"`

	// Comparison travels from a worker to a mutation run, and is in no file.
	Comparison *Comparison `json:"comparison,omitempty"`

	Cause   Cause  `json:"cause,omitempty"`
	Message string `json:"message,omitempty"`
	// Counterexample is a property's failing value in full, if Message had to shorten it.
	Counterexample string `json:"counterexample,omitempty"`
	Waves          string `json:"waves,omitempty"`
	Replay         string `json:"replay,omitempty"`
	Log            string `json:"log,omitempty"` // what a failed spec and its design printed

	// Coverage travels from the worker to [Run.Conclude], which moves it to the run.
	Coverage *coverage.Data `json:"coverage,omitempty"`
}

// Title names the spec and its simulator, as Ginkgo shows it, and then any seed of its own.
func (s Spec) Title() string {
	title := s.Name
	if s.Sim != "" {
		title += " [" + s.Sim + "]"
	}
	if s.Seed != nil {
		title += fmt.Sprintf(" (seed %d)", *s.Seed)
	}
	return title
}

// CheckedNothing reports whether a simulation passed with no check, and did not say that it meant to.
func (s Spec) CheckedNothing() bool {
	return s.State == Passed && s.Sim != "" && s.Checks == 0 && s.Unchecked == ""
}

// Join returns the one result of several searches of a property: a failure if there is one, with the sum of their counts.
func Join(parts []Spec) Spec {
	rank := func(s Spec) int { return slices.Index([]State{Failed, Passed, Skipped}, s.State) }
	joined := slices.MinFunc(parts, func(a, b Spec) int { return cmp.Compare(rank(a), rank(b)) })
	joined.Trials, joined.Cycles, joined.Checks, joined.Waivers = 0, 0, 0, nil
	for _, part := range parts {
		joined.Trials, joined.Cycles, joined.Checks = joined.Trials+part.Trials, joined.Cycles+part.Cycles, joined.Checks+part.Checks
		joined.AddWaivers(part.Waivers)
	}
	return joined
}

// Text is a failure in full: all that a user needs to start on it.
func (s Spec) Text() string {
	text := s.Message
	if s.Waves != "" {
		text += "\n  waves:  " + s.Waves
	}
	if s.Replay != "" {
		text += "\n  replay: " + s.Replay
	}
	return text
}

// Run is the content of results.json.
type Run struct {
	Format int    `json:"format"`
	Seed   uint64 `json:"seed"`
	Seeds  int    `json:"seeds,omitempty"` // how many, counting up from Seed, if more than one
	Tier   string `json:"tier"`
	RTL    string `json:"rtl,omitempty"`
	// Proving is the run's choice of proofs, unless that is the usual one.
	Proving settings.Proofs `json:"proofs,omitempty"`
	Verdict Verdict         `json:"verdict"`
	Passed  int             `json:"passed"`
	Failed  int             `json:"failed"`
	Skipped int             `json:"skipped"`
	Seconds float64         `json:"seconds"`
	Errors  []string        `json:"errors,omitempty"` // faults that belong to no one spec
	Shard   *Shard          `json:"shard,omitempty"`  // nil for a whole run
	Specs   []Spec          `json:"specs"`

	// Stopped says why the run ended before its last spec, as in "after 3 failures". NotRun is what that left
	// out or cut short. It stands apart from Specs, so that a reader which knows nothing of it counts aright.
	Stopped string `json:"stopped,omitempty"`
	NotRun  []Spec `json:"not_run,omitempty"`

	// Plans is nil unless the verdict covers the test plans.
	Plans *Plans `json:"-"`

	// Coverage is that of the specs that passed, or nil if none was measured. It has a file of its own.
	Coverage *coverage.Data `json:"-"`
}

// Conclude sorts the specs, judges the test plans if Plans asks for that, and gives the counts and the verdict.
// A run with Plans is concluded once.
func (r *Run) Conclude() {
	r.Format, r.Specs = Format, r.sorted(r.Specs)
	r.gatherCoverage()
	r.judgePlans()
	r.Specs = r.sorted(r.Specs)
	r.settleNotRun()
	r.count()
}

func (r *Run) sorted(specs []Spec) []Spec {
	specs = append([]Spec{}, specs...)
	for i, s := range specs {
		if s.Metrics == nil {
			specs[i].Metrics = map[string]float64{}
		}
	}
	slices.SortStableFunc(specs, func(a, b Spec) int {
		return cmp.Or(cmp.Compare(a.Package, b.Package), cmp.Compare(a.Unit, b.Unit),
			cmp.Compare(a.Name, b.Name), cmp.Compare(b.Sim, a.Sim), cmp.Compare(*cmp.Or(a.Seed, &r.Seed), *cmp.Or(b.Seed, &r.Seed)))
	})
	return specs
}

// count counts the specs and gives the verdict.
func (r *Run) count() {
	var total tally
	for _, s := range r.Specs {
		total.add(s)
	}
	r.Passed, r.Failed, r.Skipped, r.Verdict = total.passed, total.failed, total.skipped, r.verdict()
}

// verdict is the one place that says whether a run has passed.
func (r *Run) verdict() Verdict {
	has := func(is func(Spec) bool) bool { return slices.ContainsFunc(r.Specs, is) }
	failed := func(s Spec) bool { return s.State != Passed && s.State != Skipped }
	switch {
	case len(r.Errors) > 0 || has(func(s Spec) bool { return failed(s) && s.Cause != Check }):
		return RunBroken
	case has(failed):
		return RunFailed
	case r.Stopped != "" || len(r.NotRun) > 0: // with no failure to show for it
		return RunBroken
	case has(func(s Spec) bool { return s.State == Passed }):
		return RunPassed
	case r.Shard != nil:
		return RunEmpty
	}
	return RunBroken
}

// NothingRan is the error of a run that verified nothing.
const NothingRan = "no spec ran a simulation: check the packages, --tier, --sim, --unit and --focus"

// NoProof is that of a run which was to have only proofs.
const NoProof = "no proof ran: check the packages, the unit, --tier and --focus, or declare one with spec.Prove"

// RequireWork keeps a whole run that verified nothing, or not what was asked, from
// passing. It is told whether the run had a focus, and whether a suite followed --rtl.
func (r *Run) RequireWork(focused, rtlUsed bool) {
	ran, simulated := false, false
	for _, s := range r.Specs {
		if s.State == Failed && (s.Cause != Check || s.Sim == "") {
			return // that is the news
		}
		ran = ran || s.State != Skipped
		simulated = simulated || s.State != Skipped && s.Sim != ""
	}
	switch {
	case len(r.Errors) > 0 || r.Stopped != "":
	case r.Proving == settings.OnlyProofs && !simulated:
		r.Errors = append(r.Errors, NoProof)
	case !ran || !simulated && !focused:
		r.Errors = append(r.Errors, NothingRan)
	case simulated && r.RTL != "" && !rtlUsed:
		r.Errors = append(r.Errors, "--rtl had no effect: give the designs a Dir from spec.RTL or tbtest.RTL")
	}
}

// tally sums a set of specs.
type tally struct {
	passed, failed, skipped, checks int
	cycles                          uint64
	seconds                         float64
}

func (t *tally) add(s Spec) {
	switch s.State {
	case Passed:
		t.passed++
	case Skipped:
		t.skipped++
	default:
		t.failed++
	}
	t.checks += s.Checks
	t.cycles += s.Cycles
	t.seconds += s.Seconds
}

// Read loads the results.json in dir, and any coverage beside it.
func Read(dir string) (*Run, error) {
	path := filepath.Join(dir, JSONFile)
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var r Run
	if err := json.Unmarshal(textfile.Decode(data), &r); err != nil {
		return nil, fmt.Errorf("%s is truncated or damaged: %w", path, err)
	}
	if r.Format != Format {
		return nil, fmt.Errorf("%s has format %d, and this toroid reads format %d", path, r.Format, Format)
	}
	if err := r.readCoverage(dir); err != nil {
		return nil, err
	}
	return &r, nil
}
