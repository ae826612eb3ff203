package conformance

import (
	"bytes"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
)

func TestTasksThatWakeTogetherResumeInTheOrderOfTheirStart(t *testing.T) {
	wantTrace(t, timing, `
		25 ns: first
		25 ns: second
		25 ns: third`,
		func(b *bench) {
			clk, _ := b.start()
			b.Start("first", func() { b.Wait(clk.Cycles(2)); b.Wait(clk.Rising()); b.note("first") })
			b.Start("second", func() { b.Wait(clk.Rising()); b.Wait(tb.After(20 * tb.NS)); b.note("second") })
			b.Start("third", func() { b.Wait(clk.Cycles(3)); b.note("third") }).Join()
		})
}

func TestJoinAndCancel(t *testing.T) {
	wantTrace(t, timing, `
		15 ns: result 1
		15 ns: victim's defer
		15 ns: result again 1
		25 ns: child's defer
		25 ns: parent joined`,
		func(b *bench) {
			clk, _ := b.start()
			job := tb.Start(b.Sim, "job", func() uint64 { b.Wait(clk.Cycles(2)); return b.Signal("count").Uint() })
			victim := b.Start("victim", func() { defer b.note("victim's defer"); b.Wait(clk.Cycles(3)); b.note("survived") })
			b.note("result %d", job.Join())
			victim.Cancel()
			victim.Cancel()
			job.Cancel()
			b.note("result again %d", job.Join())
			var parent *tb.Task
			parent = b.Start("parent", func() {
				b.Start("child", func() {
					defer b.note("child's defer")
					b.Wait(clk.Rising())
					parent.Cancel()
					b.note("outlived its parent")
				})
				b.Wait(clk.Cycles(5))
			})
			parent.Join()
			b.note("parent joined")
		})
}

func TestFirstAllAndWithin(t *testing.T) {
	wantTrace(t, timing, `
		3 ns: first 1
		5 ns: tie 0
		15 ns: tie 0
		45 ns: all
		45 ns: at once 1
		55 ns: within`,
		func(b *bench) {
			clk, _ := b.start()
			b.note("first %d", b.First(clk.Rising(), tb.After(2*tb.NS)))
			b.note("tie %d", b.First(clk.Rising(), tb.After(2*tb.NS)))
			b.note("tie %d", b.First(tb.After(10*tb.NS), clk.Rising()))
			b.Wait(tb.AllOf(clk.Cycles(3), tb.FirstOf(b.Signal("done").Rising(), tb.After(tb.US)), clk.Falling()))
			b.note("all")
			b.note("at once %d", b.First(clk.Rising(), clk.Cycles(0)))
			b.Within(10*tb.NS, clk.Rising())
			b.note("within")
		})
}

func TestWaitingForAnItemOrAnEventWithATimeout(t *testing.T) {
	wantTrace(t, timing, `
		3 ns: trigger 2, 0 items, set false
		5 ns: trigger 0, 1 items, set false
		5 ns: trigger 0, 1 items, set false
		8 ns: trigger 2, 0 items, set false
		10 ns: trigger 1, 0 items, set true
		13 ns: trigger 2, 0 items, set false`,
		func(b *bench) {
			queue, event := tb.NewQueue[int](b.Sim, "items", 0), tb.NewEvent(b.Sim, "end")
			b.Start("producer", func() {
				b.Wait(tb.After(5 * tb.NS))
				queue.Put(1)
				b.Wait(tb.After(5 * tb.NS))
				event.Set()
			})
			wait := func() {
				first := b.First(queue.NotEmpty(), event.Fired(), tb.After(3*tb.NS))
				b.note("trigger %d, %d items, set %v", first, queue.Len(), event.IsSet())
			}
			wait()
			wait()
			wait()
			queue.Get()
			wait()
			wait()
			event.Clear()
			wait()
		})
}

func TestEventsLocksAndQueues(t *testing.T) {
	wantTrace(t, timing, `
		1 ns: a holds
		1 ns: put 0
		1 ns: put 1
		5 ns: got 0
		5 ns: put 2
		5 ns: c holds
		15 ns: got 1
		25 ns: got 2
		25 ns: woken clk=1 count=2`,
		func(b *bench) {
			clk, _ := b.start()
			lock, queue, event := tb.NewLock(b.Sim, "bus"), tb.NewQueue[int](b.Sim, "items", 2), tb.NewEvent(b.Sim, "end")
			b.Start("consumer", func() {
				for range 3 {
					b.Wait(clk.Rising())
					b.note("got %d", queue.Get())
				}
				event.Set()
			})
			holder := func(name string) *tb.Task {
				return b.Start(name, func() {
					lock.Acquire()
					defer lock.Release()
					b.note("%s holds", name)
					b.Wait(clk.Rising())
				})
			}
			holder("a")
			impatient := holder("b")
			holder("c")
			impatient.Cancel()
			b.Start("producer", func() {
				for i := range 3 {
					if i == 2 {
						b.Wait(tb.After(tb.NS))
					}
					queue.Put(i)
					b.note("put %d", i)
				}
			})
			b.Wait(event.Fired())
			b.Wait(event.Fired())
			b.show("woken", "clk", "count")
		})
}

