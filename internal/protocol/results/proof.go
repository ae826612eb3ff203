package results

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// Prover is the Sim of a spec that is a proof.
const Prover = "proof"

// Finding is what became of a claim.
type Finding string

// The findings. The first two pass, the third is a failed check, and the last leaves the run without a verdict.
const (
	Proved    Finding = "proved"
	Bounded   Finding = "holds to a depth"
	Refuted   Finding = "refuted"
	Undecided Finding = "undecided"
)

// Proof is the record of a spec that is a proof.
type Proof struct {
	Finding Finding `json:"finding"`
	// Depth is the number of cycles for which a bounded claim holds.
	Depth int `json:"depth,omitempty"`
	// Steps are the parts of the claim and of its lemmas, in the order in which they were tried.
	Steps []ProofStep `json:"steps,omitempty"`
	// Assertions are the statements that a claim of assertions is about.
	Assertions []string `json:"assertions,omitempty"`
	// Assumptions are all that the finding rests on, such as "modadd.sv:7: assume (in_a_i < Q);".
	Assumptions []string `json:"assumptions,omitempty"`
	// Unchecked are the outputs of which the claim says nothing.
	Unchecked []string `json:"unchecked,omitempty"`
	// Case is the file to which a counterexample was saved.
	Case string `json:"case,omitempty"`
}

// ProofStep is one part of a proof.
type ProofStep struct {
	Claim   string  `json:"claim"`
	Finding Finding `json:"finding"`
	// Engines are what decided it, such as "Z3 in integers".
	Engines []string `json:"engines,omitempty"`
	// Cached says that an earlier run had answered the same questions.
	Cached  bool    `json:"cached,omitempty"`
	Seconds float64 `json:"seconds"`
}

// Verdict gives the finding, with the depth of a bounded one.
func (p *Proof) Verdict() string {
	if p.Finding == Bounded {
		return fmt.Sprintf("holds to a depth of %d cycles", p.Depth)
	}
	return string(p.Finding)
}

// Text is the whole record, for a person.
func (p *Proof) Text() string {
	lines := []string{p.Verdict()}
	for _, step := range p.Steps {
		lines = append(lines, fmt.Sprintf("%s: %s%s", step.Finding, step.Claim, step.Means()))
	}
	for _, list := range []struct {
		verb  string
		items []string
	}{{"asserts", p.Assertions}, {"assumes", p.Assumptions}, {"says nothing of", p.Unchecked}} {
		for _, item := range list.items {
			lines = append(lines, list.verb+" "+item)
		}
	}
	return strings.Join(lines, "\n")
}

// Means names a step's engines in brackets, after a space, or is empty.
func (s ProofStep) Means() string {
	switch engines := strings.Join(s.Engines, ", "); {
	case engines == "":
		return ""
	case s.Cached:
		return " (" + engines + ", cached)"
	default:
		return " (" + engines + ")"
	}
}

// Proofs returns the specs that are proofs, and have a finding.
func (r *Run) Proofs() []Spec {
	return slices.DeleteFunc(slices.Clone(r.Specs), func(s Spec) bool { return s.Proof == nil })
}

// printProofs counts the findings, and names each proof that has a bound.
func (r *Run) printProofs(w io.Writer) {
	counts := map[Finding]int{}
	for _, s := range r.Proofs() {
		counts[s.Proof.Finding]++
	}
	if len(counts) == 0 {
		return
	}
	fmt.Fprintf(w, "\nproofs: %d proved, %d to a depth, %d refuted, %d undecided\n", counts[Proved], counts[Bounded], counts[Refuted], counts[Undecided])
	for _, s := range r.Proofs() {
		if s.Proof.Finding == Bounded {
			fmt.Fprintf(w, "  %s: %s\n", s.Name, s.Proof.Verdict())
		}
	}
}
