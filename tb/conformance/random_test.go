package conformance

import (
	"fmt"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

func TestRandomDesignsGiveOneTrace(t *testing.T) {
	for seed := range tiers.Cases[uint64](t, 6, 60) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			design, outputs, text := randomDesign(seed)
			trace := func(config tb.Config, shortcuts string) []string {
				t.Setenv("TOROID_SHORTCUTS", shortcuts)
				var b bench
				if _, err := tb.Run(t.Context(), design, config, func(s *tb.Sim) { b.Sim = s; stir(&b, outputs) }); err != nil {
					t.Fatalf("%v\n%s", err, text)
				}
				return b.trace
			}
			for stimulus := range uint64(12) {
				want := trace(tb.Config{Simulator: vpi.Icarus, Seed: stimulus}, "off")
				for _, other := range []struct {
					simulator vpi.Simulator
					shortcuts string
				}{{vpi.Icarus, "on"}, {vpi.Verilator, "off"}, {vpi.Verilator, "on"}} {
					got := trace(tb.Config{Simulator: other.simulator, Seed: stimulus}, other.shortcuts)
					for i := range want {
						if i >= len(got) || got[i] != want[i] {
							t.Fatalf("stimulus %d on %v: want %q, got %q, in\n%s", stimulus, other, want[i], got[min(i, len(got)-1)], text)
						}
					}
				}
			}
		})
	}
}

// stir starts a random design in its reset, and then writes and reads at random times.
func stir(b *bench, outputs []string) {
	r, clk0, clk1 := b.Rand("stir"), b.Signal("clk0"), b.Signal("clk1")
	read := func() {
		for _, name := range outputs {
			b.note("%s=%d", name, b.Signal(name).Uint())
		}
	}
	write := func() {
		for _, name := range randomInputs {
			b.Signal(name).Set(r.Uint64N(256))
		}
	}
	reset := func(active uint64) {
		b.Signal("rst_n").Set(1 - active)
		b.Signal("resets").Set(active<<1 | r.Uint64N(2)&active)
	}
	b.StartClock(clk0, 10*tb.NS)
	triggers := []tb.Trigger{tb.After(3 * tb.NS), clk0.Rising(), clk0.Falling(), clk0.Cycles(3)}
	if r.IntN(2) == 0 {
		b.StartClock(clk1, tb.Time(4+2*r.IntN(4))*tb.NS)
		triggers = append(triggers, clk1.Rising())
	} else {
		clk1.Set(0)
	}
	write()
	reset(1)
	b.Wait(tb.Settled())
	read()
	for step := range 40 {
		b.Wait(tb.FirstOf(triggers[r.IntN(len(triggers))], b.Signal(outputs[r.IntN(len(outputs))]).Changed()))
		if read(); step%10 == 0 || step%10 == 9 { // A reset that ended as a gate opened would race with that edge.
			reset(uint64(step % 10 / 9))
			b.Wait(tb.Settled())
			read()
		}
		for range r.IntN(4) { // The short cycle needs a lone wait for the only clock.
			write()
			b.Wait(clk0.Rising())
			read()
		}
	}
}
