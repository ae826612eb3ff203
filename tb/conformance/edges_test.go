package conformance

import (
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// Verilator's bridge lets a clock fall early if the design uses only its rises. No
// test may be able to tell.

var (
	edges       = fixture("edges")
	edgesClocks = []string{"plain", "other", "both", "gated", "inverted", "latching", "passed", "sampled", "checked"}
)

// resetEdges returns at 2 ns, with every clock low and none started.
func (b *bench) resetEdges() {
	for _, name := range edgesClocks {
		b.Signal(name).Set(0)
	}
	b.Signal("d").Set(1)
	b.Signal("rst_n").Set(0)
	b.Wait(tb.After(tb.NS))
	b.Signal("rst_n").Set(1)
	b.Wait(tb.After(tb.NS))
}

func TestAFallThatNothingUsesStillReachesTheClocksCopies(t *testing.T) {
	wantTrace(t, edges, `
		10 ns: high plain=1 plain_out=1 u_count.clk=1 count=1
		14 ns: low plain=0 plain_out=0 u_count.clk=0 count=1
		22 ns: before the fall plain_out=1 u_count.clk=1
		22 ns: after the fall plain_out=0 u_count.clk=0
		32 ns: the copy fell plain_out=0 count=3
		37 ns: the copy changed u_count.clk=1 count=4
		1,037 ns: later plain_out=0 count=103`,
		func(b *bench) {
			b.resetEdges()
			plain, inner := b.Signal("plain"), b.Signal("u_count.clk")
			b.StartClock(plain, 10*tb.NS)
			b.Wait(tb.After(8 * tb.NS))
			b.show("high", "plain", "plain_out", "u_count.clk", "count")
			b.Wait(tb.After(4 * tb.NS))
			b.show("low", "plain", "plain_out", "u_count.clk", "count")
			b.Wait(plain.Falling())
			b.show("before the fall", "plain_out", "u_count.clk")
			b.Wait(tb.Settled())
			b.show("after the fall", "plain_out", "u_count.clk")
			b.Wait(b.Signal("plain_out").Falling())
			b.show("the copy fell", "plain_out", "count")
			b.Wait(tb.Settled())
			b.Wait(inner.Changed())
			b.show("the copy changed", "u_count.clk", "count")
			b.Wait(plain.Cycles(100))
			b.show("later", "plain_out", "count")
		})
}

func TestAClockStoppedAtItsFallStaysLowAndCanBeDrivenAgain(t *testing.T) {
	wantTrace(t, edges, `
		42 ns: stopped plain_out=0 count=1
		43 ns: by hand plain_out=1 count=2
		73 ns: restarted count=5`,
		func(b *bench) {
			b.resetEdges()
			plain := b.Signal("plain")
			clock := b.StartClock(plain, 10*tb.NS)
			b.Wait(plain.Falling())
			clock.Stop()
			b.Wait(tb.After(30 * tb.NS))
			b.show("stopped", "plain_out", "count")
			plain.Set(1)
			b.Wait(tb.After(tb.NS))
			b.show("by hand", "plain_out", "count")
			b.StartClock(plain, 10*tb.NS)
			b.Wait(tb.After(30 * tb.NS))
			b.show("restarted", "count")
		})
}

func TestFaultsComeAtTheirOwnEdge(t *testing.T) {
	after := func(name string, d uint64) func(*bench) {
		return func(b *bench) {
			b.resetEdges()
			clk := b.Signal(name)
			b.StartClock(clk, 10*tb.NS)
			b.Wait(clk.Rising())
			b.Signal("d").Set(d)
			b.Wait(clk.Cycles(10))
		}
	}
	wantFailures(t, edges,
		mistake{"all ones while low, at 12 ns", after("checked", 0xff)},
		mistake{"the sum is too large, at 37 ns", after("plain", 0xfb)},
	)
}

// A model that records waves takes no shortcut.
func TestEveryUseOfAClockAgreesWithIcarusAndWithWaves(t *testing.T) {
	run := func(config tb.Config, clocks []string) []string {
		var b bench
		if _, err := tb.Run(t.Context(), edges, config, func(s *tb.Sim) { b.Sim = s; stirEdges(&b, clocks) }); err != nil {
			t.Fatal(err)
		}
		return b.trace
	}
	choices := [][]string{edgesClocks, {"plain", "other"}, {"plain", "both"}}
	for _, name := range edgesClocks {
		choices = append(choices, []string{name}, []string{name, "other"})
	}
	for i, clocks := range choices {
		if len(clocks) == 2 && clocks[0] == clocks[1] {
			continue
		}
		seed := uint64(i)
		got := run(tb.Config{Seed: seed}, clocks)
		for _, reference := range []tb.Config{
			{Seed: seed, Simulator: vpi.Icarus},
			{Seed: seed, Waves: filepath.Join(t.TempDir(), "edges.vcd")},
		} {
			if diff := cmp.Diff(run(reference, clocks), got); diff != "" {
				t.Errorf("clocks %v differ from %+v (-want +got):\n%s", clocks, reference, diff)
			}
		}
	}
}

// stirEdges runs the clocks, with edges that now coincide and now do not, and
// writes and reads at random times.
func stirEdges(b *bench, clocks []string) {
	b.resetEdges()
	triggers := []tb.Trigger{tb.After(tb.NS), tb.After(7 * tb.NS), tb.After(30 * tb.NS)}
	for i, name := range clocks {
		clk := b.Signal(name)
		period := tb.Time(4+2*(i%3)) * tb.NS
		if name == "sampled" { // Its edges would race with those that sample it.
			b.StartClock(clk, period, tb.Phase(500*tb.PS))
		} else {
			b.StartClock(clk, period)
		}
		triggers = append(triggers, clk.Rising(), clk.Falling(), clk.Cycles(3), clk.Changed())
	}
	r := b.Rand("stir")
	for range 100 {
		b.Wait(triggers[r.IntN(len(triggers))])
		if r.IntN(4) == 0 {
			b.Wait(tb.Settled())
		}
		b.show("read", "plain_out", "u_other.clk", "count", "next", "sum", "q_other", "q_rise", "q_fall",
			"q_gated", "q_inverted", "q_latched", "q_passed", "q_sampled")
		if r.IntN(2) == 0 {
			b.Signal("d").Set(r.Uint64N(32))
		}
		if r.IntN(8) == 0 || b.Signal("count").Uint() > 128 {
			b.Signal("u_count.q").Set(r.Uint64N(32))
		}
	}
}
