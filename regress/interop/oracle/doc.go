// Package oracle has the tests that compare Toroid with tfhe-rs. Those with the
// build tag "interop" run it, through the tool in ../tfhe-rs. The others need no
// Rust: they use what it computed, which is in testdata. See docs/interop.md.
package oracle
