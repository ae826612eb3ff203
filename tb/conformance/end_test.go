package conformance

import (
	"testing"

	"github.com/toroid-hdl/toroid/tb"
)

func TestTheStagesOfTheEndComeInOrder(t *testing.T) {
	wantTrace(t, fixture("timing"), `
		5 ns: the body's deferred call
		5 ns: the monitor is read-only
		5 ns: the monitor is read-only again
		5 ns: the checker has the item
		5 ns: AtEnd
		5 ns: the checker's deferred call
		5 ns: the monitor's deferred call
		5 ns: and the rest of it
		5 ns: a task that it started is cancelled
		5 ns: a late AtEnd
		5 ns: AtVerdict
		5 ns: a late AtVerdict`, func(b *bench) {
		defer b.note("the body's deferred call")
		clk, _ := b.start()
		items := tb.NewQueue[int](b.Sim, "items", 0)
		b.AtVerdict(func() {
			b.note("AtVerdict")
			b.AtVerdict(func() { b.note("a late AtVerdict") })
		})
		b.AtEnd(func() { b.note("AtEnd") })
		b.Start("monitor", func() {
			defer func() {
				b.note("the monitor's deferred call")
				b.Start("late", func() { defer b.note("a task that it started is cancelled"); b.Wait(clk.Rising()) })
				b.AtEnd(func() { b.note("a late AtEnd") })
				b.note("and the rest of it")
			}()
			b.Wait(clk.Rising())
			b.Wait(tb.ReadOnly())
			b.note("the monitor is read-only")
			b.Wait(tb.ReadOnly())
			b.note("the monitor is read-only again")
			items.Put(1)
			b.Wait(clk.Rising())
		})
		b.Start("checker", func() {
			defer b.note("the checker's deferred call")
			items.Get()
			b.Wait(tb.Settled())
			b.note("the checker has the item")
			items.Get()
		})
		b.Wait(clk.Rising())
	})
}

func TestAnAtEndMayWaitAndMonitorsSeeItsLastStep(t *testing.T) {
	wantTrace(t, fixture("timing"), "5 ns: seen\n15 ns: seen\n15 ns: AtVerdict", func(b *bench) {
		clk, _ := b.start()
		b.Start("monitor", func() {
			for {
				b.Wait(clk.Rising())
				b.Wait(tb.ReadOnly())
				b.note("seen")
			}
		})
		b.AtVerdict(func() { b.note("AtVerdict") })
		b.AtEnd(func() { b.Wait(clk.Cycles(2)) })
	})
}

func TestAFailureAtAnyStageOfTheEndCounts(t *testing.T) {
	forever := func(b *bench) { b.Wait(tb.After(tb.US)) }
	wantFailures(t, fixture("timing"),
		mistake{"in the last step", func(b *bench) {
			b.Start("monitor", func() { b.Wait(tb.ReadOnly()); b.Failf("in the last step") })
		}},
		mistake{"in a deferred call", func(b *bench) {
			b.Start("monitor", func() { defer b.Failf("in a deferred call"); forever(b) })
		}},
		mistake{"at the verdict", func(b *bench) { b.AtVerdict(func() { b.Failf("at the verdict") }) }},
		mistake{"a last check waits", func(b *bench) { b.AtVerdict(func() { forever(b) }) }},
		mistake{`task "tidy" panicked, and was cancelled while`, func(b *bench) {
			b.Start("tidy", func() { defer forever(b); panic("boom") })
		}},
	)
}

func TestATestMayAwaitTheDesignsOwnFinish(t *testing.T) {
	await := func(d uint64, then func(*bench)) func(*bench) {
		return func(b *bench) {
			b.Signal("d").Set(d)
			b.SetTimeLimit(tb.US)
			b.Start("watcher", func() { b.Repeat(b.Signal("clk").Rising(), func() bool { return b.Signal("q").Uint() <= d }) })
			b.WaitForFinish()
			then(b)
		}
	}
	wantTrace(t, fixture("self_timed"), "24.5 ns: finished q=250 clk=1\n24.5 ns: checked", await(250, func(b *bench) {
		b.AtEnd(func() { b.note("checked") })
		b.show("finished", "q", "clk")
	}))
	nothing := func(*bench) {}
	wantFailures(t, fixture("self_timed"),
		mistake{`waits for the call of "$finish"`, await(1, nothing)},
		mistake{"too soon", await(251, nothing)},
		mistake{"too late", await(252, nothing)},
		mistake{"called $finish at testdata/self_timed.sv:18 before the test had ended", await(250, func(b *bench) { b.pause() })},
		mistake{"after the read-only trigger", await(250, func(b *bench) { b.Signal("d").Set(0) })},
	)
}
