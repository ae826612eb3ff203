package conformance

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sim/matrix"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

var differences = func() tb.Design {
	d := fixture("differences")
	d.Forceable = []string{"differences.sum"}
	return d
}()

// release returns the installed release of the configured simulator, as 5006 or 11000.
func release(t *testing.T, config tb.Config) int {
	t.Helper()
	version, err := config.Simulator.Version()
	if err != nil {
		t.Fatal(err)
	}
	return matrix.Number(version)
}

// put writes a signal and waits for 1 ns.
func (b *bench) put(name string, value uint64) {
	b.Signal(name).Set(value)
	b.Wait(tb.After(tb.NS))
}

// see adds the bits of some signals to the trace.
func (b *bench) see(names ...string) {
	for _, name := range names {
		b.trace = append(b.trace, fmt.Sprint(b.Signal(name).Logic()))
	}
}

// quiet gives the design differences its first inputs, and returns at 1 ns.
func (b *bench) quiet() {
	for _, name := range []string{"clk", "drive_a", "drive_b", "index", "pulse"} {
		b.Signal(name).Set(0)
	}
	b.Signal("a").Set(0b00111100)
	b.put("b", 0b00001111)
}

// observe requires body to pass on the design differences, and returns its trace as one line.
func observe(t *testing.T, config tb.Config, body func(*bench)) string {
	t.Helper()
	var b bench
	if _, err := tb.Run(t.Context(), differences, config, func(s *tb.Sim) { b.Sim = s; b.quiet(); body(&b) }); err != nil {
		t.Fatalf("%v\nafter %q", err, b.trace)
	}
	return strings.Join(b.trace, ", ")
}

func wantObserved(t *testing.T, config tb.Config, want string, body func(*bench)) {
	t.Helper()
	if got := observe(t, config, body); got != want {
		t.Errorf("%s, seed %d: got %q, want %q", config.Simulator, config.Seed, got, want)
	}
}

// overSeeds returns the different traces that body leaves with 16 seeds, sorted.
func overSeeds(t *testing.T, config tb.Config, body func(*bench)) (traces []string) {
	t.Helper()
	for config.Seed = range 16 {
		traces = append(traces, observe(t, config, body))
	}
	slices.Sort(traces)
	return slices.Compact(traces)
}

var (
	onVerilator = tb.Config{Simulator: vpi.Verilator, Seed: 1}
	onIcarus    = tb.Config{Simulator: vpi.Icarus, Seed: 1}
)

func TestWhatIsXOrZOnIcarusIsANumberOnVerilator(t *testing.T) {
	for _, c := range []struct {
		name, verilator, icarus string
		body                    func(*bench)
	}{
		{"two plain drivers", "00111100", "00xx11xx", func(b *bench) { b.see("fought_over") }},
		{"two tri-state drivers", "00111111", "00xx11xx", func(b *bench) { b.put("drive_a", 1); b.put("drive_b", 1); b.see("from_bus") }},
		{"one tri-state driver", "00001111", "00001111", func(b *bench) { b.put("drive_b", 1); b.see("from_bus") }},
		{"no tri-state driver", "00000000, 00000000", "zzzzzzzz, zzzzzzzz", func(b *bench) { b.see("from_bus", "from_pad") }},
		{"division by 0", "00000000, 00000000", "xxxxxxxx, xxxxxxxx", func(b *bench) { b.put("b", 0); b.see("quotient", "remainder") }},
		{"the last index in range", "00001110, 1", "00001110, 1", func(b *bench) { b.put("index", 4); b.see("word", "one_bit") }},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := overSeeds(t, onVerilator, c.body); !slices.Equal(got, []string{c.verilator}) {
				t.Errorf("verilator: got %q, want %q", got, c.verilator)
			}
			wantObserved(t, onIcarus, c.icarus, c.body)
		})
	}
}

