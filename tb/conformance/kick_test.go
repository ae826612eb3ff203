package conformance

import (
	"runtime"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// The watchdog signals a spinning model every millisecond. On a busy machine the
// signals queue while its thread waits for a core, and then all arrive at once.
func TestQueuedKicksDoNotOverflowTheSignalStack(t *testing.T) {
	config := tb.Config{Simulator: vpi.Verilator, Seed: 1}
	stillWorks(t, config) // installs the handler

	const kick = 34 + 9 // KICK_SIGNAL in vpi/host.c, with glibc
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	set := unix.Sigset_t{Val: [16]uint64{1 << (kick - 1)}}
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	must(unix.PthreadSigmask(unix.SIG_BLOCK, &set, nil))
	for range 200 {
		must(unix.Tgkill(unix.Getpid(), unix.Gettid(), kick))
	}
	must(unix.PthreadSigmask(unix.SIG_UNBLOCK, &set, nil))
	stillWorks(t, config)
}