func TestClocksWithDutyAndPhase(t *testing.T) {
	wantTrace(t, timing, `
		7 ns: rise
		9 ns: fall
		13 ns: rise
		15 ns: fall
		25 ns: together clk=0 clk_b=1
		25 ns: cycles 3 and 4`,
		func(b *bench) {
			b.start()
			second := b.Signal("clk_b")
			b.StartClock(second, 6*tb.NS, tb.HighFor(2*tb.NS), tb.Phase(2*tb.NS))
			for range 2 {
				b.Wait(second.Rising())
				b.note("rise")
				b.Wait(second.Falling())
				b.note("fall")
			}
			b.Wait(second.Cycles(2))
			b.show("together", "clk", "clk_b")
			b.note("cycles %d and %d", b.Cycle(), tb.Domain{Clock: second}.Cycle())
		})
}

func TestAStoppedClockKeepsItsWaiters(t *testing.T) {
	wantTrace(t, timing, `
		115 ns: stopped clk=1 count=2
		137 ns: fourth edge count=3
		137 ns: cycles 4, divided 2`,
		func(b *bench) {
			clk, clock := b.start()
			divided := tb.Domain{Clock: b.Signal("divided")}
			divided.Cycle()
			waiter := b.Start("waiter", func() { b.Wait(clk.Cycles(4)); b.show("fourth edge", "count") })
			b.Wait(clk.Cycles(2))
			clock.Stop()
			b.Wait(tb.After(100 * tb.NS))
			b.show("stopped", "clk", "count")
			b.StartClock(clk, 12*tb.NS, tb.HighFor(2*tb.NS))
			waiter.Join()
			b.note("cycles %d, divided %d", b.Cycle(), divided.Cycle())
		})
}

func TestMonitorsSeeTheLastEdgeBeforeTheFinalChecks(t *testing.T) {
	wantTrace(t, timing, `
		5 ns: monitor
		5 ns: final check`,
		func(b *bench) {
			clk, _ := b.start()
			b.AtEnd(func() { b.note("final check") })
			b.Start("monitor", func() {
				defer b.Signal("d").Set(1) // Dropped, not an error.
				for {
					b.Wait(clk.Rising())
					b.note("monitor")
				}
			})
			b.Wait(clk.Rising())
		})
}

func TestLogsCarrySimulatedTime(t *testing.T) {
	onEach(t, func(t *testing.T, config tb.Config) {
		var log bytes.Buffer
		config.Log = &log
		result, err := tb.Run(t.Context(), faults, config, func(s *tb.Sim) {
			s.StartClock(s.Signal("clk"), 10*tb.NS)
			s.Signal("fault").Set(8)
			s.Wait(tb.After(17 * tb.NS))
			s.Log().Debug("hidden")
			s.Log().Warn("mine", "n", 3)
			s.Checked(2)
			s.Metric("speed", 1.5)
		})
		want := strings.Join(lines(`
			time="5 ns" level=INFO msg="ERROR: only words, 7" from=design
			time="15 ns" level=INFO msg="ERROR: only words, 7" from=design
			time="17 ns" level=WARN msg=mine n=3`), "\n") + "\n"
		if err != nil || log.String() != want {
			t.Errorf("got %v and the log:\n%s", err, &log)
		}
		if result.Time != 17*tb.NS || result.Cycles != 2 || result.Checks != 2 || result.Metrics["speed"] != 1.5 {
			t.Errorf("got %+v", result)
		}
	})
}

func TestMistakesWithTimeAndTasks(t *testing.T) {
	clk := func(b *bench) *tb.Signal { return b.Signal("clk") }
	wantFailures(t, timing,
		mistake{"10 fs, is not a multiple of the design's time precision, 1 ps", func(b *bench) { b.Wait(tb.After(10)) }},
		mistake{"is negative", func(b *bench) { b.Wait(tb.After(-tb.NS)) }},
		mistake{"a wait of no time", func(b *bench) { b.Wait(tb.After(0)) }},
		mistake{"the zero Trigger", func(b *bench) { b.Wait(tb.Trigger{}) }},
		mistake{"of no triggers", func(b *bench) { b.First() }},
		mistake{"edges are of one bit", func(b *bench) { b.Wait(b.Signal("d").Rising()) }},
		mistake{"high time, 1500 fs, is not a multiple", func(b *bench) { b.StartClock(clk(b), 3*tb.PS) }},
		mistake{"cannot be high for 10 ns", func(b *bench) { b.StartClock(clk(b), 10*tb.NS, tb.HighFor(10*tb.NS)) }},
		mistake{"clk cannot be written: a clock drives it", func(b *bench) { b.start(); clk(b).Set(1) }},
		mistake{"waited 8 ns in vain for a rising edge of done, at 9 ns", func(b *bench) {
			b.start()
			b.Within(8*tb.NS, b.Signal("done").Rising())
		}},
		mistake{`task "job" has no result`, func(b *bench) {
			job := tb.Start(b.Sim, "job", func() int { b.Wait(tb.After(tb.NS)); return 1 })
			job.Cancel()
			job.Join()
		}},
		mistake{`task "tidy" waits while it is being cancelled`, func(b *bench) {
			b.Start("tidy", func() { defer b.Wait(tb.After(tb.NS)); b.Wait(tb.After(tb.US)) }).Cancel()
		}},
		mistake{`releases lock "bus", which it does not hold`, func(b *bench) { tb.NewLock(b.Sim, "bus").Release() }},
		mistake{"swallowed", func(b *bench) {
			defer func() { _ = recover() }()
			b.Failf("swallowed")
		}},
	)
	coarse := faults
	coarse.Timescale = "1us / 1ns"
	wantFailures(t, coarse, mistake{"10 ps, is not a multiple of the design's time precision, 1 ns", func(b *bench) { b.Wait(tb.After(10 * tb.PS)) }})
}
