package vpi

// #cgo nocallback toroid_exchange
// #cgo noescape toroid_exchange
// #include "host.h"
import "C"

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/toroid-hdl/toroid/internal/sim/toolflags"
)

// exitGrace is how long a finished vvp may take to close its waves.
const exitGrace = time.Minute

// yieldEvery keeps a test from looking like a goroutine that hogs its thread. Go preempts one of those
// after 10 ms, and if it was waiting for vvp, Go's monitor thread then polls some fifty times in a row.
const yieldEvery = 4 * time.Millisecond

// child is a connection to vvp. All that the two share is nameless, so nothing
// outlives them, however they end.
type child struct {
	link     *link
	door     C.toroid_door
	pipes    []int // The ends that this process holds.
	output   *os.File
	cmd      *exec.Cmd
	wait     func() error
	finished bool
	yielded  time.Time
	dumpfile string // What vvp prints as it opens the waves.
}

func (i icarus) start(m *Model, o *OpenOptions) (connection, error) {
	vvp, err := vvpTool.path()
	if err != nil {
		return nil, err
	}
	module, err := i.module(context.Background())
	if err != nil {
		return nil, err
	}
	c := &child{cmd: exec.Command(vvp, "-n", "-M", filepath.Dir(module), "-m", "toroid", m.product)}
	// In a group of its own, vvp cannot take Ctrl-C for a $stop.
	c.cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	c.cmd.Args = append(c.cmd.Args, m.plusargs()...)
	c.cmd.Env = append(os.Environ(), toolflags.Allocator())
	err = c.prepare(m.options.Waves, o.Waves)
	if err == nil {
		err = startDeaf(c.cmd)
	}
	for _, f := range c.cmd.ExtraFiles {
		_ = f.Close()
	}
	if err != nil {
		c.release()
		return nil, fmt.Errorf("starting vvp: %w", err)
	}
	c.wait = sync.OnceValue(c.cmd.Wait)
	return c, nil
}

// startDeaf starts vvp with the signals blocked that it would take for the design's $finish.
// A batch system sends them to every process of a job, and vvp ends with its parent anyway.
func startDeaf(cmd *exec.Cmd) error {
	var blocked, usual unix.Sigset_t
	blocked.Val[0] = 1<<(unix.SIGHUP-1) | 1<<(unix.SIGINT-1) | 1<<(unix.SIGTERM-1)
	runtime.LockOSThread() // a child inherits the mask of the thread that starts it
	defer runtime.UnlockOSThread()
	if err := unix.PthreadSigmask(unix.SIG_BLOCK, &blocked, &usual); err != nil {
		return err
	}
	defer func() { _ = unix.PthreadSigmask(unix.SIG_SETMASK, &usual, nil) }()
	return cmd.Start()
}

// prepare makes what vvp inherits: descriptors 3 to 5 and, for waves, 6.
func (c *child) prepare(format, waves string) error {
	memory, err := memoryFile("toroid-link")
	if err != nil {
		return err
	}
	c.cmd.ExtraFiles = append(c.cmd.ExtraFiles, memory)
	if err := memory.Truncate(C.sizeof_toroid_link); err != nil {
		return err
	}
	if c.link, err = mapLink(int(memory.Fd())); err != nil {
		return err
	}
	// Go's default for GOMAXPROCS follows the cgroup's quota of CPU time.
	c.link.rationed = C.uint32_t(flag(runtime.GOMAXPROCS(0) < runtime.NumCPU()))
	if err := c.connectDoor(); err != nil {
		return err
	}
	if c.output, err = memoryFile("toroid-output"); err != nil {
		return err
	}
	if _, err := unix.FcntlInt(c.output.Fd(), unix.F_SETFL, unix.O_APPEND); err != nil {
		return err
	}
	c.cmd.Stdout, c.cmd.Stderr = c.output, c.output
	if waves == "" {
		return nil
	}
	// vvp refuses a file name that is not ASCII, so it reaches the folder by descriptor.
	folder, err := os.Open(filepath.Dir(waves))
	if err != nil {
		return err
	}
	c.cmd.ExtraFiles = append(c.cmd.ExtraFiles, folder)
	path := "/proc/self/fd/6/" + filepath.Base(waves)
	c.cmd.Args = append(c.cmd.Args, "-"+format, "+"+wavesModule+"="+path)
	c.dumpfile = strings.ToUpper(format) + " info: dumpfile " + path
	return nil
}

