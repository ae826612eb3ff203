package conformance

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/toroid-hdl/toroid/tb"
)

// Tasks with random triggers, which read, write, start, cancel and stop the clock,
// leave one trace whether they use Repeat or a loop around Wait. The loop wraps its
// trigger in a group, which takes none of the scheduler's short ways.
func TestRepeatIsALoopAroundWait(t *testing.T) {
	onEach(t, func(t *testing.T, config tb.Config) {
		for config.Seed = range uint64(25) {
			var traces [2][]string
			for i := range traces {
				var b bench
				repeat := func(trigger tb.Trigger, f func() bool) { b.Repeat(trigger, f) }
				if i == 1 {
					repeat = func(trigger tb.Trigger, f func() bool) {
						for b.First(trigger); f(); b.First(trigger) {
							continue
						}
					}
				}
				if _, err := tb.Run(t.Context(), timing, config, func(s *tb.Sim) { b.Sim = s; randomTasks(&b, repeat) }); err != nil {
					t.Fatal(err)
				}
				traces[i] = b.trace
			}
			if diff := cmp.Diff(traces[1], traces[0]); diff != "" || len(traces[0]) < 20 {
				t.Fatalf("seed %d, %d lines (-Wait +Repeat):\n%s", config.Seed, len(traces[0]), diff)
			}
		}
	})
}

func randomTasks(b *bench, repeat func(tb.Trigger, func() bool)) {
	clk, clock := b.start()
	r, count := b.Rand("tasks"), b.Signal("count")
	triggers := []tb.Trigger{
		clk.Rising(), clk.Rising(), clk.Rising(), clk.Falling(), clk.Cycles(2), tb.After(10 * tb.NS),
		count.Changed(), count.Bit(0).Rising(), tb.FirstOf(clk.Rising(), tb.After(7*tb.NS)),
	}
	var tasks []*tb.Task
	var start func()
	start = func() {
		n := len(tasks)
		name := fmt.Sprint("task ", n)
		tasks = append(tasks, nil)
		tasks[n] = b.Start(name, func() {
			defer b.note("%s is over", name)
			repeat(triggers[r.IntN(len(triggers))], func() bool {
				b.show(name, "clk", "count", "d")
				switch r.IntN(40) {
				case 0, 1, 2:
					start()
				case 3:
					tasks[r.IntN(len(tasks))].Cancel()
				case 4, 5, 6, 7:
					b.Signal("d").Set(uint64(b.Now() / tb.NS % 2))
				}
				return r.IntN(30) > 0
			})
			b.note("%s returned", name)
		})
	}
	for range 6 {
		start()
	}
	b.Wait(tb.After(tb.Time(100+r.IntN(10)) * tb.NS))
	clock.Stop()
	b.Wait(tb.After(20 * tb.NS))
	b.StartClock(clk, 6*tb.NS)
	b.Wait(tb.After(50 * tb.NS))
}

func TestMistakesInARepeatedFunction(t *testing.T) {
	repeating := func(f func(*bench)) func(*bench) {
		return func(b *bench) {
			clk, _ := b.start()
			b.Start("watcher", func() { b.Repeat(clk.Rising(), func() bool { f(b); return true }) })
			b.Wait(clk.Cycles(3))
		}
	}
	wantFailures(t, timing,
		mistake{`task "watcher" was made to wait`, repeating(func(b *bench) { b.Wait(tb.Settled()) })},
		mistake{`task "watcher" was made to wait`, repeating(func(b *bench) { b.Repeat(tb.Settled(), nil) })},
		mistake{`task "watcher" panicked: boom, at 5 ns`, repeating(func(*bench) { panic("boom") })},
		mistake{"wrong, at 5 ns", repeating(func(b *bench) { b.Failf("wrong") })},
		mistake{`task "main" waits for a rising edge of rst_n, at `, func(b *bench) {
			b.start()
			b.SetTimeLimit(tb.US)
			b.Repeat(b.Signal("rst_n").Rising(), func() bool { return true })
		}},
	)
}

// A bus model's function has no line of the user's, so its failure gets the task's start.
func TestAFailureInARepeatedFunctionNamesTheLineOfItsTask(t *testing.T) {
	onEach(t, func(t *testing.T, config tb.Config) {
		var line int
		f := failure(t, timing, config, func(b *bench) {
			clk, _ := b.start()
			_, _, line, _ = runtime.Caller(0)
			b.Start("watcher", func() { b.Repeat(clk.Rising(), b.Signal("count").Bool) })
			b.Wait(clk.Cycles(3))
		}, "Bool reads one")
		if f.Task != "watcher" || !strings.HasSuffix(f.File, "repeat_test.go") || f.Line != line+1 {
			t.Errorf("task %q at %s:%d, want line %d", f.Task, f.File, f.Line, line+1)
		}
	})
}

func TestAGoexitInARepeatedFunctionEndsEveryTask(t *testing.T) {
	var ended []string
	done := make(chan struct{})
	go func() {
		defer close(done)
		_, _ = tb.Run(t.Context(), timing, tb.Config{}, func(s *tb.Sim) {
			defer func() { ended = append(ended, "main") }()
			clk, _ := (&bench{Sim: s}).start()
			s.Start("watcher", func() {
				defer func() { ended = append(ended, "watcher") }()
				s.Repeat(clk.Rising(), func() bool { runtime.Goexit(); return true })
			}).Join()
		})
		ended = append(ended, "Run")
	}()
	if <-done; !slices.Equal(ended, []string{"main", "watcher"}) {
		t.Errorf("ended: %q", ended)
	}
}
