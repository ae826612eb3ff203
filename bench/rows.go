package main

import (
	"github.com/toroid-hdl/toroid/bench/internal/workload"
	"github.com/toroid-hdl/toroid/vpi"
)

// A row is one line of the table.
type row struct {
	name    string
	measure func(*lab) (measurement, error)
	target  target
}

func rows() []row {
	adder, fifo, ntt := workload.Adder, workload.FIFO, workload.NTT
	verilator, icarus := vpi.Verilator, vpi.Icarus
	return []row{
		{"Adder on Verilator, against cocotb", againstCocotb(adder, verilator, 1), atLeast(100)},
		{"FIFO on Verilator, against cocotb", againstCocotb(fifo, verilator, 1), atLeast(100)},
		{"NTT on Verilator, against cocotb", againstCocotb(ntt, verilator, 1), target{}},
		{"Adder on Verilator, plain path, against cocotb", onThePlainPath(againstCocotb(adder, verilator, 1)), target{}},
		{"FIFO on Verilator, plain path, against cocotb", onThePlainPath(againstCocotb(fifo, verilator, 1)), target{}},
		{"NTT on Verilator, plain path, against cocotb", onThePlainPath(againstCocotb(ntt, verilator, 1)), target{}},
		{"Adder on Icarus, against cocotb", againstCocotb(adder, icarus, 1), atLeast(10)},
		{"FIFO on Icarus, against cocotb", againstCocotb(fifo, icarus, 1), atLeast(10)},
		{"Adder on Icarus, plain path, against cocotb", onThePlainPath(againstCocotb(adder, icarus, 1)), target{}},
		{"Adder on Icarus, four at once, against cocotb", againstCocotb(adder, icarus, 4), atLeast(1.5)},
		{"FIFO on Icarus, four at once, against cocotb", againstCocotb(fifo, icarus, 4), atLeast(1)},
		{"Adder on Icarus, against a Verilog bench", againstBare(adder, icarus), target{}},
		{"Adder, against a C++ loop", againstBare(adder, verilator), atMost(2.5)},
		{"NTT, against a C++ loop", againstBare(ntt, verilator), atMost(1.1)},
		{"A `paper` PBS, against a C++ loop", pbsAgainstBare, atMost(1.1)},
		{"Adder, allocations per cycle", allocations(adder), none()},
		{"FIFO, allocations per cycle", allocations(fifo), none()},
		{"NTT, allocations per cycle", allocations(ntt), none()},
		{"A fresh simulation of modmul, build cached", freshSimulation, under(1, " ms")},
		{"An edit of modred, to a pass", editToVerdict(false), under(10, " s")},
		{"An edit of modred, to a failure with waves", editToVerdict(true), under(10, " s")},
		{"Adder, ten times the cycles: time", tenfold(adder, false), atMost(11)},
		{"Adder, ten times the cycles: memory", tenfold(adder, true), atMost(1.1)},
		{"FIFO, ten times the packets: time", tenfold(fifo, false), atMost(11)},
		{"FIFO, ten times the packets: memory", tenfold(fifo, true), atMost(1.1)},
		{"The model's share of the PBS regression", modelShare, under(5, "%")},
		{"`make regress` with empty caches, against the release", againstRelease(coldRegress), atMost(0.6)},
		{"`make regress` with only Toroid's cache empty, against the release", againstRelease(firstRegress), target{}},
		{"`make regress` warm, against the release", againstRelease(warmRegress), atMost(0.7)},
		{"The gate passing a harmless edit, against the release", againstRelease(passingGate), atMost(0.4)},
		{"The gate rejecting a wrong modulus, against the release", rejectingGate, atMost(0.05)},
	}
}
