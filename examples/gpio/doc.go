// Package gpio verifies a block in modern SystemVerilog, with a package, structures, an enum, an interface port and
// pads. It needs no wrapper, and reads and writes the fields by their names.
package gpio

//go:generate go run github.com/toroid-hdl/toroid/cmd/toroid bind --top gpio gpio.sv
