// Package adder measures the harness's cost per cycle, on a design too small to
// hide it, beside the cheapest testbench that each simulator allows:
//
//	go test ./bench/adder -run '^$' -bench .
//
// Every testbench makes two writes, a read and a comparison in each cycle.
package adder
