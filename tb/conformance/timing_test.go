package conformance

import (
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

var timing = fixture("timing")

func TestRule1EdgeReadsOldValuesAndTheNewClock(t *testing.T) {
	wantTrace(t, timing, `
		5 ns: rise clk=1 count=0 q=0 q2=0
		15 ns: rise clk=1 count=1 q=7 q2=0
		25 ns: rise clk=1 count=2 q=7 q2=7
		30 ns: fall clk=0 count=3 inner=7`,
		func(b *bench) {
			clk, _ := b.start()
			b.Signal("d").Set(7)
			for range 3 {
				b.Wait(clk.Rising())
				b.show("rise", "clk", "count", "q", "q2")
			}
			b.Wait(clk.Falling())
			b.show("fall", "clk", "count", "inner")
		})
}

// Verilator calls back for such a clock after its flip-flops have changed, and
// Icarus with some of them changed.
func TestRule1HoldsForADividedClock(t *testing.T) {
	wantTrace(t, timing, `
		5 ns: rise divided=1 clk=0 count=0 slow_count=0 count_copy=0
		25 ns: rise divided=1 clk=0 count=2 slow_count=1 count_copy=1
		25 ns: settled divided=1 clk=1 count=3 slow_count=2 count_copy=3
		35 ns: fall divided=0 count=3
		85 ns: third slow_count=4`,
		func(b *bench) {
			b.start()
			divided := b.Signal("divided")
			all := []string{"divided", "clk", "count", "slow_count", "count_copy"}
			for range 2 {
				b.Wait(divided.Rising())
				b.show("rise", all...)
			}
			b.Wait(tb.Settled())
			b.show("settled", all...)
			b.Wait(divided.Falling())
			b.show("fall", "divided", "count")
			b.Wait(divided.Cycles(3))
			b.show("third", "slow_count")
		})
}

func TestRules1And2HoldForAClockMadeOfDelays(t *testing.T) {
	wantTrace(t, fixture("self_timed"), `
		3.5 ns: rise clk=1 count=0 q=0
		10.5 ns: rise clk=1 count=1 q=0
		17.5 ns: rise clk=1 count=2 q=1
		19.5 ns: changed late=2
		24.5 ns: timer clk=0 count=3`,
		func(b *bench) {
			clk, d := b.Signal("clk"), b.Signal("d")
			d.Set(0)
			for i := range uint64(3) {
				b.Wait(clk.Rising())
				b.show("rise", "clk", "count", "q")
				d.Set(i + 1)
			}
			b.Wait(b.Signal("late").Changed())
			b.show("changed", "late")
			b.Wait(tb.After(5 * tb.NS))
			b.show("timer", "clk", "count")
		})
}

func TestRule1HoldsForAClockThatTheTestToggles(t *testing.T) {
	wantTrace(t, timing, `
		21 ns: rise clk_b=1 q=9
		21 ns: settled q_b=9`,
		func(b *bench) {
			b.start()
			b.Signal("d").Set(9)
			b.Signal("clk_b").Set(0)
			b.Wait(tb.After(20 * tb.NS))
			b.Signal("clk_b").Set(1)
			b.Wait(b.Signal("clk_b").Rising())
			b.show("rise", "clk_b", "q")
			b.Wait(tb.Settled())
			b.show("settled", "q_b")
		})
}

func TestAnEdgeThatTheLastEdgeCausedIsNotMissed(t *testing.T) {
	for _, clock := range []string{"clk", "divided"} {
		t.Run(clock, func(t *testing.T) {
			wantTrace(t, timing, `
				25 ns: before done=0
				25 ns: after done=1 count=2
				2,585 ns: again done=1`,
				func(b *bench) {
					b.start()
					b.Wait(tb.After(20 * tb.NS))
					b.Wait(b.Signal(clock).Rising())
					b.show("before", "done")
					b.Wait(b.Signal("done").Rising())
					b.show("after", "done", "count")
					b.Wait(b.Signal("done").Rising())
					b.show("again", "done")
				})
		})
	}
}

func TestHalfAStepIsNeverSeen(t *testing.T) {
	wantTrace(t, timing, "201 ns: winner 2", func(b *bench) {
		b.start()
		glitch := b.Signal("glitch")
		b.note("winner %d", b.First(glitch.Rising(), glitch.Changed(), tb.After(200*tb.NS)))
	})
}

func TestRule2WritesFollowTheEdgeAndTheLastWins(t *testing.T) {
	wantTrace(t, timing, `
		5 ns: queued d=0
		5 ns: settled d=2 d_plus_1=3 q=0
		15 ns: timer on an edge q=0
		15 ns: settled d=5 q=2 q_falling=2
		25 ns: next edge q=2`,
		func(b *bench) {
			clk, _ := b.start()
			d := b.Signal("d")
			b.Wait(clk.Rising())
			d.Set(1)
			d.Set(2)
			b.show("queued", "d")
			b.Wait(tb.Settled())
			b.show("settled", "d", "d_plus_1", "q")
			b.Wait(tb.After(10 * tb.NS))
			d.Set(5)
			b.show("timer on an edge", "q")
			b.Wait(tb.Settled())
			b.show("settled", "d", "q", "q_falling")
			b.Wait(clk.Rising())
			b.show("next edge", "q")
		})
}

func TestRule2AnOverwrittenWriteMakesNoEdge(t *testing.T) {
	wantTrace(t, timing, "25 ns: kept count=2", func(b *bench) {
		clk, _ := b.start()
		b.Wait(clk.Cycles(2))
		b.Signal("rst_n").Set(0)
		b.Signal("rst_n").Set(1)
		b.Wait(clk.Rising())
		b.show("kept", "count")
	})
}

// On Icarus an immediate write from a callback could re-enter it.
func TestRule3ChangesResumeSettledAndReadOnlyComesLast(t *testing.T) {
	wantTrace(t, timing, `
		5 ns: count changed count=1 d_plus_1=11
		5 ns: echo d=10
		5 ns: echo d=11
		5 ns: echo d=12
		5 ns: read-only d_plus_1=13`,
		func(b *bench) {
			clk, _ := b.start()
			d := b.Signal("d")
			b.Start("last", func() {
				b.Wait(clk.Rising())
				b.Wait(tb.ReadOnly())
				b.show("read-only", "d_plus_1")
			})
			b.Start("watcher", func() {
				b.Wait(b.Signal("count").Changed())
				b.show("count changed", "count", "d_plus_1")
			})
			b.Start("echo", func() {
				b.Wait(clk.Rising())
				for d.Set(10); ; d.Set(d.Uint() + 1) {
					b.Wait(d.Changed())
					if b.show("echo", "d"); d.Uint() == 12 {
						return
					}
				}
			})
			b.Wait(clk.Falling())
		})
}

func TestRule3AWriteAfterReadOnlyFails(t *testing.T) {
	wantFailures(t, timing, mistake{"d is written after the read-only trigger", func(b *bench) {
		b.Wait(tb.ReadOnly())
		b.Signal("d").Set(1)
	}})
	wantTrace(t, timing, "1 ns: later d=1", func(b *bench) {
		b.Wait(tb.ReadOnly())
		b.Wait(tb.After(tb.NS))
		b.Signal("d").Set(1)
		b.Wait(tb.Settled())
		b.show("later", "d")
	})
}

func TestRule4Races(t *testing.T) {
	race := func(first, second func(d *tb.Signal)) func(*bench) {
		return func(b *bench) {
			b.Start("one", func() { first(b.Signal("d")) })
			b.Start("two", func() { second(b.Signal("d")) })
			b.Wait(tb.Settled())
			b.show("agreed", "d")
		}
	}
	wantFailures(t, timing,
		mistake{"race: two tasks write different values to d in one time step, at 0 ns\n  task \"one\" wrote 0x1\n  task \"two\" wrote 0x2",
			race(func(d *tb.Signal) { d.Set(1) }, func(d *tb.Signal) { d.Set(2) })},
		mistake{"different values to d[4]", race(func(d *tb.Signal) { d.Set(0x10) }, func(d *tb.Signal) { d.Bit(4).Set(0) })},
		mistake{"different values to d in", race(func(d *tb.Signal) { d.Set(1) }, func(d *tb.Signal) { d.Set(1); d.Set(2) })},
	)
	wantTrace(t, timing, "0 ns: agreed d=2", race(func(d *tb.Signal) { d.Set(1); d.Set(2) }, func(d *tb.Signal) { d.Set(2) }))
	wantTrace(t, timing, "0 ns: agreed d=33",
		race(func(d *tb.Signal) { d.Slice(3, 0).Set(1) }, func(d *tb.Signal) { d.Slice(7, 4).Set(2) }))
}

func TestRule5AMissingResetShowsOnEachSimulator(t *testing.T) {
	read := func(b *bench) uint64 {
		clk, _ := b.start()
		b.Wait(clk.Rising())
		return b.Signal("never_reset").Uint()
	}
	_ = failure(t, timing, tb.Config{Simulator: vpi.Icarus}, func(b *bench) { read(b) },
		"never_reset is read as a number, but has X or Z bits, at 5 ns (cycle 1)", "never_reset = 64'bxxxxxxxx")

	var values []uint64
	for _, seed := range []uint64{1, 2, 1} {
		_, err := tb.Run(t.Context(), timing, tb.Config{Seed: seed}, func(s *tb.Sim) { values = append(values, read(&bench{Sim: s})) })
		if err != nil {
			t.Fatal(err)
		}
	}
	if values[0] == values[1] || values[0] != values[2] || slices.Contains(values, 0) {
		t.Errorf("on Verilator, seeds 1, 2 and 1 start the register at %#x", values)
	}
}

func TestAnInputsFirstValueIsAnEdgeWhateverTheSeed(t *testing.T) {
	onEach(t, func(t *testing.T, config tb.Config) {
		for config.Seed = range 16 {
			_, err := tb.Run(t.Context(), timing, config, func(s *tb.Sim) {
				s.Signal("rst_n").Set(0)
				s.Wait(tb.Settled())
				if count := s.Signal("count").Uint(); count != 0 {
					s.Failf("the asynchronous reset left %d", count)
				}
			})
			if err != nil {
				t.Fatal(err)
			}
		}
	})
}

func TestRule7ChildrenEndWithTheirParent(t *testing.T) {
	wantTrace(t, timing, `
		5 ns: child ticks
		15 ns: parent's defer
		15 ns: child's defer
		15 ns: grandchild's defer
		15 ns: joined
		45 ns: later d=9`,
		func(b *bench) {
			clk, _ := b.start()
			b.Start("parent", func() {
				defer b.note("parent's defer")
				b.Start("child", func() {
					defer b.note("child's defer")
					defer b.Signal("d").Set(9)
					b.Start("grandchild", func() {
						defer b.note("grandchild's defer")
						b.Wait(tb.After(tb.US))
					})
					for {
						b.Wait(clk.Rising())
						b.note("child ticks")
					}
				})
				b.Wait(clk.Cycles(2))
			}).Join()
			b.note("joined")
			b.Wait(clk.Cycles(3))
			b.show("later", "d")
		})
}

func TestRule8RandomnessFollowsTheSeedAndTheName(t *testing.T) {
	draw := func(config tb.Config, otherDraws int) (value uint64) {
		_, err := tb.Run(t.Context(), timing, config, func(s *tb.Sim) {
			for range otherDraws {
				s.Rand("other").Uint64()
			}
			value = s.Rand("data").Uint64()
		})
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
	want := draw(tb.Config{Seed: 7, Name: "a"}, 0)
	if got := draw(tb.Config{Seed: 7, Name: "a", Simulator: vpi.Icarus}, 5); got != want {
		t.Errorf("another simulator and other draws changed %#x to %#x", want, got)
	}
	if draw(tb.Config{Seed: 8, Name: "a"}, 0) == want || draw(tb.Config{Seed: 7, Name: "b"}, 0) == want {
		t.Error("another seed or name gave the same number")
	}
}

func TestASignalFirstNamedAfterADesignsEdgeIsRefused(t *testing.T) {
	wantFailures(t, timing, mistake{"inner was first looked up after an edge that the design made", func(b *bench) {
		b.start()
		b.Wait(b.Signal("divided").Rising())
		b.Signal("inner").Uint()
	}})
}

// A seeded tangle of tasks, triggers and writes must leave one trace on all simulators.
func TestRandomSchedulesAgree(t *testing.T) {
	for seed := range uint64(40) {
		var traces [][]string
		for _, simulator := range vpi.Simulators() {
			var b bench
			_, err := tb.Run(t.Context(), timing, tb.Config{Simulator: simulator, Seed: seed}, func(s *tb.Sim) { b.Sim = s; tangle(&b) })
			if err != nil {
				t.Fatal(err)
			}
			traces = append(traces, b.trace)
		}
		if len(traces[0]) < 100 || !slices.Equal(traces[0], traces[1]) {
			t.Fatalf("seed %d:\n%q\n%q", seed, traces[0], traces[1])
		}
	}
}

func tangle(b *bench) {
	clk, _ := b.start()
	b.StartClock(b.Signal("clk_b"), 4*tb.NS)
	b.Wait(clk.Cycles(2))
	event := tb.NewEvent(b.Sim, "tick")
	triggers := []tb.Trigger{
		clk.Rising(), clk.Falling(), clk.Cycles(2), clk.Changed(), b.Signal("clk_b").Rising(), tb.After(5 * tb.NS), tb.Settled(),
		b.Signal("divided").Rising(), b.Signal("divided").Falling(), b.Signal("count").Bit(1).Rising(), b.Signal("count").Changed(),
		tb.AllOf(clk.Rising(), b.Signal("slow_count").Changed()), tb.FirstOf(event.Fired(), tb.After(7*tb.NS)),
	}
	var tasks []tb.Trigger
	for i, name := range []string{"a", "b", "c", "d"} {
		tasks = append(tasks, b.Start(name, func() {
			r := b.Rand(name)
			for range 40 {
				winner := b.First(triggers[r.IntN(len(triggers))], triggers[r.IntN(len(triggers))])
				b.show(name+string(rune('0'+winner)), "clk", "clk_b", "d_plus_1", "q", "q2", "q_b", "q_falling", "divided", "count_copy")
				b.Signal("d").Slice(2*i+1, 2*i).Set(r.Uint64N(4))
				event.Set()
				event.Clear()
			}
		}).Done())
	}
	b.Wait(tb.AllOf(tasks...))
}
