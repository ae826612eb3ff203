package results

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
