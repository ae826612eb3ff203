// Package prove decides the claims of package proof.
//
// An equality is unrolled into terms, and goes to Z3. Assertions go to ABC. A counterexample comes back as a
// [Trace], which the caller is to replay on a simulator before it tells anyone.
package prove

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/vpi"
)

// DefaultLimit is the time that a proof may take, unless its options give another.
const DefaultLimit = 5 * time.Minute

// Options steer a proof.
type Options struct {
	Limit time.Duration
	Seed  uint64
}

// Counterexample is the error of a claim that is false.
type Counterexample struct {
	// Claim is the step that it refutes.
	Claim string
	Trace Trace
}

func (c *Counterexample) Error() string { return "it is false that " + c.Claim }

// Unreachable is the error of cover statements that no run reaches. There is no trace to show for it.
type Unreachable struct{ Message string }

func (u *Unreachable) Error() string { return u.Message }

// session is one proof, with its lemmas.
type session struct {
	Options
	ctx    context.Context
	record results.Proof
}

// Prove returns no error if the claim is proved, or holds to its depth. A claim is refuted by a [*Counterexample]
// or an [*Unreachable]. Any other error says why it is undecided.
func Prove(ctx context.Context, design vpi.Design, claim proof.Claim, o Options) (results.Proof, error) {
	o.Limit = cmp.Or(o.Limit, DefaultLimit)
	ctx, cancel := context.WithTimeoutCause(ctx, o.Limit, fmt.Errorf("there was no answer in %v, which toroid prove --for extends", o.Limit))
	defer cancel()
	s := &session{Options: o, ctx: ctx}
	err := Validate(claim)
	if err == nil {
		design, err = Prepare(design, claim)
	}
	if err == nil {
		design, err = withoutMessages(design)
	}
	if err == nil {
		switch claim := claim.(type) {
		case proof.Equals:
			err = s.proveEquals(design, claim)
		case proof.Assertions:
			err = s.proveAssertions(design, claim)
		}
	}
	s.record.Finding = findingOf(err)
	if err == nil && slices.ContainsFunc(s.record.Steps, func(step results.ProofStep) bool { return step.Finding == results.Bounded }) {
		s.record.Finding = results.Bounded
	}
	return s.record, err
}

func findingOf(err error) results.Finding {
	_, refuted := errors.AsType[*Counterexample](err)
	_, unreachable := errors.AsType[*Unreachable](err)
	switch {
	case err == nil:
		return results.Proved
	case refuted || unreachable:
		return results.Refuted
	}
	return results.Undecided
}

// step runs a part of the proof and records it. The work may fill in the engines, and lower the finding to [results.Bounded].
func (s *session) step(claim string, work func(*results.ProofStep) error) error {
	step, start := results.ProofStep{Claim: claim}, time.Now()
	err := work(&step)
	if step.Seconds = time.Since(start).Seconds(); err != nil || step.Finding == "" {
		step.Finding = findingOf(err)
	}
	s.record.Steps = append(s.record.Steps, step)
	if c, ok := errors.AsType[*Counterexample](err); ok {
		c.Claim = cmp.Or(c.Claim, claim)
	} else if step.Finding == results.Undecided {
		return fmt.Errorf("whether %s: %w", claim, err)
	}
	return err
}
