// Package vip is verification IP: ready suites for the units of anyone's TFHE accelerator over the prime
// q = 2^64 − 2^32 + 1, or over 2^64. They have the corner cases, generators and coverage that Toroid's own hardware is held to, and
// link none of that hardware.
//
// Each suite takes a module with one valid/ready stream in and one out, and declares the specs of package
// [unit]: corner cases, latency, stalls, a reset in mid-stream, and a property for "toroid fuzz". Its items are lists
// of values in natural order. The [Port]s say how wide those are on the wires, by default 64 bits, and in what order.
//
// A bad option stops the run before any design is built. docs/vip.md is the guide.
package vip

import (
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/unit"
)

// These names let a suite do with one import.
type (
	// Design says what to simulate.
	Design = tb.Design
	// Wiring says how to drive a design and read it. Without a latency, any is accepted.
	Wiring = unit.Wiring
	// Port names the signals of a stream.
	Port = unit.Port
)

// Run runs one suite, as the one Go test of a package. For several, give each a container, as in
// Describe("ntt", suite.Specs), and call [spec.Run].
func Run(t *testing.T, suite interface{ Specs() }) {
	t.Helper()
	suite.Specs()
	spec.Run(t, t.Name())
}
