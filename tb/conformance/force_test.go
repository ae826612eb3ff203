package conformance

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

var forces = func() tb.Design {
	d := fixture("forces")
	d.Forceable = strings.Fields(`
		forces.inverse forces.same forces.joined forces.next forces.inner_clk forces.constant forces.half forces.pin
		forces.knob forces.comb forces.blocking forces__tied.tie forces__tied.knob forces__tied.constant
		forces.stage forces_stage.held forces_stage.inverted`)
	return d
}()

// Verilator 5.006 replaces a net by what drives it, assigns a constant only once, and does not say which signals are nets.
func TestAForceReachesEveryReaderAndOnlyAVariableKeepsIt(t *testing.T) {
	net, variable := [3]uint64{5, 66, 5}, [3]uint64{5, 66, 66}
	for _, c := range []struct {
		signal string
		value  uint64
		reader string
		want   [3]uint64 // Before the force, during it and after it.
	}{
		{"inverse", 255 - 66, "from_inverse", net},
		{"same", 66, "from_alias", net},
		{"joined", 66 << 8, "from_slice", net},
		{"next", 66, "from_register", net},
		{"inner_clk", 0, "edges", [3]uint64{1, 1, 2}},
		{"constant", 66, "from_constant", net},
		{"half", 66, "from_half", net},
		{"pin", 66, "from_pin", net},
		{"u_tied.tie", 66, "from_tie", net},
		{"u_tied.knob", 66, "from_pin", net},
		{"knob", 66, "from_knob", variable},
		{"u_tied.constant", 66, "from_inner_knob", variable},
		{"gen_mixed[1].stage", 66, "from_stage", variable}, // In gen_mixed[0] it is a net.
		{"comb", 66, "from_comb", net},                     // A variable, but assigned again.
		{"blocking", 66, "from_blocking", [3]uint64{5, 66, 66 | 5}},
	} {
		t.Run(c.signal, func(t *testing.T) {
			wantTrace(t, forces, fmt.Sprint("30 ns: ", c.want), func(b *bench) {
				b.StartClock(b.Signal("clk"), 10*tb.NS)
				g := b.Signal(c.signal)
				var seen [3]uint64
				for i, act := range []func(){func() {}, func() { g.Force(c.value) }, g.Release} {
					act()
					b.Wait(tb.Settled())
					b.Signal("d").Set(uint64(i)<<8 | 5) // The always_comb blocks run again.
					b.Wait(tb.After(10 * tb.NS))
					seen[i] = b.Signal(c.reader).Uint()
				}
				b.note("%v", seen)
			})
		})
	}
}

func TestOnlyOnIcarusAForceGoesBackThroughAPort(t *testing.T) {
	for simulator, want := range map[vpi.Simulator]uint64{vpi.Verilator: 5, vpi.Icarus: 66} {
		var got uint64
		_, err := tb.Run(t.Context(), forces, tb.Config{Simulator: simulator}, func(s *tb.Sim) {
			s.Signal("pin").Force(66)
			s.Wait(tb.Settled())
			got = s.Signal("u_tied.knob").Uint()
		})
		if err != nil || got != want {
			t.Errorf("%s: the output that drives the forced net is %d (%v), want %d", simulator, got, err, want)
		}
	}
}

// In Verilator 5.006 a block does not see its own assignment to a forceable variable, forced or not.
func TestMakingAVariableForceableChangesNothingOrIsRefused(t *testing.T) {
	for _, c := range []struct {
		name      string
		portsOnly bool
	}{{"next_line", false}, {"in_a_loop", false}, {"in_a_function", false}, {"as_an_index", false}, {"after_a_branch", false}, {"next_line", true}} {
		name, design := c.name, fixture("reread")
		design.Forceable, design.PortsOnly = []string{"reread." + name}, c.portsOnly
		onEach(t, func(t *testing.T, config tb.Config) {
			var got uint64
			_, err := tb.Run(t.Context(), design, config, func(s *tb.Sim) {
				s.StartClock(s.Signal("clk"), 10*tb.NS)
				s.Signal("d").Set(3)
				s.Wait(tb.After(10 * tb.NS))
				got = s.Signal("q").Uint()
			})
			if err != nil && config.Simulator == vpi.Verilator && strings.Contains(err.Error(), "reread."+name+" cannot be in Design.Forceable") {
				return
			}
			if want := uint64(3 + 6 + 6 + 8 + 40); err != nil || got != want {
				t.Errorf("%s: got %d and %v, want %d", name, got, err, want)
			}
		})
	}
}

