// Package timer is an example with a bus: a timer behind an AXI4-Lite port,
// verified through a bus manager.
package timer

//go:generate go run github.com/toroid-hdl/toroid/cmd/toroid bind --top timer timer.sv
