// Package wire is the protocol between the runner and the worker processes that it starts.
//
// The runner writes a [Job] to a file, names the file in an environment
// variable, and reads one [Event] a line from the worker's descriptor 3.
package wire

import (
	"regexp"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/vpi"
)

// Version changes when the protocol does so in a way that an earlier release cannot ignore:
// a user's module may hold another release of the framework than the toroid command was built from.
const Version = 1

// JobVariable is the environment variable that holds the path of the job file.
const JobVariable = "TOROID_JOB"

// Job is what one worker is to do.
type Job struct {
	Version int
	// Runner is the runner's process ID. A process with another parent has
	// merely inherited the variable, and is no worker.
	Runner int
	// Settings are the run's, by name. They are nil only from the toroid command of release 358ad5e.
	Settings map[string]string
	Filter   Filter
	// Titles are the Ginkgo specs to run, of the suite described as Suite.
	// With none, the worker lists its Ginkgo specs and runs none of them.
	Titles []string
	Suite  string
	// Sizes has a worker that lists its specs fill in [Planned.Size].
	Sizes bool
	// Overlay goes into every design; see [vpi.Design].
	Overlay map[string]string
	// Survey has the worker send a [Use] for each selected spec, and simulate nothing.
	Survey bool
	// Terse says that the runner has a [Reader], so that uses need not repeat their files.
	Terse bool
	// Lint, in a survey, holds the flags with which to lint each design; none for no lint.
	Lint []string
	// Inspect, in a survey, is nil unless each design is to be inspected.
	Inspect *Inspect
	// Fuzz, if not nil, has the worker leave out all specs but properties.
	Fuzz *Fuzz
	// Remeasured names the budgets whose figures the run is to replace, so that no spec fails for one of them.
	Remeasured []string
	// Mutation is nil outside a mutation run.
	Mutation *Mutation
	// Proving is the zero value outside "toroid prove".
	Proving Proving
}

// Use says what a spec simulates.
type Use struct {
	Spec       results.Spec // without a simulator
	Simulators []vpi.Simulator
	Top        string
	Parameters string // as text, for telling designs apart
	Files      []vpi.File
	Inputs     *Inputs     // nil from a suite that is built with an older release
	Lint       *Lint       // nil unless the job asked
	Inspection *Inspection // likewise
	// Sources, unless it is 0, is equal for a worker's uses that have the same Files and Inputs.
	Sources int
	// Proof marks a proof, whose one simulator is [results.Prover], and the replay of a counterexample to one. It is never linted.
	Proof bool   `json:",omitempty"`
	Test  string `json:"-"` // the Go test that holds the spec; the runner fills it in
}

// Size is the number of bytes in a design's files. It is larger than that of any design whose files it contains.
func Size(files []vpi.File) (bytes int) {
	for _, f := range files {
		bytes += len(f.Text)
	}
	return bytes
}

// Filter narrows a run to some of its specs. The zero value keeps them all.
type Filter struct {
	Units []string
	Focus *regexp.Regexp
}

// Event is one message from a worker.
type Event struct {
	Plan      *Plan         `json:",omitempty"`
	Started   *results.Spec `json:",omitempty"`
	Finished  *results.Spec `json:",omitempty"`
	Use       *Use          `json:",omitempty"`
	Target    *results.Spec `json:",omitempty"` // a property that can be fuzzed
	Progress  *Progress     `json:",omitempty"`
	Claimed   string        `json:",omitempty"` // the path of a saved case that has its property
	Unit      string        `json:",omitempty"` // a unit that exists, whether or not it is selected
	Fault     string        `json:",omitempty"` // a reason to trust none of the suite
	Simulates bool          `json:",omitempty"` // the Go test is a tbtest one, whether or not it is selected
	RTLAsked  bool          `json:",omitempty"` // the suite takes its sources from --rtl
}

// Plan lists the selected specs of a Ginkgo suite.
type Plan struct {
	Suite string
	Specs []Planned
}

// Planned is a spec that is yet to run.
type Planned struct {
	results.Spec
	Build    string // specs with one value share a model
	Ordered  string // specs with one value must run in one process; it is the start of their names
	Serial   bool   // nothing may run beside it
	Priority int    // higher starts earlier
	Size     int    // of its design, if the job asked; see [Size]
}
