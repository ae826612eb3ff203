package conformance

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

var faults = fixture("faults")

// commit selects a fault after 100 healthy cycles, so that it strikes at 1,005 ns.
func commit(fault uint64) func(*bench) {
	return func(b *bench) {
		clk := b.Signal("clk")
		b.StartClock(clk, 10*tb.NS)
		b.Signal("fault").Set(0)
		for range 100 {
			b.Wait(clk.Rising())
		}
		b.Signal("fault").Set(fault)
		for range 2 {
			b.Wait(clk.Rising())
		}
	}
}

// stillWorks requires the process to be fit for the next test.
func stillWorks(t *testing.T, config tb.Config) {
	t.Helper()
	config.StallLimit = 0
	if result, err := tb.Run(t.Context(), faults, config, func(s *tb.Sim) { commit(9)(&bench{Sim: s}) }); err != nil || result.Cycles != 102 {
		t.Errorf("the next simulation gave %+v, %v", result, err)
	}
}

func TestFaultsOfTheDesign(t *testing.T) {
	const when = ", at 1,005 ns (cycle 101)"
	for fault, want := range map[uint64]string{
		1:  "the design reported an error at testdata/faults.sv:11: checksum 42 is wrong" + when,
		2:  "the design reported an error at testdata/faults.sv:12: cannot go on" + when,
		3:  "an assertion failed, or the design reported an error, at testdata/faults.sv:13" + when,
		4:  "the design called $finish at testdata/faults.sv:14 before the test had ended" + when,
		5:  "the design called $stop at testdata/faults.sv:15" + when,
		11: "the design reported an error at testdata/faults.sv:21: fault is eleven" + when,
		10: "the design reported an error at testdata/faults.sv:26: left armed, at 1,015 ns (cycle 102)",
	} {
		t.Run(fmt.Sprint(fault), func(t *testing.T) {
			onEach(t, func(t *testing.T, config tb.Config) {
				_ = failure(t, faults, config, commit(fault), fmt.Sprintf("faults (%s): %s", config.Simulator, want))
				stillWorks(t, config)
			})
		})
	}
}

func TestATaskThatNeverWaitsIsStopped(t *testing.T) {
	_ = failure(t, faults, tb.Config{}, func(b *bench) {
		ring := b.Signal("ring")
		b.Signal("fault").Set(0)
		b.Wait(tb.After(tb.NS))
		for ring.Uint() == 0 {
			continue
		}
	}, "ring is read again and again by a task that never waits")
}

func TestAPanicInATaskFailsWithItsStack(t *testing.T) {
	onEach(t, func(t *testing.T, config tb.Config) {
		tidied, line := false, 0
		f := failure(t, faults, config, func(b *bench) {
			defer func() { tidied = true }()
			b.Start("checker", func() {
				b.Wait(tb.After(3 * tb.NS))
				_, _, line, _ = runtime.Caller(0)
				panic("boom")
			})
			b.Wait(tb.After(tb.US))
		}, `task "checker" panicked: boom, at 3 ns`, "faults_test.go:")
		if !tidied || f.Panic != "boom" || f.Task != "checker" || f.Line != line+1 || !strings.HasSuffix(f.File, "faults_test.go") {
			t.Errorf("tidied: %v, want line %d in %#v", tidied, line+1, f)
		}
		stillWorks(t, config)
	})
}

func TestGoexitInATaskTidiesUpAndGoesOn(t *testing.T) {
	onEach(t, func(t *testing.T, config tb.Config) {
		var tidied []string
		exited := make(chan bool)
		go func() {
			returned := false
			defer func() { exited <- !returned }()
			_, _ = tb.Run(t.Context(), faults, config, func(s *tb.Sim) {
				defer func() { tidied = append(tidied, "main") }()
				s.Start("other", func() { defer func() { tidied = append(tidied, "other") }(); s.Wait(tb.After(tb.US)) })
				s.Start("quitter", func() { s.Wait(tb.After(tb.NS)); runtime.Goexit() })
				s.Wait(tb.After(tb.US))
			})
			returned = true
		}()
		if !<-exited || fmt.Sprint(tidied) != "[main other]" {
			t.Errorf("tidied %v", tidied)
		}
	})
}

func TestBlockedTasksAreListed(t *testing.T) {
	const at = `, at .*faults_test\.go:\d+`
	for name, c := range map[string]struct {
		body func(*bench)
		want string
	}{
		"forgotten clock": {func(b *bench) {
			b.Start("monitor", func() { b.First(b.Signal("clk").Falling(), b.Signal("clk").Cycles(2000)) })
			b.Wait(b.Signal("clk").Rising())
		}, `did not end within its time limit of 1,000 ns, and it started no clock, at 1,000 ns
  task "main" waits for a rising edge of clk` + at + `
  task "monitor" waits for \(a falling edge of clk or 2,000 rising edges of clk\)` + at + `$`},
		"deadlock": {func(b *bench) {
			b.StartClock(b.Signal("clk"), 10*tb.NS)
			lock := tb.NewLock(b.Sim, "bus")
			lock.Acquire()
			b.Start("consumer", func() { tb.NewQueue[int](b.Sim, "items", 0).Get() })
			b.Start("rival", lock.Acquire).Join()
		}, `deadlock: every task waits for another, at 0 ns
  task "main" waits for the end of task "rival"` + at + `
  task "consumer" waits for an item in queue "items"` + at + `
  task "rival" waits for lock "bus"` + at + `$`},
		"endless polling": {func(b *bench) {
			b.Signal("fault").Set(0)
			for b.StartClock(b.Signal("clk"), 10*tb.NS); ; {
				b.Wait(b.Signal("clk").Rising())
			}
		}, `time limit of 1,000 ns, at 1,000 ns \(cycle 100\)
  task "main" waits for a rising edge of clk` + at + `$`},
	} {
		t.Run(name, func(t *testing.T) {
			onEach(t, func(t *testing.T, config tb.Config) {
				config.TimeLimit = tb.US
				if f := failure(t, faults, config, c.body); !regexp.MustCompile(c.want).MatchString(f.Error()) {
					t.Errorf("got:\n%v\nwant a match of:\n%s", f, c.want)
				}
			})
		})
	}
}

func TestAMissingSimulatorGivesAnInstallHint(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	onEach(t, func(t *testing.T, config tb.Config) {
		_, err := tb.Run(t.Context(), faults, config, func(*tb.Sim) {})
		if _, ok := errors.AsType[*vpi.ToolError](err); !ok || !strings.Contains(err.Error(), "apt-get install") {
			t.Errorf("got %v", err)
		}
	})
}
