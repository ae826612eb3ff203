package conformance

import (
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
)

func firstValues(b *bench) {
	b.StartClock(b.Signal("clk"), 10*tb.NS)
	for name, value := range map[string]uint64{"rd": 0, "wr": 0, "mode": 5, "rst_n": 0, "resets": 2, "listed[0]": 1, "listed[1]": 0} {
		b.Signal(name).Set(value)
	}
	b.Signal("d").Slice(3, 0).Set(0)
	b.Signal("d").Slice(7, 4).Set(0)
}

// fromEveryStart is wantTrace for many of Verilator's random starts, with the inner signals public and not.
func fromEveryStart(t *testing.T, want string, body func(*bench)) {
	t.Helper()
	onEach(t, func(t *testing.T, config tb.Config) {
		for config.Seed = range 32 {
			var b bench
			design := fixture("start")
			design.PortsOnly = config.Seed%2 == 1
			_, err := tb.Run(t.Context(), design, config, func(s *tb.Sim) { b.Sim = s; body(&b) })
			if slices.Sort(b.trace); err != nil || !slices.Equal(b.trace, lines(want)) {
				t.Fatalf("seed %d: got %q and %v, want %q", config.Seed, b.trace, err, lines(want))
			}
		}
	})
}

func TestTheDesignSeesOnlyTheFirstValuesAndTakesThemAsEdges(t *testing.T) {
	fromEveryStart(t, "1 ns: first caught=0 rises=0 falls=1 cleared=511", func(b *bench) {
		firstValues(b)
		b.Wait(tb.After(tb.NS))
		b.show("first", "caught", "rises", "falls", "cleared")
	})
}

func TestAWaitThatBeginsBeforeTheFirstValuesSeesThemArrive(t *testing.T) {
	fromEveryStart(t, `
		0 ns: next changed
		0 ns: next[0] rose
		0 ns: ready rose
		0 ns: rst_n fell
		5 ns: masked changed
		6 ns: later caught=4`,
		func(b *bench) {
			for name, trigger := range map[string]tb.Trigger{
				"ready rose": b.Signal("ready").Rising(), "next changed": b.Signal("next").Changed(), "next[0] rose": b.Signal("next").Bit(0).Rising(),
				"rst_n fell": b.Signal("rst_n").Falling(), "masked changed": b.Signal("masked").Changed(),
			} {
				b.Start(name, func() { b.Wait(trigger); b.note("%s", name) })
			}
			b.Start("driver", func() { b.Signal("rd").Logic(); firstValues(b) }) // To read an input starts nothing.
			b.Wait(tb.After(6 * tb.NS))
			b.show("later", "caught")
		})
}
