// Package process runs child processes that cannot outlive this one, even if it is killed.
package process

import (
	"context"
	"errors"
	"os/exec"
	"syscall"
	"time"
)

// Self is this program's file, even after another has taken its name.
const Self = "/proc/self/exe"

// grace is how long a cancelled child has to clean up.
const grace = 5 * time.Second

// guardScript waits for its input to close, which the kernel does however this
// process ends. It then ends its process group, politely first.
const guardScript = `trap '' INT TERM HUP; read -r _; kill -TERM 0; sleep 2; kill -KILL 0`

// Run runs cmd in a process group of its own, and leaves nothing of that group
// running. When ctx ends, the group gets SIGTERM, and SIGKILL five seconds later.
func Run(ctx context.Context, cmd *exec.Cmd) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	guard := exec.Command("/bin/sh", "-c", guardScript)
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if _, err := guard.StdinPipe(); err != nil { // guard holds it open until Wait
		return err
	}
	if err := guard.Start(); err != nil {
		return err
	}
	group := guard.Process.Pid // not reused until the guard is waited for
	defer func() {
		_ = syscall.Kill(-group, syscall.SIGKILL)
		_ = guard.Wait()
	}()

	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: group}
	cmd.WaitDelay = time.Second // a stray grandchild may hold the output open
	if err := cmd.Start(); err != nil {
		return err
	}
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		if err = cmd.Wait(); errors.Is(err, exec.ErrWaitDelay) {
			err = nil
		}
	}()
	select {
	case <-done:
		return err
	case <-ctx.Done():
	}
	_ = syscall.Kill(-group, syscall.SIGTERM)
	select {
	case <-done:
	case <-time.After(grace):
		_ = cmd.Process.Kill()
		<-done
	}
	return ctx.Err()
}
