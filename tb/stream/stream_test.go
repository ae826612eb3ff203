package stream_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/vpi"
)

type bench struct {
	*tb.Sim
	domain tb.Domain
	in     *stream.Driver[uint64]
	out    *stream.Sink[uint64]
	got    []uint64
	cycles []uint64 // At which each item was accepted.
}

// run runs body on each simulator, requires the same traffic on all, and returns the error.
func run(t *testing.T, fault uint64, body func(*bench)) (first *bench, err error) {
	t.Helper()
	design := tb.Design{Top: "stage", Sources: []string{"testdata/stage.sv"}}
	for _, simulator := range vpi.Simulators() {
		b := &bench{}
		_, runErr := tb.Run(t.Context(), design, tb.Config{Simulator: simulator}, func(s *tb.Sim) {
			b.Sim, b.domain = s, tb.Domain{Clock: s.Signal("clk_i"), Reset: tb.ActiveLow(s.Signal("rst_ni"))}
			s.StartClock(b.domain.Clock, 10*tb.NS)
			s.Signal("fault_i").Set(fault)
			in, out := stream.Bind(s, b.domain, "in"), stream.Bind(s, b.domain, "out")
			if got := fmt.Sprint(in.Ready, in.Data, out.Data); got != "in_ready_o [in_data_i] [out_data_o]" {
				s.Failf("bound %s", got)
			}
			b.in = stream.NewDriver(s, in, in.Data[0].Set)
			b.in.OnAccept(func(uint64) { b.cycles = append(b.cycles, s.Cycle()) })
			b.out = stream.NewSink(s, out, out.Data[0].Uint, func(v uint64) { b.got = append(b.got, v) })
			body(b)
			b.in.Drain()
			b.domain.Cycles(50)
		})
		if first == nil {
			first, err = b, runErr
		} else if fmt.Sprint(b.got, b.cycles, runErr) != strings.Replace(fmt.Sprint(first.got, first.cycles, err), "verilator", "icarus", 1) {
			t.Fatalf("the simulators differ:\n%v %v %v\n%v %v %v", first.got, first.cycles, err, b.got, b.cycles, runErr)
		}
	}
	return first, err
}

func count(n int) (items []uint64) {
	for i := range uint64(n) {
		items = append(items, i)
	}
	return items
}

func stalling(b *bench) {
	b.in.SetPace(stream.Random(b.Rand("gaps"), 0.4))
	b.out.SetPace(stream.Bursts(b.Rand("stalls"), 4, 6))
	b.domain.ApplyReset(2)
	b.in.Send(count(200)...)
}

func TestItemsSentBeforeTheFirstResetGoBackToBackAfterIt(t *testing.T) {
	b, err := run(t, 0, func(b *bench) {
		b.in.Send(7, 8, 9)
		b.domain.ApplyReset(2)
	})
	if got := fmt.Sprint(b.got, b.cycles, b.out.Count(), err); got != "[7 8 9] [4 5 6] 3 <nil>" {
		t.Error(got)
	}
}

func TestGapsAndBackpressureLoseNothing(t *testing.T) {
	b, err := run(t, 0, stalling)
	if err != nil || !slices.Equal(b.got, count(200)) || b.cycles[199] < 400 {
		t.Errorf("%v: %v at %v", err, b.got, b.cycles)
	}
}

func TestAResetEmptiesTheQueueButKeepsWhatFollows(t *testing.T) {
	b, err := run(t, 0, func(b *bench) {
		b.domain.ApplyReset(1)
		b.in.Send(count(100)...)
		b.domain.Cycles(4)
		b.domain.ApplyReset(1)
		b.in.Send(500)
	})
	if got := fmt.Sprint(b.got, b.in.Pending(), err); got != "[0 1 500] 0 <nil>" {
		t.Error(got)
	}
}

func TestFaultyStreamsFail(t *testing.T) {
	for fault, want := range map[uint64]string{
		1: "out_valid_o dropped before out_ready_i had accepted the item",
		2: "out_data_o changed while out_valid_o waited for out_ready_i",
		3: "does not fit in 64 bits", // The idle driver's junk.
	} {
		if _, err := run(t, fault, stalling); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("fault %d: got %v, want %q", fault, err, want)
		}
	}
}

