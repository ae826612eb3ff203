// Package fifo is an example with two clocks: a dual-clock FIFO, verified with
// streams, a scoreboard and a look at signals inside the design.
package fifo

//go:generate go run github.com/toroid-hdl/toroid/cmd/toroid bind --top async_fifo async_fifo.sv gray_pointer.sv
