package conformance

import (
	"log/slog"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

var plain = fixture("plain")

// feed writes each value after a clock edge, with a pulse on poke if it is even,
// and checks every output at every edge.
func feed(b *bench, values ...uint64) {
	clk, d, wide := b.Signal("clk"), b.Signal("d"), b.Signal("wide")
	b.StartClock(clk, 10*tb.NS)
	var last uint64
	for i, value := range slices.Concat([]uint64{1, 1, 1}, values, []uint64{1, 1}) {
		d.Set(value)
		wide.SetWords([]uint64{value, value % 64})
		b.Signal("poke").SetBool(value%2 == 0)
		b.Wait(clk.Rising())
		if i > 0 && (b.Signal("inverted").Uint() != ^value || b.Signal("q").Uint() != last ||
			!slices.Equal(b.Signal("wide_q").Words(nil), []uint64{last, last % 64})) {
			b.Failf("wrong outputs after %#x and %#x", last, value)
		}
		last = value
	}
}

// Icarus is given numbers below 2^53 as reals.
func TestEveryMagnitudeIsWrittenExactly(t *testing.T) {
	values := []uint64{0, math.MaxUint64}
	for bit := 5; bit < 64; bit++ {
		values = append(values, 1<<bit-1, 1<<bit, 1<<bit+1)
	}
	onEach(t, func(t *testing.T, config tb.Config) {
		if _, err := tb.Run(t.Context(), plain, config, func(s *tb.Sim) { feed(&bench{Sim: s}, values...) }); err != nil {
			t.Error(err)
		}
	})
}

// Icarus is spared a write that repeats the last, and there an inner port is the same net as the input.
func TestAnInnerPortCanBeForcedAndARepeatedWriteHoldsAfterIt(t *testing.T) {
	design := plain
	design.Forceable = []string{"plain_inverter.a", "plain_inverter.y"}
	wantTrace(t, design, `
		1 ns: 0
		2 ns: 0
		3 ns: 6
		4 ns: 0
		5 ns: 5
		6 ns: 9
		7 ns: 0`,
		func(b *bench) {
			inverter := b.Top().Scope("u_inverter")
			d, a, y := b.Signal("d"), inverter.Signal("a"), inverter.Signal("y")
			for _, also := range []func(){
				func() {}, func() {}, func() { a.Force(6) }, a.Release, func() { d.Set(5) }, func() { y.Force(^uint64(9)) }, y.Release,
			} {
				d.Set(0)
				also()
				b.Wait(tb.After(tb.NS))
				b.note("%d", ^b.Signal("inverted").Uint())
			}
		})
}

func TestALoneTaskMissesNothingThatTheDesignPrints(t *testing.T) {
	onEach(t, func(t *testing.T, config tb.Config) {
		var log strings.Builder
		config.Log = &log
		if _, err := tb.Run(t.Context(), plain, config, func(s *tb.Sim) { feed(&bench{Sim: s}, 7, 3, 8, 7, 8, 5) }); err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, m := range regexp.MustCompile(`time="(\d+) ns".*msg="(.*)"`).FindAllStringSubmatch(log.String(), -1) {
			got = append(got, m[1]+": "+m[2])
		}
		if want := []string{"35: seven at 35", "45: poked at 45", "65: seven at 65", "65: poked at 65"}; !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestTheLogKeepsTheRecordsFromItsLevelUp(t *testing.T) {
	for level, want := range map[slog.Level]int{slog.LevelDebug: 3, slog.LevelInfo: 2, slog.LevelWarn: 1} {
		var log strings.Builder
		_, err := tb.Run(t.Context(), plain, tb.Config{Log: &log, LogLevel: level}, func(s *tb.Sim) {
			s.Log().Debug("a record")
			s.Log().Info("a record")
			s.Log().Warn("a record")
		})
		if got := strings.Count(log.String(), "a record"); err != nil || got != want {
			t.Errorf("%v: got %d records and %v, want %d", level, got, err, want)
		}
	}
}

func TestFaultsOnTheShortWays(t *testing.T) {
	wantFailures(t, plain,
		mistake{"thirteen, at 35 ns", func(b *bench) { feed(b, 13) }},
		mistake{"fourteen, at 25 ns", func(b *bench) { feed(b, 14) }},
		mistake{"does not fit in wide: it needs 71 bits", func(b *bench) { b.Signal("wide").SetWords([]uint64{0, 64}) }},
		mistake{"race: two tasks write different values to wide", func(b *bench) {
			b.Start("other", func() { b.Signal("wide").SetWords([]uint64{0, 1}) })
			b.Signal("wide").SetWords([]uint64{0, 2})
		}},
		mistake{"wide is written after the read-only trigger", func(b *bench) {
			b.Wait(tb.ReadOnly())
			b.Signal("wide").SetWords([]uint64{0, 0})
		}},
	)
}

func TestAWideReadThatComesWithEachEdgeStillFailsOnX(t *testing.T) {
	_ = failure(t, plain, tb.Config{Simulator: vpi.Icarus}, func(b *bench) {
		feed(b)
		b.Signal("wide").SetLogic(tb.Logic("x" + strings.Repeat("0", 69)))
		for range 2 {
			b.Wait(b.Signal("clk").Rising())
			b.Signal("wide_q").Words(nil)
		}
	}, "wide_q is read as a number, but has X or Z bits")
}
