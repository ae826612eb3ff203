// Package conformance holds the tests that every simulator must pass: each rule
// of the timing model, each known trap of a simulator, and each kind of fault.
// Every test states one trace, or one message, for all simulators.
package conformance
