// Package counter is the smallest example: a counter, verified by Ginkgo specs,
// a gopter property and a plain Go test.
package counter

//go:generate go run github.com/toroid-hdl/toroid/cmd/toroid bind --top counter counter.sv
