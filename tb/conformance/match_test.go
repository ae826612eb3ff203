package conformance

import (
	"math/big"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/onsi/gomega/types"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

var constants = tb.Design{Top: "top", Sources: []string{"top.sv"}, FS: fstest.MapFS{"top.sv": {Data: []byte(`
	module top(output [8:0] nine, output one, output [99:0] wide, output [7:0] zero, output [3:0] open);
	  real half /* verilator public */;
	  assign nine = 9'h102, one = 1, wide = 100'h8_00000000_00000000_00000005, zero = 0, open = 4'b10zz;
	  initial half = 0.5;
	endmodule`)}}}

// judge returns "yes" or "no" with what Gomega would print if it wanted the other, or else the matcher's error.
func judge(actual any, m types.GomegaMatcher) string {
	switch matches, err := m.Match(actual); {
	case err != nil:
		return "error: " + err.Error()
	case matches:
		return "yes: " + m.NegatedFailureMessage(actual)
	}
	return "no: " + m.FailureMessage(actual)
}

func TestMatchersOfSignalsAreExact(t *testing.T) {
	wide := new(big.Int).SetBit(big.NewInt(5), 99, 1)
	onEach(t, func(t *testing.T, config tb.Config) {
		_, err := tb.Run(t.Context(), constants, config, func(s *tb.Sim) {
			s.Wait(tb.After(tb.NS))
			for _, c := range []struct {
				signal  string
				matcher types.GomegaMatcher
				want    string
			}{
				{"nine", tb.Be(0x102), "yes: nine is wrong\nwant anything but 0x102\ngot  0x102"},
				{"nine", tb.Be(uint8(2)), "no: nine is wrong\nwant 0x002\ngot  0x102"},
				{"nine", tb.Be(-254), "yes"},
				{"nine", tb.Be(tb.Logic("1_0000_0010")), "yes"},
				{"nine", tb.BeOneOf(3, 0x102), "yes"},
				{"nine", tb.BeOneOf(3, uint16(4)), "no: nine is wrong\nwant 0x003 or 0x004\ngot  0x102"},
				{"nine", tb.Be(0x302), "error: 0x302 does not fit in nine, which has 9 bits"},
				{"nine", tb.BeOneOf(0x102, -257), "error: -257 does not fit in nine"},
				{"nine", tb.Be(tb.Logic("10")), `error: "10" does not fit in nine`},
				{"nine", tb.Be("258"), "error: nine cannot be compared with the string"},
				{"nine", tb.Be(nil), "error: nine cannot be compared"},
				{"one", tb.Be(true), "yes"},
				{"one", tb.Be(false), "no: one is wrong\nwant false\ngot  true"},
				{"zero", tb.Be(new(big.Int)), "yes"},
				{"half", tb.Be(0.5), "yes"},
				{"half", tb.Be(0.25), "no"},
				{"wide", tb.Be(wide), "yes"},
				{"wide", tb.Be([]uint64{5, 1 << 35}), "yes"},
				{"wide", tb.Be(5), "no: wide is wrong\nwant 0x0000000000000000000000005\ngot  0x8000000000000000000000005\nthe lowest bit that differs is bit 99"},
			} {
				if got := judge(s.Signal(c.signal), c.matcher); !strings.HasPrefix(got, c.want) {
					t.Errorf("got:\n%s\nwant:\n%s", got, c.want)
				}
			}
			if got := judge(s.Signal("nine").Uint(), tb.Be(0x102)); !strings.Contains(got, "error: tb.Be and tb.BeOneOf match a *tb.Signal") {
				t.Error(got)
			}
		})
		if err != nil {
			t.Error(err)
		}
	})
}

func TestOnlyALogicMatchesUnknownBits(t *testing.T) {
	_ = failure(t, constants, tb.Config{Simulator: vpi.Icarus}, func(b *bench) {
		b.Wait(tb.After(tb.NS))
		if got := judge(b.Signal("open"), tb.BeOneOf(tb.Logic("1000"), tb.Logic("10xx"))); !strings.HasSuffix(got, "want 4'b1000 or 4'b10xx\ngot  4'b10zz") {
			t.Error(got)
		}
		if got := judge(b.Signal("open"), tb.Be(tb.Logic("10ZZ"))); !strings.HasPrefix(got, "yes") {
			t.Error(got)
		}
		judge(b.Signal("open"), tb.Be(8))
	}, "open is read as a number, but has X or Z bits")
}
