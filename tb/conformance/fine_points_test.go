package conformance

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/toroid-hdl/toroid/tb"
)

func TestATaskReadsWhatTheTaskThatWokeItReads(t *testing.T) {
	// Each way returns what the woken task does first, and what wakes it.
	for name, way := range map[string]func(*bench) (sleep, wake func()){
		"event": func(b *bench) (sleep, wake func()) {
			event := tb.NewEvent(b.Sim, "go")
			return func() { b.Wait(event.Fired()) }, event.Set
		},
		"lock": func(b *bench) (sleep, wake func()) {
			lock := tb.NewLock(b.Sim, "bus")
			lock.Acquire()
			return func() { lock.Acquire(); lock.Release() }, lock.Release
		},
		"queue": func(b *bench) (sleep, wake func()) {
			queue := tb.NewQueue[int](b.Sim, "items", 0)
			return func() { queue.Get() }, func() { queue.Put(1) }
		},
	} {
		for settle, count := range map[bool]int{false: 0, true: 1} {
			t.Run(fmt.Sprintf("%s, settled %t", name, settle), func(t *testing.T) {
				want := fmt.Sprintf("5 ns: started count=%d\n5 ns: woken count=%[1]d\n5 ns: joined count=%[1]d", count)
				wantTrace(t, timing, want, func(b *bench) {
					clk, _ := b.start()
					sleep, wake := way(b)
					sleeper := b.Start("sleeper", func() { sleep(); b.show("woken", "count") })
					b.Wait(clk.Rising())
					if settle {
						b.Wait(tb.Settled())
					}
					b.Start("child", func() { b.show("started", "count") }).Join()
					wake()
					sleeper.Join()
					b.show("joined", "count")
				})
			})
		}
	}
}

func TestTriggersOnABitAValueAndAnEndedTask(t *testing.T) {
	wantTrace(t, timing, `
		75 ns: bit 3 rose
		155 ns: bit 3 fell
		156 ns: the same value again: trigger 1
		156 ns: a new value: trigger 0
		156 ns: ended already: trigger 1`,
		func(b *bench) {
			b.start()
			bit, d := b.Signal("count").Bit(3), b.Signal("d")
			b.Wait(bit.Rising())
			b.note("bit 3 rose")
			ended := b.Start("brief", func() {})
			b.Wait(bit.Falling())
			b.note("bit 3 fell")
			d.Set(0)
			b.note("the same value again: trigger %d", b.First(d.Changed(), tb.After(tb.NS)))
			d.Set(1)
			b.note("a new value: trigger %d", b.First(d.Changed(), tb.After(tb.NS)))
			b.note("ended already: trigger %d", b.First(tb.After(tb.NS), ended.Done()))
		})
}

func TestAClockThatATaskTogglesTakesDataFromTheSameStep(t *testing.T) {
	wantTrace(t, timing, `
		3 ns: same step q=7
		6 ns: later step q=7`,
		func(b *bench) {
			b.Signal("clk").Set(0)
			b.Signal("d").Set(0)
			b.put("rst_n", 0)
			b.put("rst_n", 1)
			b.Signal("d").Set(7)
			b.put("clk", 1)
			b.show("same step", "q")
			b.put("clk", 0)
			b.put("clk", 1)
			b.put("d", 9)
			b.show("later step", "q")
		})
}

func TestAnInnerSignalNamedBeforeADesignsEdgeCanBeReadAfterIt(t *testing.T) {
	wantTrace(t, timing, "25 ns: before the edge inner=3", func(b *bench) {
		b.start()
		b.Signal("inner")
		b.Signal("d").Set(3)
		b.Wait(tb.After(19 * tb.NS))
		b.Signal("d").Set(4)
		b.Wait(b.Signal("divided").Rising())
		b.show("before the edge", "inner")
	})
}

func TestTheTimeLimitIsTenMillisecondsByDefault(t *testing.T) {
	wantTrace(t, timing, "10,000,000 ns: in time", func(b *bench) { b.Wait(tb.After(10 * tb.MS)); b.note("in time") })
	wantFailures(t, timing, mistake{"time limit of 10,000,000 ns", func(b *bench) { b.Wait(tb.After(10*tb.MS + tb.PS)) }})
}

func TestAMissingMemoryFileSaysWhereItWasLookedFor(t *testing.T) {
	here, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	design := habits
	design.Plusargs = []string{"rom=" + filepath.Join("testdata", "absent.hex")}
	onEach(t, func(t *testing.T, config tb.Config) {
		_ = failure(t, design, config, func(*bench) {}, "its files are looked for in "+here+")", "testdata/absent.hex")
	})
}

func TestADeadVvpLeavesItsLastOutput(t *testing.T) {
	_, err := tb.Run(t.Context(), faults, onIcarus, func(s *tb.Sim) {
		pids := children(t)
		if len(pids) != 1 {
			s.Failf("want one vvp, found %v", pids)
		}
		go func() {
			for output := fmt.Sprintf("/proc/%d/fd/1", pids[0]); ; time.Sleep(time.Millisecond) {
				if info, err := os.Stat(output); err != nil {
					return
				} else if info.Size() > 0 {
					_ = syscall.Kill(pids[0], syscall.SIGKILL)
					return
				}
			}
		}()
		commit(7)(&bench{Sim: s})
	})
	if !strings.Contains(fmt.Sprint(err), "vvp died: signal: killed; its last words: round and round") {
		t.Errorf("got %v", err)
	}
}
