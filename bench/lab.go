package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sys/unix"

	"github.com/toroid-hdl/toroid/bench/internal/side"
	"github.com/toroid-hdl/toroid/bench/internal/workload"
)

// A lab is what the rows of one run share.
type lab struct {
	ctx    context.Context
	dir    string // for files that go when the run ends
	toroid string // the command
	// installed has the Verilator on PATH, and current the one that cocotb needs.
	installed, current side.Tools
	growths            map[*workload.Workload]*growth
	rivals             *rivalry
}

// describe names the machine and the tools.
func (l *lab) describe() (string, error) {
	var err error
	word := func(t *side.Tools, n int, args ...string) string {
		answer, failure := t.Ask(l.ctx, args...)
		if words := strings.Fields(answer); n < len(words) {
			return words[n]
		}
		err = errors.Join(err, failure)
		return "(unknown)"
	}
	python := filepath.Join(l.current.Python, "bin", "python")
	version := func(name string) string {
		return word(&l.current, 0, python, "-c", "import importlib.metadata as m, sys; print(m.version(sys.argv[1]))", name)
	}
	processors, _ := os.ReadFile("/proc/cpuinfo")
	_, model, _ := strings.Cut(string(processors), "model name\t: ")
	model, _, _ = strings.Cut(model, "\n")
	load, _ := os.ReadFile("/proc/loadavg")
	busy, _, _ := strings.Cut(string(load), " ")
	return fmt.Sprintf("%d cores of %s, with a load of %s at the start. Go %s, g++ %s, Verilator %s, Icarus %s.\n"+
		"Against cocotb: Verilator %s on both sides, cocotb %s, cocotbext-axi %s, Python %s.",
		runtime.NumCPU(), model, busy, strings.TrimPrefix(runtime.Version(), "go"), word(&l.installed, 0, "g++", "-dumpfullversion"),
		word(&l.installed, 1, "verilator", "--version"), word(&l.installed, 3, "iverilog", "-V"),
		version("verilator"), version("cocotb"), version("cocotbext-axi"), word(&l.current, 1, python, "--version")), err
}

// start starts a side on a workload's stimulus.
func (l *lab) start(p side.Program, w *workload.Workload, spoiled bool) (*side.Process, error) {
	path := filepath.Join(l.dir, fmt.Sprintf("%s-%t.stimulus", w.Name, spoiled))
	if _, err := os.Stat(path); err != nil {
		stimulus, err := w.Stimulus(l.ctx, spoiled)
		if err != nil {
			return nil, err
		}
		if err := os.WriteFile(path, stimulus.Encode(), 0o644); err != nil {
			return nil, err
		}
	}
	return p.Start(l.ctx, l.dir, path)
}

// proveChecks fails unless the side notices a spoiled stimulus.
func (l *lab) proveChecks(p side.Program, w *workload.Workload) error {
	process, err := l.start(p, w, true)
	if err != nil {
		return err
	}
	defer process.Stop()
	switch _, err := process.Run(1); {
	case err == nil:
		args, _ := p("")
		return fmt.Errorf("%s passed a spoiled stimulus, so its time means nothing", args[0])
	case !errors.Is(err, side.ErrWrongOutput):
		return err
	}
	return nil
}

// onTwoCores calls f, and keeps the processes that it starts to two cores.
func onTwoCores(f func() error) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var all, two unix.CPUSet
	if err := unix.SchedGetaffinity(0, &all); err != nil {
		return err
	}
	for cpu := 0; two.Count() < min(2, all.Count()); cpu++ {
		if all.IsSet(cpu) {
			two.Set(cpu)
		}
	}
	if err := unix.SchedSetaffinity(0, &two); err != nil {
		return err
	}
	return errors.Join(f(), unix.SchedSetaffinity(0, &all))
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
