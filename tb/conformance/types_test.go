package conformance

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// Verilator's symbol table calls queues, events and structures bits, and has entries of its own for forces.
func TestOnlyBitsAndRealsHaveHandles(t *testing.T) {
	const top = "[a b_width below clk cube forced state tight y] 12 71 0x400000000000000002 5 0xabcdef 9 false"
	for want, change := range map[string]func(*tb.Design){
		top + " [u_user.acc_q] 66 0 1": func(d *tb.Design) { d.Forceable = []string{"types.forced"} },
		top:                            func(d *tb.Design) { d.PortsOnly = true },
	} {
		design := fixture("types")
		change(&design)
		for seed := range uint64(8) {
			var got string
			_, err := tb.Run(t.Context(), design, tb.Config{Seed: seed}, func(s *tb.Sim) {
				s.Signal("clk").Set(0)
				s.Signal("a").Set(1)
				s.Wait(tb.Settled())
				got = fmt.Sprintf("%v %d %d %#x %d %#x %d %v", s.Top().Signals(), s.Signal("b_width").Uint(), s.Signal("tight").Width(), s.Signal("tight").Big(),
					s.Signal("state").Uint(), s.Signal("cube[2]").Uint(), s.Signal("below[-2]").Uint(), s.Signal("y").Bool())
				if !design.PortsOnly {
					got += fmt.Sprint(" ", s.Top().Scope("u_user").Signals(), s.Signal("u_user.acc_q").Uint(), s.Signal("bus.rises").Uint(), s.Signal("bus.falls").Uint())
				}
			})
			if err != nil || got != want {
				t.Fatalf("got %q and %v, want %q", got, err, want)
			}
		}
		if !design.PortsOnly {
			_ = failure(t, design, tb.Config{}, func(b *bench) { b.Signal("bus.tied").Set(1) }, "logic in the design drives it")
		}
	}
}

var values = fixture("values")

func TestADelayHasTheUnitOfItsOwnModule(t *testing.T) {
	wantTrace(t, values, `
		15.1 ns: fast stamp=15000
		17 ns: slow`,
		func(b *bench) {
			b.StartClock(b.Signal("clk"), 10*tb.NS)
			b.Signal("d").Set(0)
			b.Wait(tb.After(10 * tb.NS))
			b.Signal("d").Set(1)
			b.Wait(b.Signal("fast").Rising())
			b.show("fast", "stamp")
			b.Wait(b.Signal("slow").Rising())
			b.show("slow")
		})
}

// vvp drops a write through the usual handle of such an element.
func TestAnArrayOfRealsCanBeWritten(t *testing.T) {
	wantTrace(t, values, "6 ns: 0.25 3 28", func(b *bench) {
		b.StartClock(b.Signal("clk"), 10*tb.NS)
		b.Signal("taps[5]").SetReal(0.25)
		b.Signal("taps[4]").SetReal(3)
		b.Wait(tb.After(6 * tb.NS))
		b.note("%v %v %d", b.Signal("taps[5]").Real(), b.Signal("taps[4]").Real(), b.Signal("percent").Uint())
	})
}

func TestAWriteThatIsNotCarriedOutFails(t *testing.T) {
	wantFailures(t, values, mistake{"nets[0] cannot be written", func(b *bench) {
		b.Signal("d").Set(0)
		b.Signal("nets[0]").Set(1)
	}})
	_ = failure(t, values, tb.Config{Simulator: vpi.Icarus}, func(b *bench) {
		b.Signal("counts[0]").SetLogic(tb.Logic(strings.Repeat("x", 32)))
	}, "counts[0] cannot be written")
}

func TestAnOverrideKeepsItsValueOrIsRefused(t *testing.T) {
	with := func(parameters map[string]any) tb.Design {
		design := values
		design.Parameters = parameters
		return design
	}
	for name, values := range map[string][]any{
		"Narrow": {256, -1, 2.5}, "Count": {1<<32 + 5, 1 << 31, math.MinInt32 - 1}, "Letters": {"abc"},
	} {
		for _, value := range values {
			onEach(t, func(t *testing.T, config tb.Config) {
				_, err := tb.Run(t.Context(), with(map[string]any{name: value}), config, func(*tb.Sim) {})
				_, verdict := errors.AsType[*tb.Failure](err)
				if want := fmt.Sprintf("parameter %s of values cannot hold %#v", name, value); verdict || !strings.Contains(fmt.Sprint(err), want) {
					t.Errorf("got %v, want %q", err, want)
				}
			})
		}
	}
	for _, untyped := range []*big.Int{big.NewInt(1 << 31), new(big.Int).SetUint64(math.MaxUint64)} {
		design := with(map[string]any{"Narrow": 255, "Count": math.MinInt32, "Letters": "ab", "Ratio": 3, "Untyped": untyped})
		wantTrace(t, design, fmt.Sprint("0 ns: 255 -2147483648 ab 3 ", untyped, " true"), func(b *bench) {
			b.note("%d %d %s %v %v %v", b.Signal("Narrow").Uint(), b.Signal("Count").Int(), b.Signal("Letters").Big().Bytes(),
				b.Signal("Ratio").Real(), b.Signal("Untyped").SignedBig(), b.Signal("positive").Bool())
		})
	}
}
