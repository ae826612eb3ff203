package vpi

import (
	"runtime"
	"testing"
	"testing/fstest"
	"time"

	"golang.org/x/sys/unix"
)

// The test's thread visits its cores in turn, which gives vvp cause to move, whether the machine is full or not.
func TestVVPKeepsTheAffinityMaskThatItWasGiven(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	design := Design{Top: "idle", Sources: []string{"idle.sv"}, FS: fstest.MapFS{"idle.sv": {Data: []byte("module idle(input a); endmodule")}}}
	model, err := Build(t.Context(), Icarus, design, BuildOptions{})
	must(err)
	var all unix.CPUSet
	must(unix.SchedGetaffinity(0, &all))
	var cores []unix.CPUSet
	for core := 0; len(cores) < all.Count(); core++ {
		if all.IsSet(core) {
			cores = append(cores, unix.CPUSet{})
			cores[len(cores)-1].Set(core)
		}
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer func() { must(unix.SchedSetaffinity(0, &all)) }()

	for _, given := range []unix.CPUSet{all, cores[0]} {
		must(unix.SchedSetaffinity(0, &given))
		sim, err := model.Open(t.Context(), OpenOptions{})
		must(err)
		defer sim.Close()
		for step := range 24 {
			here := cores[step/2%len(cores)]
			must(unix.SchedSetaffinity(0, &here))
			time.Sleep(5 * time.Millisecond) // vvp looks at the machine once in a tick of the kernel's clock.
			must(sim.Run(sim.Now()+1, false))
			var ours, its unix.CPUSet
			must(unix.SchedGetaffinity(0, &ours))
			must(unix.SchedGetaffinity(sim.conn.(*child).cmd.Process.Pid, &its))
			if core := int(sim.link.reply.core); ours != here || its != given || !given.IsSet(core) {
				t.Fatalf("vvp replied from core %d with the mask %x, not %x. The test has %x, and had %x", core, its[0], given[0], ours[0], here[0])
			}
		}
	}
}
