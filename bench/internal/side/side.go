// Package side runs one side of a comparison: a workload under Toroid, under
// cocotb, or in the barest testbench that a simulator allows.
//
// Every side is a process that reads a number of passes from each line of its
// input, makes them, and prints "done CYCLES ALLOCATIONS". So one stopwatch times
// them all, and no build or start-up is in it.
package side

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// A Program is the command line of a side, which takes the file of a stimulus.
type Program func(stimulus string) (args, env []string)

// A Process is a running side.
type Process struct {
	cmd    *exec.Cmd
	input  io.WriteCloser
	output *bufio.Scanner
	said   strings.Builder
}

// A Sample is the cost of some passes.
type Sample struct {
	Cycles uint64
	// Allocations is counted by Toroid alone.
	Allocations uint64
	// CPU is of all the process's threads, but not of its children.
	CPU time.Duration
}

// Start starts a side in the folder dir.
func (p Program) Start(ctx context.Context, dir, stimulus string) (*Process, error) {
	args, env := p(stimulus)
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), env...)
	input, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	output, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	cmd.Stderr = cmd.Stdout
	return &Process{cmd: cmd, input: input, output: bufio.NewScanner(output)}, cmd.Start()
}

// Stop ends the process.
func (p *Process) Stop() {
	_ = p.cmd.Process.Kill()
	_ = p.cmd.Wait()
}

// ErrWrongOutput is the verdict of a side whose check has failed.
var ErrWrongOutput = errors.New("the testbench found a wrong output")

// wrongOutput matches what a peer, or one of Toroid's scoreboards, then prints.
var wrongOutput = regexp.MustCompile(`wrong output|output \d+, element \d+.*\n *want `)

// Run makes the passes.
func (p *Process) Run(passes int) (s Sample, err error) {
	start := p.cpuTime()
	fmt.Fprintln(p.input, passes) // If the process has ended, its output says why.
	for p.output.Scan() {
		if n, _ := fmt.Sscanf(p.output.Text(), "done %d %d", &s.Cycles, &s.Allocations); n == 2 {
			s.CPU = p.cpuTime() - start
			return s, nil
		}
		p.said.WriteString(p.output.Text() + "\n")
	}
	if wrongOutput.MatchString(p.said.String()) {
		return s, fmt.Errorf("%w:\n%s", ErrWrongOutput, &p.said)
	}
	return s, fmt.Errorf("%s ended early:\n%s", p.cmd.Path, &p.said)
}

func (p *Process) cpuTime() time.Duration {
	const schedulerClock = 2 // Linux numbers a process's clocks as clock_getcpuclockid does here.
	var t unix.Timespec
	_ = unix.ClockGettime(int32(^p.cmd.Process.Pid<<3|schedulerClock), &t) // Fails only if it has ended, which Run reports.
	return time.Duration(t.Nano())
}

// PeakBytes returns the most memory that the process has had resident.
func (p *Process) PeakBytes() (uint64, error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.cmd.Process.Pid))
	if err != nil {
		return 0, err
	}
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kib uint64
	_, err = fmt.Sscan(rest, &kib)
	return kib << 10, err
}
