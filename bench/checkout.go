package main

import (
	"bytes"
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
)

// A checkout is a copy of Toroid in a repository of its own, with its own caches, which start empty.
type checkout struct {
	name, dir string
	env       []string
}

// copyCheckout unpacks the tar archive that a shell command writes at the top of this repository.
func (l *lab) copyCheckout(name, archive string) (*checkout, error) {
	home, err := os.MkdirTemp(l.dir, "checkout-")
	if err != nil {
		return nil, err
	}
	c := &checkout{name: name, dir: filepath.Join(home, "toroid")}
	c.env = slices.DeleteFunc(os.Environ(), func(pair string) bool {
		return strings.HasPrefix(pair, "TOROID_") || strings.HasPrefix(pair, "MAKE") || strings.HasPrefix(pair, "GIT_")
	})
	c.env = append(c.env, "GOCACHE="+filepath.Join(home, "go-cache"), "TOROID_CACHE="+filepath.Join(home, "toroid-cache"))
	script := archive + ` >"$1.tar" && mkdir "$1" && cd "$1" && tar -xf "$1.tar" && go mod download &&
		git init -q && git add -A && git -c user.name=bench -c user.email= -c commit.gpgsign=false commit -q --no-verify -m base`
	cmd := exec.CommandContext(l.ctx, "sh", "-c", script, "sh", c.dir)
	cmd.Env = c.env
	if output, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("copying %s, which needs a git clone with its history: %w\n%s", name, err, output)
	}
	return c, nil
}

// time returns the wall-clock seconds of a command, which must end with a status, and print a text.
func (c *checkout) time(ctx context.Context, status int, prints string, command ...string) (float64, error) {
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir, cmd.Env = c.dir, c.env
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGINT) }
	start := time.Now()
	output, err := cmd.CombinedOutput()
	seconds := time.Since(start).Seconds()
	switch {
	case ctx.Err() != nil:
		return seconds, ctx.Err()
	case cmd.ProcessState.ExitCode() != status || !bytes.Contains(output, []byte(prints)):
		output = output[max(0, len(output)-4000):]
		return 0, errors.Join(err, fmt.Errorf("in %s, %q should have printed %q and ended with status %d:\n%s", c.name, command, prints, status, output))
	}
	return seconds, nil
}

// An edit replaces a text that a file has once.
type edit struct{ file, from, to string }

// edited calls f with the edit made, and then takes it back.
func (c *checkout) edited(e edit, f func() error) error {
	path := filepath.Join(c.dir, e.file)
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if bytes.Count(text, []byte(e.from)) != 1 {
		return fmt.Errorf("in %s, %s does not have %q once", c.name, e.file, e.from)
	}
	if err := os.WriteFile(path, bytes.Replace(text, []byte(e.from), []byte(e.to), 1), 0o644); err != nil {
		return err
	}
	return errors.Join(f(), os.WriteFile(path, text, 0o644))
}
