// Package adder is a user's suite without Ginkgo, which fails where SUITE_FAULT says.
package adder

import (
	"os"
	"testing"

	"github.com/leanovate/gopter/gen"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/tbtest"
)

var design = tb.Design{Top: "adder", Dir: tbtest.RTL(".."), Sources: []string{"adder.sv"}}

func double(s *tb.Sim, a uint8) uint8 {
	s.Signal("a_i").Set(uint64(a))
	s.Signal("b_i").Set(uint64(a))
	s.Wait(tb.After(2 * tb.NS))
	return uint8(s.Signal("sum_o").Uint())
}

func TestDoubles(t *testing.T) {
	t.Run("one (1)", func(t *testing.T) {
		t.Parallel()
		tbtest.Run(t, design, func(t *testing.T, s *tb.Sim) {
			if path := os.Getenv("SUITE_HANG"); path != "" && os.WriteFile(path, nil, 0o666) == nil {
				for {
					s.Wait(tb.After(tb.PS))
				}
			}
			if got := double(s, 1); got != 2 {
				t.Fatalf("1+1 gave %d", got)
			}
		})
	})
	t.Run("any", func(t *testing.T) {
		t.Parallel()
		tbtest.Property(t, design, gen.UInt8(), func(s *tb.Sim, a uint8) {
			if got := double(s, a); got != 2*a {
				s.Failf("wrong sum\nwant %d\ngot  %d", 2*a, got)
			}
		}, tbtest.Trials(3), tbtest.Tier(tbtest.Merge))
	})
}

func TestOrdinary(t *testing.T) {
	switch os.Getenv("SUITE_FAULT") {
	case "fail":
		t.Error("an ordinary failure")
	case "controls":
		t.Error("one\x1b[2J\x0e\x0f\x16\r\a\x7f\u009btwo\nthree")
	case "exit":
		os.Exit(0)
	}
}