// connectDoor makes the doorbell's pipes. They block, so they stay out of Go's poller.
func (c *child) connectDoor() error {
	var requests, replies [2]int
	if err := unix.Pipe2(requests[:], unix.O_CLOEXEC); err != nil {
		return err
	}
	c.pipes = append(c.pipes, requests[:]...) // With the reading end open here too, a ring for a dead vvp raises no SIGPIPE.
	inherited, err := unix.FcntlInt(uintptr(requests[0]), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return err
	}
	c.cmd.ExtraFiles = append(c.cmd.ExtraFiles, os.NewFile(uintptr(inherited), "requests"))
	if err := unix.Pipe2(replies[:], unix.O_CLOEXEC); err != nil {
		return err
	}
	c.pipes = append(c.pipes, replies[0])
	c.cmd.ExtraFiles = append(c.cmd.ExtraFiles, os.NewFile(uintptr(replies[1]), "replies"))
	c.door.from_peer, c.door.to_peer = C.int(replies[0]), C.int(requests[1])
	return nil
}

func memoryFile(name string) (*os.File, error) {
	fd, err := unix.MemfdCreate(name, unix.MFD_CLOEXEC)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(fd), name), nil
}

func (*child) open(s *Sim) error {
	err := s.requestOpen("", false)
	// vvp is the first to miss a system task.
	if fault, ok := errors.AsType[*Fault](err); ok && fault.Crashed && strings.Contains(s.lastOutput, "Program not runnable") {
		return &BuildError{Icarus, s.model.design.Top, strings.TrimSpace(s.lastOutput)}
	}
	return err
}

func (c *child) notice() string { return c.dumpfile }

// vvp starts as it opens, and VPI knows all about a node. So these have nothing to add.

func (*child) begin(*Sim) error { return nil }

func (*child) complete(_ string, _ bool, listed []*Node) ([]*Node, []string) { return listed, nil }

func (*child) adopt(*Cell) uint64 { return 0 }

func (*child) watching(*Cell) {}

func (c *child) shared() *link { return c.link }

func (c *child) exchange() bool {
	finishing := c.link.op == C.TOROID_FINISH
	alive := C.toroid_exchange(C.uintptr_t(uintptr(unsafe.Pointer(c.link))), &c.door) != 0
	c.finished = alive && finishing
	if c.door.heard%8 == 0 && time.Since(c.yielded) > yieldEvery {
		runtime.Gosched()
		c.yielded = time.Now()
	}
	return alive
}

func (c *child) epitaph() (string, string) {
	cause := "vvp ended unasked"
	if err := c.wait(); err != nil {
		cause = "vvp died: " + err.Error()
	}
	var output strings.Builder
	_, _ = io.Copy(&output, io.NewSectionReader(c.output, 0, C.TOROID_OUTPUT_BYTES))
	return cause, output.String()
}

func (c *child) abandon() bool {
	_ = c.cmd.Process.Kill()
	return true
}

func (c *child) close() {
	if c.finished {
		defer time.AfterFunc(exitGrace, func() { c.abandon() }).Stop()
	} else {
		c.abandon()
	}
	_ = c.wait()
	c.release()
}

func (c *child) release() {
	for _, fd := range c.pipes {
		_ = unix.Close(fd)
	}
	_ = c.output.Close() // It allows nil.
	if c.link != nil {
		unmapLink(c.link)
	}
}