func TestAReadOutOfRangeIsRandomOrX(t *testing.T) {
	for name, unknown := range map[string]string{"word": "xxxxxxxx", "one_bit": "x"} {
		read := func(b *bench) { b.put("index", 5); b.see(name) }
		wantObserved(t, onIcarus, unknown, read)
		if got := overSeeds(t, onVerilator, read); len(got) < 2 || !slices.Equal(got, overSeeds(t, onVerilator, read)) {
			t.Errorf("verilator: %s does not follow the seed: %q", name, got)
		}
	}
}

func TestAnUndrivenInputIsRandomOrZ(t *testing.T) {
	read := func(b *bench) { b.see("from_loose") }
	wantObserved(t, onIcarus, "zzzzzzzz", read)
	if got := overSeeds(t, onVerilator, read); len(got) < 2 || !slices.Equal(got, overSeeds(t, onVerilator, read)) {
		t.Errorf("verilator: the input does not follow the seed: %q", got)
	}
}

func TestAVariableThatCombinationalLogicAssigns(t *testing.T) {
	// The sum is 75 at first. It does not depend on index.
	follow := func(b *bench) {
		b.put("index", 1)
		b.show("then", "from_sum")
		b.put("a", 1)
		b.show("recomputed", "from_sum")
	}
	write := func(b *bench) { b.put("sum", 5); follow(b) }
	wantObserved(t, onIcarus, "3 ns: then from_sum=5, 4 ns: recomputed from_sum=16", write)
	_ = failure(t, differences, onVerilator, func(b *bench) { b.quiet(); write(b) },
		"sum cannot be written: logic in the design drives it, so use Force, at 1 ns")

	for simulator, released := range map[vpi.Simulator]int{vpi.Verilator: 75, vpi.Icarus: 5} {
		want := fmt.Sprintf("1 ns: forced from_sum=5, 1 ns: released from_sum=%d, 2 ns: then from_sum=%[1]d, 3 ns: recomputed from_sum=16", released)
		wantObserved(t, tb.Config{Simulator: simulator}, want, func(b *bench) {
			b.Signal("sum").Force(5)
			b.Wait(tb.Settled())
			b.show("forced", "from_sum")
			b.Signal("sum").Release()
			b.Wait(tb.Settled())
			b.show("released", "from_sum")
			follow(b)
		})
	}
}

func TestOnlyIcarusLeavesOutAVariableThatNothingUses(t *testing.T) {
	use := func(b *bench) { b.put("untouched", 5); b.see("untouched") }
	wantObserved(t, onVerilator, "00000101", use)
	_ = failure(t, differences, onIcarus, use, `no signal "untouched"`)
	onEach(t, func(t *testing.T, config tb.Config) {
		wantObserved(t, config, "00000111", func(b *bench) { b.see("only_written") })
	})
}

// missesFirstValue reports whether a release may leave a delayed assignment undone until its input changes.
func missesFirstValue(release int) bool { return release >= 5032 && release < 5048 }

func TestADelayOnAContinuousAssignment(t *testing.T) {
	onEach(t, func(t *testing.T, config tb.Config) {
		type pulse struct{ start, width tb.Time } // In ns. The delay is 3 ns.
		edges := map[pulse]string{{20, 1}: "", {20, 2}: "", {20, 3}: "23 ns: 1, 26 ns: 0", {21, 10}: "24 ns: 1, 34 ns: 0"}
		n := release(t, config)
		switch {
		case config.Simulator == vpi.Icarus:
		case n < 5020:
			edges[pulse{20, 1}], edges[pulse{20, 2}] = "23 ns: 1, 25 ns: 0", "23 ns: 1, 25 ns: 0"
			edges[pulse{21, 10}] = "25 ns: 1, 36 ns: 0"
		case n < 5032:
			edges[pulse{20, 1}], edges[pulse{20, 2}] = "23 ns: 1, 24 ns: 0", "23 ns: 1, 25 ns: 0"
		}
		for p, want := range edges {
			wantObserved(t, config, want, func(b *bench) {
				if missesFirstValue(n) {
					b.put("pulse", 1)
					b.Wait(tb.After(8 * tb.NS))
					b.put("pulse", 0)
				}
				b.Wait(tb.After(p.start*tb.NS - b.Now()))
				b.Start("monitor", func() {
					for delayed := b.Signal("delayed"); ; {
						b.Wait(delayed.Changed())
						b.note("%d", delayed.Uint())
					}
				})
				b.Signal("pulse").Set(1)
				b.Wait(tb.After(p.width * tb.NS))
				b.Signal("pulse").Set(0)
				b.Wait(tb.After(10 * tb.NS))
			})
		}
	})
}

