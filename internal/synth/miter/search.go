package miter

import (
	"github.com/toroid-hdl/toroid/internal/sim/lexer"
	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/internal/synth/prove"
)

// maxSearchBits bounds the designs that are turned into gates.
const maxSearchBits = 200_000

// search puts the whole of both designs to ABC, which knows what states they can reach. It takes an input with the name of a reset for one.
func (c *comparison) search() (Proof, error) {
	original, err := circuit.ReadSynthesized(c.ctx, c.design, false)
	if err != nil {
		return Proof{}, err
	}
	mutant, err := circuit.ReadSynthesized(c.ctx, c.Mutant(c.design), false)
	if err != nil {
		return Proof{}, err
	}
	if err := fitTogether(original, mutant); err != nil {
		return Proof{}, err
	}
	reset, activeLow := "", false
	for _, port := range portsOf(original.Instance, "input") {
		if is, low := lexer.IsReset(port.Name); is && reset == "" && len(port.Bits) == 1 && port.Name != original.Clock {
			reset, activeLow = port.Name, low
		}
	}
	trace, port, engine, err := prove.Distinguish(c.ctx, original, mutant, reset, activeLow)
	if port != "" {
		return Proof{}, &Difference{trace, port}
	}
	return Proof{Engines: []string{engine}, Reset: reset}, err
}
