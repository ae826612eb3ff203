package conformance

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/toroid-hdl/toroid/tb"
)

// The stall limit is wall-clock time, and a busy machine can keep a healthy simulation waiting for longer than any
// short one. So these tests begin with a short limit, and double it for as long as it ends a healthy stretch.
const firstLimit, lastLimit = 50 * time.Millisecond, 30 * time.Second

// faultSelected is when commit selects its fault.
const faultSelected = 995 * tb.NS

func isStall(err error) bool {
	return strings.Contains(fmt.Sprint(err), "simulated time has not advanced")
}

// stall requires spin to fail once it has reached faultSelected, with each of the parts in its message.
// It returns the message and the limit.
func stall(t *testing.T, config tb.Config, spin func(*bench), parts ...string) (string, time.Duration) {
	t.Helper()
	for config.StallLimit = firstLimit; config.StallLimit < lastLimit; config.StallLimit *= 2 {
		f := failure(t, faults, config, spin)
		if isStall(f) && f.Time < faultSelected {
			continue
		}
		for _, part := range parts {
			if !strings.Contains(f.Error(), part) {
				t.Errorf("want %q in:\n%v", part, f)
			}
		}
		return f.Error(), config.StallLimit
	}
	t.Fatal("every limit ended the simulation before its fault")
	return "", 0
}

func TestSpinningEndsAtTheStallLimit(t *testing.T) {
	for name, spin := range map[string]func(*bench){
		"loop in the design": commit(6),
		"printing loop":      commit(7),
		"combinational loop": commit(12),
		"loop in the test": func(b *bench) {
			b.Signal("fault").Set(0)
			b.Wait(tb.After(faultSelected))
			for i := uint64(0); ; i++ {
				b.Signal("clk").Set(i & 1)
				b.Signal("fault").Set(0)
				b.Wait(tb.Settled())
			}
		},
		// The collector must not wait for the call to return, or it would hold up the watchdog.
		"during garbage collection": func(b *bench) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			go func() {
				for ; ctx.Err() == nil; time.Sleep(firstLimit / 5) {
					runtime.GC()
				}
			}()
			commit(6)(b)
		},
	} {
		t.Run(name, func(t *testing.T) {
			onEach(t, func(t *testing.T, config tb.Config) {
				stall(t, config, spin, "combinational loop")
				stillWorks(t, config)
			})
		})
	}
}

func TestAStallListsTheTasksAndVerilatorSeesALoopAtOnce(t *testing.T) {
	onEach(t, func(t *testing.T, config tb.Config) {
		message, limit := stall(t, config, commit(6), `task "main" waits for a rising edge of clk, at `, "faults_test.go:")
		if want := fmt.Sprint("has not advanced for ", limit); !strings.Contains(message, want) {
			t.Errorf("want %q in:\n%s", want, message)
		}
	})
	_ = failure(t, faults, onVerilator, commit(12), "the design does not settle: it has a combinational loop, at 995 ns")
}

// In a bubble the watchdog's clock moves only while the test sleeps.
func TestASlowTestHasNotStalled(t *testing.T) {
	onEach(t, func(t *testing.T, config tb.Config) {
		stillWorks(t, config) // The build may have to wait for another process, on the real clock.
		synctest.Test(t, func(t *testing.T) {
			config.StallLimit = time.Second
			_, err := tb.Run(t.Context(), faults, config, func(s *tb.Sim) {
				time.Sleep(time.Minute)
				commit(0)(&bench{Sim: s})
			})
			if err != nil {
				t.Error(err)
			}
		})
	})
}

// A period of this clock holds very many of the design's own steps. It grows until it outlasts the limit.
func TestASlowCycleHasNotStalled(t *testing.T) {
	config := tb.Config{StallLimit: firstLimit, TimeLimit: 1000 * tb.S}
	for period := 10 * tb.MS; ; {
		var took time.Duration
		_, err := tb.Run(t.Context(), fixture("self_timed"), config, func(s *tb.Sim) {
			clock, start := s.Signal("slow"), time.Now()
			s.StartClock(clock, period)
			s.Wait(clock.Rising())
			took = time.Since(start)
		})
		switch {
		case isStall(err) && config.StallLimit < lastLimit:
			config.StallLimit *= 2
		case err != nil:
			t.Fatal(err)
		case took < 3*config.StallLimit:
			period *= 2
		default:
			return
		}
	}
}

func TestAContextEndsASimulation(t *testing.T) {
	for _, fault := range []uint64{0, 6} {
		onEach(t, func(t *testing.T, config tb.Config) {
			cause := errors.New("the user has had enough")
			ctx, cancel := context.WithCancelCause(t.Context())
			defer cancel(nil)
			config.TimeLimit = 1000 * tb.S
			_, err := tb.Run(ctx, faults, config, func(s *tb.Sim) {
				s.Start("user", func() {
					s.Wait(tb.After(faultSelected + tb.NS))
					// The delay only aims at the design's loop. The outcome is the same wherever the end falls.
					time.AfterFunc(50*time.Millisecond, func() { cancel(cause) })
				})
				commit(fault)(&bench{Sim: s})
				s.Wait(tb.After(999 * tb.S))
			})
			if !errors.Is(err, cause) {
				t.Errorf("got %v", err)
			}
			stillWorks(t, config)
		})
	}
}
