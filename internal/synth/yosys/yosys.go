// Package yosys runs Yosys on a copy of a design, and reads the netlists that it writes.
//
// The copy has plain names, so no path of the user's stands in a script or on a command line.
package yosys

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/toroid-hdl/toroid/internal/sim/source"
	"github.com/toroid-hdl/toroid/internal/sys/process"
)

// limited runs its arguments under a limit of memory, unless the user has set a lower one.
const limited = `ulimit -v %d 2>/dev/null; ulimit -c 0; exec "$@"`

func missing(cause error) error {
	return fmt.Errorf("cannot run yosys (%w): install it, on Debian or Ubuntu with: sudo apt-get install yosys", cause)
}

// Find returns the path of Yosys, or an error that says how to install it.
func Find() (string, error) {
	path, err := exec.LookPath("yosys")
	if err != nil {
		return "", missing(errors.Unwrap(err))
	}
	return path, nil
}

// FindBeside returns the path of a program that comes with Yosys.
func FindBeside(name string) (string, error) {
	program, err := Find()
	if err != nil {
		return "", err
	}
	if path, err := exec.LookPath(filepath.Join(filepath.Dir(program), name)); err == nil {
		return path, nil
	}
	path, err := exec.LookPath(name)
	if err != nil {
		return "", fmt.Errorf("cannot run %s (%w), which should have come with %s: install Yosys with its ABC", name, errors.Unwrap(err), program)
	}
	return path, nil
}

// Version returns the line with which Yosys names itself.
func Version(ctx context.Context) (string, error) {
	program, err := Find()
	if err != nil {
		return "", err
	}
	return VersionOf(ctx, program)
}

// VersionOf is like [Version], for the Yosys at a path.
func VersionOf(ctx context.Context, program string) (string, error) {
	out, err := exec.CommandContext(ctx, program, "-V").Output()
	if err != nil {
		return "", missing(err)
	}
	return strings.TrimSpace(string(out)), nil
}

// Workspace is a temporary folder in which scripts run.
type Workspace struct {
	// The limits on one run, which a loop without end in elaboration would pass.
	TimeLimit time.Duration
	MemoryGiB int

	program, dir string
	copy         *source.Stage // of the design, once there is one
}

// Open returns an empty workspace, which the caller must close.
func Open() (*Workspace, error) {
	program, err := Find()
	if err != nil {
		return nil, err
	}
	return OpenFor(program)
}

// OpenFor is like [Open], for the Yosys at a path.
func OpenFor(program string) (*Workspace, error) {
	dir, err := os.MkdirTemp("", "toroid-yosys-")
	if err != nil {
		return nil, err
	}
	return &Workspace{TimeLimit: 2 * time.Minute, MemoryGiB: 4, program: program, dir: dir}, nil
}

// Close removes the folder.
func (w *Workspace) Close() { _ = os.RemoveAll(w.dir) }

// Write puts a file in the workspace.
func (w *Workspace) Write(name, text string) error {
	return os.WriteFile(filepath.Join(w.dir, name), []byte(text), 0o600)
}

// Read returns a file that a script wrote.
func (w *Workspace) Read(name string) ([]byte, error) {
	const limit = 256 << 20
	path := filepath.Join(w.dir, name)
	if info, err := os.Stat(path); err == nil && info.Size() > limit {
		return nil, fmt.Errorf("the design's netlist is larger than the limit of %d MiB", limit>>20)
	}
	return os.ReadFile(path)
}

// Refusal is an error that Yosys reported, with the user's file names in it.
type Refusal struct{ Message string }

func (r *Refusal) Error() string { return r.Message }

// Exec runs a program in the folder, under the limit of memory, and returns what it printed.
func (w *Workspace) Exec(ctx context.Context, command ...string) (string, error) {
	var output process.Output
	cmd := exec.Command("/bin/sh", append([]string{"-c", fmt.Sprintf(limited, w.MemoryGiB<<20), "sh"}, command...)...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = w.dir, &output, &output
	// ABC takes no path with a space, and Yosys keeps a history in the home folder.
	cmd.Env = append(os.Environ(), "TMPDIR=.", "HOME="+w.dir)
	if caches, err := os.UserCacheDir(); err == nil { // where the builds from PyPI keep their machine code
		cmd.Env = append(cmd.Env, "XDG_CACHE_HOME="+caches)
	}
	err := process.Run(ctx, cmd)
	return w.Restore(output.String()), err
}

// Run runs a script, and returns Yosys's warnings.
func (w *Workspace) Run(ctx context.Context, script string) ([]string, error) {
	if err := w.Write("script.ys", script); err != nil {
		return nil, err
	}
	timed, cancel := context.WithTimeout(ctx, w.TimeLimit)
	defer cancel()
	text, err := w.Exec(timed, w.program, "-q", "-s", "script.ys")
	switch {
	case err == nil:
		return marked(text, "Warning: "), nil
	case ctx.Err() != nil:
		return nil, fmt.Errorf("stopped Yosys: %w", context.Cause(ctx))
	case timed.Err() != nil:
		return nil, fmt.Errorf("stopped Yosys at the limit of %.0f minutes: the design is too large, or a loop in it has no end", w.TimeLimit.Minutes())
	case strings.Contains(text, "bad_alloc"):
		return nil, fmt.Errorf("stopped Yosys at the limit of %d GiB of memory: the design is too large", w.MemoryGiB)
	case strings.Contains(err.Error(), syscall.SIGSEGV.String()):
		return nil, fmt.Errorf("yosys crashed (%w), as it does when modules or functions nest without end", err)
	}
	if causes := marked(text, "ERROR: "); len(causes) > 0 {
		return nil, &Refusal{strings.Join(causes, "\n")}
	}
	return nil, errors.New(strings.TrimSpace(fmt.Sprintf("yosys failed without naming a cause (%v)\n%s", err, text)))
}

// marked returns each distinct line that has a mark, without the mark.
func marked(text, mark string) (lines []string) {
	for line := range strings.Lines(text) {
		before, after, found := strings.Cut(strings.TrimSpace(line), mark)
		if found && !slices.Contains(lines, before+after) {
			lines = append(lines, before+after)
		}
	}
	return lines
}