// Verilator gives a constant's readers the constant itself, so they would not see the write.
func TestATiedOffSignalCannotBeWritten(t *testing.T) {
	var mistakes []mistake
	for _, name := range []string{"constant", "half", "pin", "u_tied.tie", "u_tied.knob", "gen_tied[1].u_many[0].tie"} {
		mistakes = append(mistakes, mistake{name + " cannot be written: logic in the design drives it", func(b *bench) {
			b.Signal(name).Set(66)
			b.Wait(tb.After(tb.NS))
		}})
	}
	for _, design := range []tb.Design{fixture("forces"), forces} { // With its modules inlined, and not.
		wantFailures(t, design, mistakes...)
		wantTrace(t, design, "1 ns: variables from_knob=66 from_inner_knob=67", func(b *bench) {
			b.Signal("knob").Set(66)
			b.Signal("u_tied.constant").Set(67)
			b.Wait(tb.After(tb.NS))
			b.show("variables", "from_knob", "from_inner_knob")
		})
	}
}

func TestASignalThatOnlyItsSourceMarksCannotBeForced(t *testing.T) {
	_ = failure(t, forces, tb.Config{}, func(b *bench) { b.Signal("marked").Force(1) }, `add "MODULE.marked" to Design.Forceable`)
}

func TestForceAndReleaseAtEveryWidth(t *testing.T) {
	wantTrace(t, forces, "280 ns: 7 widths agree", func(b *bench) {
		clk, r := b.Signal("clk"), b.Rand("words")
		b.StartClock(clk, 10*tb.NS)
		widths := []int{1, 9, 17, 33, 65, 128, 200}
		for _, width := range widths {
			stage := b.Top().Scope(fmt.Sprint("u_", width))
			held, inverted := stage.Signal("held"), stage.Signal("inverted")
			// The two differ in every bit, so a force that misses one shows.
			value, complement := make([]uint64, (width+63)/64), make([]uint64, (width+63)/64)
			for i := range value {
				mask := ^uint64(0) >> max(0, 64*(i+1)-width)
				value[i] = r.Uint64() & mask
				complement[i] = ^value[i] & mask
			}
			see := func(what string, after tb.Trigger, want []uint64) {
				b.Wait(after)
				if got := stage.Signal("seen").Words(nil); !slices.Equal(got, want) {
					b.Failf("%d bits, %s: want %x, got %x", width, what, want, got)
				}
			}
			cycle := tb.After(10 * tb.NS)

			b.Signal("d").SetWords(value)
			see("free", cycle, value)
			held.ForceWords(complement)
			see("variable forced", cycle, complement)
			held.Release()
			see("variable released", tb.Settled(), complement)
			see("variable assigned again", cycle, value)
			inverted.ForceWords(value)
			see("net forced", cycle, complement)
			inverted.Release()
			see("net released", tb.Settled(), value)
		}
		b.note("%d widths agree", len(widths))
	})
}

// Verilator 5.006 inlines no module that has a signal to force, and gives each copy of the clock a random first level.
func TestAModuleThatIsNotInlinedSeesNoEdgeAtTheStart(t *testing.T) {
	wantTrace(t, handles, `1 ns: [0 0 0 0 0 0 0 0 0 0 0]`, func(b *bench) {
		b.StartClock(b.Signal("clk"), 10*tb.NS)
		b.Wait(tb.After(tb.NS))
		totals := make([]uint64, 11)
		for i := range totals {
			totals[i] = b.Signal(fmt.Sprintf("gen_lane[%d].total", i)).Uint()
		}
		b.note("%v", totals)
	})
}

// Verilator's vpi_put_value ignores the force flag.
func TestForceAndRelease(t *testing.T) {
	wantTrace(t, handles, `
		30 ns: variable forced first_total=50 gen_lane[0].u_lane.total_q=50 gen_lane[1].total=6
		30 ns: released first_total=50
		40 ns: assigned again first_total=51
		60 ns: net forced first_total=200 gen_lane[0].u_lane.next=200
		60 ns: released gen_lane[0].u_lane.next=201`,
		func(b *bench) {
			clk, lane := b.Signal("clk"), b.Top().Scope("gen_lane[0].u_lane")
			b.StartClock(clk, 10*tb.NS)
			lane.Signal("total_q").Force(50)
			b.Wait(tb.After(30 * tb.NS))
			b.show("variable forced", "first_total", "gen_lane[0].u_lane.total_q", "gen_lane[1].total")
			lane.Signal("total_q").Release()
			b.Wait(tb.Settled())
			b.show("released", "first_total")
			b.Wait(tb.After(10 * tb.NS))
			b.show("assigned again", "first_total")
			lane.Signal("next").Force(200)
			b.Wait(tb.After(20 * tb.NS))
			b.show("net forced", "first_total", "gen_lane[0].u_lane.next")
			lane.Signal("next").Release()
			b.Wait(tb.Settled())
			b.show("released", "gen_lane[0].u_lane.next")
		})
	_ = failure(t, handles, tb.Config{}, func(b *bench) { b.Signal("gen_lane[0].total").Force(1) }, `add "MODULE.total" to Design.Forceable`)
}