func TestOnlyOn5032ADelayedAssignmentMayMissItsFirstValue(t *testing.T) {
	onEach(t, func(t *testing.T, config tb.Config) {
		want := []string{"0"}
		if missesFirstValue(release(t, config)) {
			want = []string{"0", "1"}
		}
		if got := overSeeds(t, config, func(b *bench) { b.Wait(tb.After(10 * tb.NS)); b.see("delayed") }); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestTimeBetweenTwoUnits(t *testing.T) {
	onEach(t, func(t *testing.T, config tb.Config) {
		for after, nearest := range map[tb.Time]int{0: 10, 499: 10, 500: 11, 999: 11} {
			if config.Simulator == vpi.Verilator && release(t, config) < 5032 {
				nearest = 10
			}
			edge := 10*tb.NS + after*tb.PS
			wantObserved(t, config, fmt.Sprintf("%v: read time_at_edge=%d", edge+tb.NS, nearest), func(b *bench) {
				b.Wait(tb.After(edge - b.Now()))
				b.put("clk", 1)
				b.show("read", "time_at_edge")
			})
		}
	})
}

func TestTheDesignsRandomNumbersFollowTheSeedOnlyOnVerilator(t *testing.T) {
	for name, fixed := range map[string][3]uint64{
		"from_random":  {0x12153524, 0xc0895e81, 0x8484d609},
		"from_urandom": {0x92153524, 0x40895e81, 0x0484d609},
	} {
		draw := func(simulator vpi.Simulator, seed uint64, spec string) (numbers [3]uint64) {
			observe(t, tb.Config{Simulator: simulator, Seed: seed, Name: spec}, func(b *bench) {
				for i := range numbers {
					b.put("clk", 1)
					numbers[i] = b.Signal(name).Uint()
					b.put("clk", 0)
				}
			})
			return numbers
		}
		first := draw(vpi.Verilator, 1, "a")
		if first[0] == first[1] || draw(vpi.Verilator, 2, "a") == first || draw(vpi.Verilator, 1, "b") == first {
			t.Errorf("verilator: %s stays at %#x for another draw, seed or name", name, first)
		}
		if again := draw(vpi.Verilator, 1, "a"); again != first {
			t.Errorf("verilator: %s is %#x, and %#x in a replay", name, first, again)
		}
		for seed := range uint64(2) {
			if got := draw(vpi.Icarus, seed, fmt.Sprint(seed)); got != fixed {
				t.Errorf("icarus: %s is %#x, want %#x", name, got, fixed)
			}
		}
	}
}

func TestIcarusForcesAnyWholeInnerSignal(t *testing.T) {
	force := func(b *bench) { b.Signal("bus").Force(5); b.Wait(tb.Settled()); b.see("from_bus") }
	wantObserved(t, onIcarus, "00000101", force)
	_ = failure(t, differences, onVerilator, force, `add "MODULE.bus" to Design.Forceable`)
	wantFailures(t, differences, mistake{"only a whole signal can", func(b *bench) { b.Signal("sum").Bit(0).Force(1) }})
}

func TestBefore5048AVariableThatItsBlockRereadsCannotBeForceable(t *testing.T) {
	design := fixture("reread")
	design.Forceable = []string{"reread.next_line"}
	_, err := tb.Run(t.Context(), design, onVerilator, func(*tb.Sim) {})
	if release(t, onVerilator) >= 5048 {
		if err != nil {
			t.Error(err)
		}
	} else if !strings.Contains(fmt.Sprint(err), "reread.next_line cannot be in Design.Forceable") {
		t.Errorf("got %v", err)
	}
}
