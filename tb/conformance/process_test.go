package conformance

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// children lists the processes that this one has started and not reaped.
func children(t *testing.T) []int {
	t.Helper()
	stats, _ := filepath.Glob("/proc/[0-9]*/stat")
	var pids []int
	for _, path := range stats {
		if pid, _, parent := processState(path); parent == os.Getpid() {
			pids = append(pids, pid)
		}
	}
	return pids
}

func processState(path string) (pid int, state string, parent int) {
	if text, err := os.ReadFile(path); err == nil {
		_, _ = fmt.Sscan(string(text), &pid)
		_, _ = fmt.Sscan(string(text[bytes.LastIndexByte(text, ')')+1:]), &state, &parent)
	}
	return pid, state, parent
}

func TestAKilledVvpFailsOneTest(t *testing.T) {
	config := tb.Config{Simulator: vpi.Icarus}
	_, err := tb.Run(t.Context(), faults, config, func(s *tb.Sim) {
		commit(0)(&bench{Sim: s})
		for _, pid := range children(t) {
			_ = syscall.Kill(pid, syscall.SIGKILL)
		}
		s.Wait(tb.After(tb.MS))
	})
	// It is no verdict on the design, so it is not a Failure.
	if _, verdict := errors.AsType[*tb.Failure](err); verdict || !strings.Contains(fmt.Sprint(err), "faults (icarus): vvp died: signal: killed") {
		t.Errorf("got %v", err)
	}
	stillWorks(t, config)
}

// userTicks returns the hundredths of a second for which a process has run its own code.
func userTicks(t *testing.T, pid string) int {
	t.Helper()
	text, err := os.ReadFile("/proc/" + pid + "/stat")
	if err != nil {
		t.Fatal(err)
	}
	ticks, _ := strconv.Atoi(strings.Fields(string(text[bytes.LastIndexByte(text, ')')+1:]))[11])
	return ticks
}

func eventually(t *testing.T, complaint string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal(complaint)
		}
	}
}

const victimVariable = "CONFORMANCE_VICTIM"

func TestVvpDoesNotOutliveItsTest(t *testing.T) {
	if fault, err := strconv.Atoi(os.Getenv(victimVariable)); err == nil {
		_, _ = tb.Run(t.Context(), faults, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
			s.Start("herald", func() { s.Wait(tb.After(faultSelected + tb.NS)); fmt.Println(children(t)[0]) })
			commit(uint64(fault))(&bench{Sim: s})
			time.Sleep(time.Minute)
		})
		return
	}
	for fault, signal := range map[string]syscall.Signal{"0": syscall.SIGINT, "6": syscall.SIGKILL} {
		scratch := t.TempDir()
		victim := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		victim.Env = append(os.Environ(), victimVariable+"="+fault, "TMPDIR="+scratch)
		out, _ := victim.StdoutPipe()
		if err := victim.Start(); err != nil {
			t.Fatal(err)
		}
		line, _ := bufio.NewReader(out).ReadString('\n')
		vvp := strings.TrimSpace(line)
		if fault == "6" { // Only the design's loop can keep vvp at work for so long from here.
			start := userTicks(t, vvp)
			eventually(t, "vvp does not spin", func() bool { return userTicks(t, vvp) >= start+3 })
		}
		if maps, err := os.ReadFile("/proc/" + vvp + "/maps"); err != nil || !bytes.Contains(maps, []byte("/memfd:toroid-link (deleted)")) {
			t.Errorf("vvp %q does not share nameless memory: %v", vvp, err)
		}
		_ = victim.Process.Signal(signal)
		_ = victim.Wait()
		eventually(t, fmt.Sprint("vvp is still running after ", signal), func() bool {
			_, state, _ := processState("/proc/" + vvp + "/stat")
			return state == "" || state == "Z"
		})
		if left, _ := os.ReadDir(scratch); len(left) > 0 {
			t.Errorf("%v left %v", signal, left)
		}
	}
}

type usage struct{ residentKiB, mappings, descriptors, goroutines, children int }

