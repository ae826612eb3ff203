package scoreboards_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/scoreboards"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// outcome runs body beside a clock, and returns its failure or its count of checks.
func outcome(t testing.TB, body func(*tb.Sim, tb.Domain)) string {
	t.Helper()
	design := tb.Design{Top: "top", Sources: []string{"top.sv"}, FS: fstest.MapFS{
		"top.sv": {Data: []byte("module top(input clk, output echo); assign echo = clk; endmodule")},
	}}
	result, err := tb.Run(t.Context(), design, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
		s.StartClock(s.Signal("clk"), 10*tb.NS)
		body(s, tb.Domain{Clock: s.Signal("clk")})
	})
	if err != nil {
		return strings.TrimPrefix(err.Error(), "top (icarus): ")
	}
	return fmt.Sprintf("%d checks in %d cycles", result.Checks, result.Cycles)
}

func check(t *testing.T, want string, body func(*tb.Sim, tb.Domain)) {
	t.Helper()
	if got := outcome(t, body); got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

type board = scoreboards.InOrder[uint8]

// later observes an item after some cycles.
func later(s *tb.Sim, d tb.Domain, b *board, cycles int, item uint8) {
	s.Start("design", func() { d.Cycles(cycles); b.Observe(item) })
}

func TestInOrder(t *testing.T) {
	for want, body := range map[string]func(*tb.Sim, tb.Domain, *board){
		"2 checks in 9 cycles": func(s *tb.Sim, d tb.Domain, b *board) {
			b.Expect(1, 2)
			later(s, d, b, 2, 1)
			later(s, d, b, 5, 2)
			b.Drain()
		},
		"1 checks in 0 cycles": func(_ *tb.Sim, _ tb.Domain, b *board) { b.Observe(1); b.Expect(1) },
		"1 checks in 4 cycles": func(_ *tb.Sim, _ tb.Domain, b *board) { b.Expect(1, 2); b.Observe(1); b.Discard(); b.Drain() },
		"item 1, at 0 ns\n  want 0x02\n  got  0x03": func(_ *tb.Sim, _ tb.Domain, b *board) {
			b.Expect(1, 2)
			b.Observe(1)
			b.Observe(3)
		},
		"item 0, at 0 ns\n  want 0x02\n  got  0x01": func(_ *tb.Sim, _ tb.Domain, b *board) { b.Observe(1); b.Expect(2) },
		"an extra item, after 1 that were right, at 45 ns (cycle 5)\n  want nothing\n  got  0x01": func(s *tb.Sim, d tb.Domain, b *board) {
			b.Expect(1)
			later(s, d, b, 1, 1)
			later(s, d, b, 5, 1)
			b.Drain()
		},
		"an extra item, after 0 that were right, at 15 ns (cycle 2)\n  want nothing\n  got  0x01": func(s *tb.Sim, d tb.Domain, b *board) {
			later(s, d, b, 1, 1) // That task ends at once.
			d.Cycles(2)
			b.Expect(1)
		},
		"item 1 is missing at the end of the test, with 2 outstanding in all, at 0 ns\n  want 0x02\n  got  nothing": func(_ *tb.Sim, _ tb.Domain, b *board) {
			b.Expect(1, 2, 3)
			b.Observe(1)
		},
		"item 0 is missing after a wait of 10 cycles, with 1 outstanding in all, at 105 ns (cycle 11)\n  want 0x01\n  got  nothing": func(_ *tb.Sim, _ tb.Domain, b *board) {
			b.Expect(1)
			b.Drain()
		},
		"the scoreboard compared no item, so it has checked nothing, at 35 ns (cycle 4)": func(_ *tb.Sim, _ tb.Domain, b *board) {
			b.Expect(1)
			b.Discard()
			b.Drain()
		},
	} {
		check(t, want, func(s *tb.Sim, d tb.Domain) {
			body(s, d, scoreboards.NewInOrder(s, scoreboards.Options[uint8]{Domain: d, Patience: 10, Quiet: 4}))
		})
	}
}

func TestAnExactLatency(t *testing.T) {
	for cycles, want := range map[int]string{
		1: "item 0 has the wrong latency, at 15 ns (cycle 2)\n  want 2 cycles\n  got  1",
		2: "1 checks in 3 cycles",
		3: "item 0 has the wrong latency, at 35 ns (cycle 4)\n  want 2 cycles\n  got  3",
	} {
		check(t, want, func(s *tb.Sim, d tb.Domain) {
			b := scoreboards.NewInOrder(s, scoreboards.Options[uint8]{Domain: d, Latency: scoreboards.Exactly(2), Quiet: -1})
			d.Cycles(1)
			b.Expect(7)
			later(s, d, b, cycles, 7)
			b.Drain()
		})
	}
}

func TestLatencyBounds(t *testing.T) {
	for _, clock := range []string{"clk", "echo"} {
		for cycles, want := range map[int]string{
			1:  "item 0 has the wrong latency, at 15 ns (cycle 2)\n  want 2 to 3 cycles\n  got  1",
			2:  "1 checks in 3 cycles",
			3:  "1 checks in 4 cycles",
			4:  "item 0 has the wrong latency, at 45 ns (cycle 5)\n  want 2 to 3 cycles\n  got  4",
			99: "item 0 is missing after a wait of 35 cycles, with 1 outstanding in all, at 365 ns (cycle 37)\n  want 0x07\n  got  nothing",
		} {
			check(t, want, func(s *tb.Sim, d tb.Domain) {
				d.Clock = s.Signal(clock)
				b := scoreboards.NewInOrder(s, scoreboards.Options[uint8]{Domain: d, Latency: scoreboards.Between(2, 3), Quiet: -1})
				d.Cycles(1)
				b.Expect(7)
				later(s, d, b, cycles, 7)
				b.Drain()
			})
		}
	}
}

type response struct {
	id   int
	data []uint16
}

func TestKeyed(t *testing.T) {
	a, b, c := response{1, []uint16{10}}, response{2, []uint16{20}}, response{1, []uint16{11}}
	for want, observed := range map[string][]response{
		"3 checks in 0 cycles": {b, a, c},
		"read 0 (key 1), data, element 0, at 0 ns\n  want 0x000a\n  got  0x000b":                                                               {b, c, a},
		"an extra read with key 2, after 3 that were right, at 0 ns\n  want nothing\n  got  {id: 2, data: [0x0014]}":                           {b, b, a, c},
		"read 1 (key 2) is missing at the end of the test, with 2 outstanding in all, at 0 ns\n  want {id: 2, data: [0x0014]}\n  got  nothing": {a},
	} {
		check(t, want, func(s *tb.Sim, _ tb.Domain) {
			board := scoreboards.NewKeyed(s, func(r response) int { return r.id }, scoreboards.Options[response]{Name: "read"})
			board.Expect(a, b, c)
			for _, r := range observed {
				board.Observe(r)
			}
		})
	}
}

func mismatch[T any](options scoreboards.Options[T], want, got T) func(*tb.Sim, tb.Domain) {
	return func(s *tb.Sim, _ tb.Domain) {
		b := scoreboards.NewInOrder(s, options)
		b.Expect(want)
		b.Observe(got)
	}
}

func TestAMismatchNamesTheFirstDifference(t *testing.T) {
	words := scoreboards.Options[[]uint64]{Name: "output", Element: "coefficient"}
	check(t, "output 0, coefficient 1, at 0 ns\n  want 0x00000000ffffffff\n  got  0xffffffff00000000",
		mismatch(words, []uint64{5, 1<<32 - 1, 7}, []uint64{5, 1<<64 - 1<<32, 8}))
	check(t, "output 0, length, at 0 ns\n  want 2\n  got  1", mismatch(words, []uint64{5, 6}, []uint64{5}))
	check(t, "item 0, part 1, element 0, at 0 ns\n  want -1\n  got  2",
		mismatch(scoreboards.Options[[][]int]{}, [][]int{{0}, {-1}}, [][]int{{0}, {2}}))
	check(t, "item 0, at 0 ns\n  want 1 ns\n  got  2 ns", mismatch(scoreboards.Options[tb.Time]{}, tb.NS, 2*tb.NS))
	near := scoreboards.Options[int]{Diff: func(want, got int) string {
		return map[bool]string{true: "too far"}[got > want+1]
	}}
	check(t, "1 checks in 0 cycles", mismatch(near, 1, 2))
	check(t, "item 0, at 0 ns\n  too far", mismatch(near, 1, 3))
}

func TestNothingGivenToAScoreboardEscapesTheVerdict(t *testing.T) {
	stages := map[string]func(*tb.Sim, func()){
		"AtEnd":     (*tb.Sim).AtEnd,
		"AtVerdict": (*tb.Sim).AtVerdict,
		"a deferred call": func(s *tb.Sim, give func()) {
			s.Start("monitor", func() { defer give(); s.Wait(tb.After(tb.US)) })
		},
	}
	for name, stage := range stages {
		for want, give := range map[string]func(*board){
			"an extra item, after 1 that were right":  func(b *board) { b.Observe(7) },
			"item 1 is missing at the end of the tes": func(b *board) { b.Expect(7) },
			"item 1, at 0 ns\n  want 0x08":            func(b *board) { b.Observe(7); b.Expect(8) },
			"2 checks":                                func(b *board) { b.Observe(7); b.Expect(7) },
		} {
			got := outcome(t, func(s *tb.Sim, _ tb.Domain) {
				b := scoreboards.NewInOrder(s, scoreboards.Options[uint8]{})
				b.Expect(1)
				b.Observe(1)
				stage(s, func() { give(b) })
			})
			if !strings.HasPrefix(got, want) {
				t.Errorf("in %s: got %q, want %q", name, got, want)
			}
		}
	}
}

func TestADeferredFlushMayGiveTheLastItem(t *testing.T) {
	check(t, "1 checks in 0 cycles", func(s *tb.Sim, _ tb.Domain) {
		b := scoreboards.NewInOrder(s, scoreboards.Options[uint8]{})
		b.Expect(7)
		s.Start("monitor", func() { defer b.Observe(7); s.Wait(tb.After(tb.US)) })
	})
}

func TestAScoreboardRefusesItemsAfterItsSimulation(t *testing.T) {
	var b *board
	check(t, "1 checks in 0 cycles", func(s *tb.Sim, _ tb.Domain) {
		b = scoreboards.NewInOrder(s, scoreboards.Options[uint8]{})
		b.Expect(1)
		b.Observe(1)
	})
	defer func() {
		if got := fmt.Sprint(recover()); !strings.Contains(got, "used after its end") {
			t.Errorf("recovered %s", got)
		}
	}()
	b.Expect(2)
}

// The time for an item must not grow with the keys that are outstanding.
func BenchmarkKeyed(b *testing.B) {
	for _, outstanding := range []int{100, 100_000} {
		b.Run(fmt.Sprint(outstanding, " keys"), func(b *testing.B) {
			outcome(b, func(s *tb.Sim, d tb.Domain) {
				s.SetTimeLimit(1000 * tb.S)
				board := scoreboards.NewKeyed(s, func(key int) int { return key }, scoreboards.Options[int]{})
				for i := range outstanding {
					board.Expect(-1 - i)
				}
				for i := 0; b.Loop(); i++ {
					d.Cycles(1)
					board.Observe(i)
					board.Expect(i)
				}
				board.Discard()
			})
		})
	}
}
