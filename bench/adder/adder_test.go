package adder

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/toroid-hdl/toroid/internal/toolflags"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

var design = tb.Design{Top: "adder", Sources: []string{"testdata/adder.sv"}, PortsOnly: true}

// harness returns how long Toroid takes for the cycles.
func harness(t testing.TB, simulator vpi.Simulator, cycles uint64) (took time.Duration) {
	_, err := tb.Run(t.Context(), design, tb.Config{Simulator: simulator, TimeLimit: tb.S}, func(s *tb.Sim) {
		clk, a, b, sum := s.Signal("clk_i"), s.Signal("a_i"), s.Signal("b_i"), s.Signal("sum_o")
		s.StartClock(clk, 10*tb.NS)
		start := time.Now()
		for i := range cycles {
			a.Set(i)
			b.Set(2 * i)
			s.Wait(clk.Rising())
			if i > 0 && sum.Uint() != 3*(i-1) {
				s.Failf("wrong sum")
			}
		}
		took = time.Since(start)
	})
	if err != nil {
		t.Fatal(err)
	}
	return took
}

func run(t testing.TB, name string, args ...string) string {
	out, err := exec.CommandContext(t.Context(), name, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, out)
	}
	return strings.TrimSpace(string(out))
}

// cppLoop builds the C++ loop with the flags that Toroid's models get, for the
// compiler too: with Verilator's default of -Os it would take twice as long.
func cppLoop(b *testing.B) func(cycles uint64) time.Duration {
	dir := b.TempDir()
	loop, err := filepath.Abs("testdata/loop.cpp")
	if err != nil {
		b.Fatal(err)
	}
	run(b, "verilator", append(toolflags.Verilator(), "--exe", "--build", "--Mdir", dir,
		"-CFLAGS", strings.Join(toolflags.Compiler(), " ")+" -fno-PIC -fPIE -DVL_TIME_CONTEXT",
		"-MAKEFLAGS", "OPT_FAST="+toolflags.Optimise+" OPT_GLOBAL="+toolflags.Optimise, "testdata/adder.sv", loop)...)
	program := filepath.Join(dir, "Vtop")
	return func(cycles uint64) time.Duration {
		took, err := time.ParseDuration(run(b, program, strconv.FormatUint(cycles, 10)) + "ns")
		if err != nil {
			b.Fatal(err)
		}
		return took
	}
}

// verilogBench builds the Verilog testbench. Its time leaves out vvp's start.
func verilogBench(b *testing.B) func(cycles uint64) time.Duration {
	program := filepath.Join(b.TempDir(), "adder.vvp")
	run(b, "iverilog", "-g2012", "-o", program, "testdata/adder.sv", "testdata/adder_tb.sv")
	timed := func(cycles uint64) time.Duration {
		start := time.Now()
		run(b, "vvp", "-n", program, "+cycles="+strconv.FormatUint(cycles, 10))
		return time.Since(start)
	}
	return func(cycles uint64) time.Duration { return timed(cycles) - timed(0) }
}

// compare runs the two in turns, so that both meet the same noise, and reports medians.
func compare(b *testing.B, simulator vpi.Simulator, cycles uint64, baseline func(uint64) time.Duration) {
	harness(b, simulator, 1) // Builds.
	var ours, theirs []float64
	for b.Loop() {
		ours = append(ours, float64(harness(b, simulator, cycles))/float64(cycles))
		theirs = append(theirs, float64(baseline(cycles))/float64(cycles))
	}
	median := func(x []float64) float64 { return slices.Sorted(slices.Values(x))[len(x)/2] }
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(ours), "toroid-ns/cycle")
	b.ReportMetric(median(theirs), "bare-ns/cycle")
	b.ReportMetric(median(ours)/median(theirs), "ratio")
}

func BenchmarkVerilatorAgainstCppLoop(b *testing.B) { compare(b, vpi.Verilator, 1_000_000, cppLoop(b)) }

func BenchmarkIcarusAgainstVerilogBench(b *testing.B) {
	compare(b, vpi.Icarus, 50_000, verilogBench(b))
}

func BenchmarkFreshSimulation(b *testing.B) {
	for _, simulator := range vpi.Simulators() {
		b.Run(string(simulator), func(b *testing.B) {
			harness(b, simulator, 1)
			for b.Loop() {
				harness(b, simulator, 1)
			}
		})
	}
}

func TestCyclesAllocateNothing(t *testing.T) {
	for _, simulator := range vpi.Simulators() {
		allocations := func(cycles uint64) float64 {
			return testing.AllocsPerRun(2, func() { harness(t, simulator, cycles) })
		}
		const cycles = 20_000
		if extra := allocations(cycles) - allocations(10); extra > cycles/100 {
			t.Errorf("%s: %v more allocations in %d cycles than in 10", simulator, extra, cycles)
		}
	}
}