func measure(t *testing.T) usage {
	t.Helper()
	debug.FreeOSMemory()
	status, _ := os.ReadFile("/proc/self/status")
	maps, _ := os.ReadFile("/proc/self/maps")
	descriptors, _ := os.ReadDir("/proc/self/fd")
	u := usage{0, bytes.Count(maps, []byte("\n")), len(descriptors), runtime.NumGoroutine(), len(children(t))}
	_, resident, _ := strings.Cut(string(status), "VmRSS:")
	if _, err := fmt.Sscan(resident, &u.residentKiB); err != nil {
		t.Fatal(err)
	}
	// The race detector keeps its own record of every coroutine, so there only Go's heap can be judged.
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		u.residentKiB = int(stats.HeapAlloc / 1024)
	}
	return u
}

func TestManySimulationsLeakNothing(t *testing.T) {
	onEach(t, func(t *testing.T, config tb.Config) {
		count := map[vpi.Simulator]int{vpi.Verilator: 10_000, vpi.Icarus: 1_000}[config.Simulator]
		run := func(n int) {
			for i := range n {
				_, err := tb.Run(t.Context(), timing, config, func(s *tb.Sim) {
					clk, _ := (&bench{Sim: s}).start()
					s.Start("unfinished", func() { s.Wait(s.Signal("inner").Changed()); s.Wait(tb.After(tb.US)) })
					if s.Wait(clk.Cycles(2)); i%2 == 1 {
						s.Failf("on purpose")
					}
				})
				if (err != nil) != (i%2 == 1) {
					t.Fatalf("simulation %d: %v", i, err)
				}
			}
		}
		run(count / 4)
		before := measure(t)
		run(count)
		after := measure(t)
		t.Logf("before %+v, after %+v", before, after)
		// A new thread costs a stack and a few mappings. One leaked page a simulation would be 4 KiB * count.
		if after.residentKiB-before.residentKiB > 3*1024 || after.mappings-before.mappings > 64 ||
			after.descriptors > before.descriptors || after.goroutines > before.goroutines || after.children > 0 {
			t.Errorf("before %+v, after %+v", before, after)
		}
	})
}

func TestSimulationsOfOneDesignRunAtOnce(t *testing.T) {
	onEach(t, func(t *testing.T, config tb.Config) {
		const rivals = 3
		var all, open sync.WaitGroup
		open.Add(rivals)
		for offset := range uint64(rivals) {
			all.Go(func() {
				opened := sync.OnceFunc(open.Done)
				defer opened()
				_, err := tb.Run(t.Context(), timing, config, func(s *tb.Sim) {
					clk, _ := (&bench{Sim: s}).start()
					opened()
					open.Wait()
					d, inner := s.Signal("d"), s.Signal("inner")
					for i := range uint64(3000) {
						d.Set((i + 50*offset) % 256)
						if s.Wait(clk.Rising()); i > 0 && inner.Uint() != (i-1+50*offset)%256 {
							s.Failf("another simulation's value: %d", inner.Uint())
						}
					}
				})
				if err != nil {
					t.Error(err)
				}
			})
		}
		all.Wait()
	})
}

func TestWaves(t *testing.T) {
	for _, format := range []string{"vcd", "fst"} {
		onEach(t, func(t *testing.T, config tb.Config) {
			dir := filepath.Join(t.TempDir(), "les ondes é")
			config.Waves = filepath.Join(dir, "a fault."+format)
			_ = failure(t, faults, config, commit(2), "cannot go on")
			waves, err := os.ReadFile(config.Waves)
			if files, _ := os.ReadDir(dir); err != nil || len(files) != 1 {
				t.Fatalf("%v, and the folder holds %v", err, files)
			}
			if format == "vcd" {
				for _, want := range []string{" armed ", "\n#1005000\n"} {
					if !bytes.Contains(waves, []byte(want)) {
						t.Errorf("the waves lack %q", want)
					}
				}
				return
			}
			// An FST file opens with its header block, which gets the end time when the file is closed.
			const endTime = "\x00\x00\x00\x00\x00\x0f\x55\xc8"
			if len(waves) < 25 || waves[0] != 0 || string(waves[17:25]) != endTime {
				t.Errorf("not an FST file that ends at 1,005 ns: % x", waves[:min(32, len(waves))])
			}
		})
	}
}