func TestValidMustNotWaitForReady(t *testing.T) {
	for name, c := range map[string]struct {
		pace  func(*rand.Rand) stream.Pace
		hangs bool
	}{
		"AfterValid":       {func(*rand.Rand) stream.Pace { return stream.AfterValid(nil) }, true},
		"Random":           {func(r *rand.Rand) stream.Pace { return stream.Random(r, 0.01) }, true},
		"Bursts":           {func(r *rand.Rand) stream.Pace { return stream.Bursts(r, 50, 1) }, true},
		"Random, no pause": {func(r *rand.Rand) stream.Pace { return stream.Random(r, 0) }, false},
		"Bursts, no pause": {func(r *rand.Rand) stream.Pace { return stream.Bursts(r, 5, 0) }, false},
		"the user's own":   {func(r *rand.Rand) stream.Pace { return func() bool { return r.IntN(2) == 0 } }, false},
	} {
		for _, fault := range []uint64{0, 4} {
			b, err := run(t, fault, func(b *bench) {
				b.SetTimeLimit(10 * tb.US)
				b.in.SetPace(stream.Random(b.Rand("gaps"), 0.5))
				b.out.SetPace(c.pace(b.Rand("stalls")))
				b.domain.ApplyReset(2)
				b.in.Send(count(40)...)
			})
			if c.hangs && fault == 4 {
				if text := fmt.Sprint(err); !strings.Contains(text, "hint: out_ready_i has waited") || !strings.Contains(text, "rule valid-first") {
					t.Errorf("%s: %v", name, err)
				}
			} else if err != nil || !slices.Equal(b.got, count(40)) {
				t.Errorf("%s, fault %d: %v: %v", name, fault, err, b.got)
			}
		}
	}
}

func TestWaitingForValidKeepsTheRateOfAnUnbrokenFlow(t *testing.T) {
	cycles := func(wrap func(stream.Pace) stream.Pace) int {
		b, err := run(t, 0, func(b *bench) {
			b.out.SetPace(wrap(stream.Random(b.Rand("stalls"), 0.3)))
			b.domain.ApplyReset(2)
			b.in.Send(count(300)...)
		})
		if err != nil {
			t.Fatal(err)
		}
		return int(b.cycles[299])
	}
	mixed := cycles(func(p stream.Pace) stream.Pace { return p })
	if plain := cycles(func(p stream.Pace) stream.Pace { return func() bool { return p() } }); mixed < plain || mixed > plain+5 {
		t.Errorf("300 items take %d cycles, and %d if ready never waits", mixed, plain)
	}
}

func TestAWaivedRuleIsTheOnlyOneThatPasses(t *testing.T) {
	for _, c := range []struct {
		fault      uint64
		rule, want string
	}{
		{2, "payload-held", "does not fit in 64 bits"}, // The sink goes on, and takes junk.
		{2, "valid-held", "rule: payload-held"}, {4, "valid-first", "<nil>"},
		{0, "valid-in-reset", `out_valid_o has no rule "valid-in-reset"`},
	} {
		_, err := run(t, c.fault, func(b *bench) {
			b.out.Waive(c.rule, "a known fault")
			stalling(b)
		})
		if !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestUnsentItemsFailUnlessTheDriverHasEnded(t *testing.T) {
	late := func(b *bench) {
		b.domain.ApplyReset(1)
		b.Start("late", func() { b.domain.Cycles(49); b.in.Send(1, 2, 3); b.domain.Cycles(9) })
	}
	if _, err := run(t, 0, late); err == nil || !strings.Contains(err.Error(), "ended with 2 items that were never accepted at in_valid_i") {
		t.Error(err)
	}
	last := func(b *bench) { b.domain.ApplyReset(1); b.AtEnd(func() { b.domain.Cycles(1); b.in.Send(1) }) }
	if _, err := run(t, 0, last); err == nil || !strings.Contains(err.Error(), "ended with 1 items that were never accepted") {
		t.Error(err)
	}
	_, err := run(t, 0, func(b *bench) {
		b.domain.ApplyReset(1)
		b.Start("flood", func() {
			side := stream.Bind(b.Sim, b.domain, "in_side")
			stream.NewDriver(b.Sim, side, side.Data[0].Set).Send(0, 1, 0, 1, 0, 1)
			b.domain.Cycles(2)
		})
	})
	if err != nil {
		t.Error(err)
	}
}

func TestAMonitorMayNotWait(t *testing.T) {
	_, err := run(t, 0, func(b *bench) {
		stream.NewMonitor(b.Sim, stream.Bind(b.Sim, b.domain, "in"), func() int { return 0 }, func(int) { b.domain.Cycles(1) })
		stalling(b)
	})
	if err == nil || !strings.Contains(err.Error(), "was made to wait") {
		t.Error(err)
	}
}

func TestPaces(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	draw := func(p stream.Pace) string {
		var text strings.Builder
		for range 10_000 {
			text.WriteString(map[bool]string{true: "+", false: "-"}[p()])
		}
		return text.String()
	}
	if pauses := strings.Count(draw(stream.Random(r, 0.25)), "-"); pauses < 2300 || pauses > 2700 {
		t.Errorf("Random paused %d times in 10,000", pauses)
	}
	if text := draw(stream.Bursts(r, 3, 5)); !strings.Contains(text, "+-----+") || strings.Contains(text, "------") {
		t.Errorf("the longest pause of Bursts is not 5: %.100s", text)
	}
}
