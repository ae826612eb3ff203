package mutation

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/google/renameio/v2"

	"github.com/toroid-hdl/toroid/coverage/mutate"
	"github.com/toroid-hdl/toroid/internal/protocol/results"
)

// File is the name of a run's record in its output folder, and Format is its version.
const (
	File   = "mutants.json"
	Format = 1
)

// Outcome is what became of a mutant.
type Outcome string

// The outcomes. Only the first three count in a score.
const (
	Killed     Outcome = "killed"     // a spec failed a check, or the design hung
	Survived   Outcome = "survived"   // every spec that ran passed
	Equivalent Outcome = "equivalent" // it survived, and the list gives a reason or the prover a proof
	Unbuilt    Outcome = "unbuilt"    // a simulator refused it
	Undecided  Outcome = "undecided"  // a tool or a worker broke, or the run ended first
)

// Answer is what the prover says of a survivor.
type Answer string

// The answers.
const (
	Proved  Answer = "proved"  // it is equivalent
	Differs Answer = "differs" // an input sets it apart
	Open    Answer = "open"
)

// Finding is an answer, with its grounds.
type Finding struct {
	Answer Answer         `json:"answer"`
	Note   string         `json:"note"`
	Input  *results.Input `json:"input,omitempty"`
	// OnlyAtTheseParameters marks the proof of a change that elaboration folds away. Other parameters may bring it out.
	OnlyAtTheseParameters bool `json:"only_at_these_parameters,omitempty"`
}

func (f *Finding) String() string {
	switch {
	case f == nil:
		return ""
	case f.OnlyAtTheseParameters:
		return "proved equivalent " + f.Note + ", which says nothing of other parameters"
	}
	return map[Answer]string{Proved: "proved equivalent ", Differs: "not equivalent: ", Open: "open: "}[f.Answer] + f.Note
}

// Result is one mutant and its outcome.
type Result struct {
	ID         string          `json:"id"`
	File       string          `json:"file"` // a vpi.File's Path
	Line       int             `json:"line"`
	Unit       string          `json:"unit"`
	Operator   mutate.Operator `json:"operator"`
	From       string          `json:"from"`
	To         string          `json:"to"`
	Occurrence int             `json:"occurrence,omitempty"` // from 1, if the file has this change more than once

	Outcome  Outcome  `json:"outcome"`
	KilledBy string   `json:"killed_by,omitempty"`
	Reason   string   `json:"reason,omitempty"` // the failure, the list's reason, or the tool's words
	Prover   *Finding `json:"prover,omitempty"` // nil unless it was asked, and no proof killed the mutant
	Passed   int      `json:"specs_passed"`
	Specs    int      `json:"specs"` // that were selected and contain its file
	Seconds  float64  `json:"seconds"`
	Resumed  bool     `json:"resumed,omitempty"` // an earlier run gave the outcome
	Sources  string   `json:"sources"`           // a digest of its file
	Replay   string   `json:"replay"`
}

// IsProved reports whether the mutant is equivalent by a proof, and not only by an argument.
func (r Result) IsProved() bool {
	return r.Outcome == Equivalent && r.Prover != nil && r.Prover.Answer == Proved
}

// Label gives the outcome, with proved apart from argued.
func (r Result) Label() string {
	switch {
	case r.IsProved():
		return "proved equivalent"
	case r.Outcome == Equivalent:
		return "argued equivalent"
	}
	return string(r.Outcome)
}

// Grounds gives the reason and what the prover says.
func (r Result) Grounds() string { return strings.TrimSpace(r.Reason + "\n" + r.Prover.String()) }

// Change gives the line before and after.
func (r Result) Change() string { return r.From + "  ->  " + r.To }

// Record is the content of mutants.json.
type Record struct {
	Format  int             `json:"format"`
	Seed    uint64          `json:"seed"`
	Tier    string          `json:"tier"`
	Verdict results.Verdict `json:"verdict"`
	Seconds float64         `json:"seconds"`
	// Candidates is the number of mutants that the sample was drawn from.
	Candidates int `json:"candidates"`
	Tally
	Errors   []string       `json:"errors,omitempty"`
	Stale    []string       `json:"stale,omitempty"`    // entries of the list of equivalents
	Baseline []results.Spec `json:"baseline,omitempty"` // failures of the unmutated design
	Mutants  []Result       `json:"mutants"`
}

// Tally counts mutants by outcome.
type Tally struct {
	Killed     int `json:"killed"`
	Survived   int `json:"survived"`
	Equivalent int `json:"equivalent"`
	Proved     int `json:"proved"` // of the equivalent ones
	Unbuilt    int `json:"unbuilt"`
	Undecided  int `json:"undecided"`
}

func (t *Tally) add(r Result) {
	if r.IsProved() {
		t.Proved++
	}
	*map[Outcome]*int{Killed: &t.Killed, Survived: &t.Survived, Equivalent: &t.Equivalent, Unbuilt: &t.Unbuilt, Undecided: &t.Undecided}[r.Outcome]++
}

// conclude counts the mutants and gives the verdict.
func (r *Record) conclude() {
	r.Format, r.Tally = Format, Tally{}
	for _, m := range r.Mutants {
		r.add(m)
	}
	broken := len(r.Errors) > 0 || r.Undecided > 0 && len(r.Baseline) == 0
	for _, s := range r.Baseline {
		broken = broken || !failedCheck(s)
	}
	switch {
	case broken:
		r.Verdict = results.RunBroken
	case r.Survived+len(r.Stale)+len(r.Baseline) > 0:
		r.Verdict = results.RunFailed
	default:
		r.Verdict = results.RunPassed
	}
}

// Write puts the record in dir, atomically.
func (r *Record) Write(dir string) error {
	data, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		return err
	}
	return renameio.WriteFile(filepath.Join(dir, File), append(data, '\n'), 0o666)
}

// Read loads the record in dir.
func Read(dir string) (*Record, error) {
	path := filepath.Join(dir, File)
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var r Record
	if err := json.Unmarshal(data, &r); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if r.Format != Format {
		return nil, fmt.Errorf("%s has format %d, and this toroid reads format %d", path, r.Format, Format)
	}
	return &r, nil
}
