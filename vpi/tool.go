package vpi

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/toroid-hdl/toroid/internal/sim/toolflags"
)

// ToolError says that a program which builds need is missing or does not run.
type ToolError struct {
	// Tool is the program's name, and Package the Debian package that has it.
	Tool, Package string
	// Err is the cause.
	Err error
}

func (e *ToolError) Error() string {
	return fmt.Sprintf("cannot run %s (%v): install it, on Debian or Ubuntu with: sudo apt-get install %s",
		e.Tool, e.Err, e.Package)
}

func (e *ToolError) Unwrap() error { return e.Err }

// tool is an outside program, found on PATH.
type tool struct{ name, pkg string }

var (
	verilatorTool = tool{"verilator", "verilator"}
	iverilogTool  = tool{"iverilog", "iverilog"}
	vvpTool       = tool{"vvp", "iverilog"}
	vpiConfigTool = tool{"iverilog-vpi", "iverilog"}
)

func compilerTool() tool { return tool{cmp.Or(os.Getenv("CXX"), "g++"), "g++"} }

func (t tool) path() (string, error) {
	path, err := exec.LookPath(t.name)
	if err != nil {
		return "", &ToolError{t.name, t.pkg, errors.Unwrap(err)}
	}
	return path, nil
}

// answers holds the results of ask, by all that could change them.
var answers sync.Map

// ask returns the first line of the tool's answer to a question about itself.
func (t tool) ask(args ...string) (string, error) {
	key := strings.Join(append([]string{t.name, os.Getenv("PATH"), os.Getenv("VERILATOR_ROOT")}, args...), "\x00")
	if answer, ok := answers.Load(key); ok {
		return answer.(string), nil
	}
	path, err := t.path()
	if err != nil {
		return "", err
	}
	words := slices.Concat(t.launch(path), args)
	out, err := exec.Command(words[0], words[1:]...).Output()
	if err != nil {
		return "", &ToolError{t.name, t.pkg, err}
	}
	line, _, _ := strings.Cut(strings.TrimSpace(string(out)), "\n")
	line = strings.TrimRight(line, "\x00") // with which conda pads a path that it has moved
	answers.Store(key, line)
	return line, nil
}

// runSlots bounds how many compilers this process runs at once.
var runSlots = make(chan struct{}, runtime.NumCPU())

// failedRun is a tool's own refusal.
type failedRun struct{ output string }

func (e *failedRun) Error() string { return e.output }

// run runs the tool in dir and returns what it printed. If ctx ends, or this
// process does, so does the tool.
func (t tool) run(ctx context.Context, dir string, args ...string) (string, error) {
	path, err := t.path()
	if err != nil {
		return "", err
	}
	select {
	case runSlots <- struct{}{}:
		defer func() { <-runSlots }()
	case <-ctx.Done():
		return "", context.Cause(ctx)
	}
	words := slices.Concat(t.launch(path), args)
	cmd := exec.CommandContext(ctx, words[0], words[1:]...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "TMPDIR=.", "TMP=.") // So that a killed tool leaves nothing elsewhere.
	cmd.Env = append(cmd.Env, toolflags.Allocator())
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	runtime.LockOSThread() // Pdeathsig follows the thread, not the process.
	defer runtime.UnlockOSThread()
	out, err := cmd.CombinedOutput()
	if ctx.Err() != nil {
		return "", context.Cause(ctx)
	}
	if _, exited := errors.AsType[*exec.ExitError](err); exited {
		return "", &failedRun{cmp.Or(strings.TrimSpace(string(out)), t.name+": "+err.Error())}
	}
	return string(out), err
}
