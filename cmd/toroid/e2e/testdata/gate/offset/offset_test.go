// Package offset is a user's suite for the gate. GATE_FAULT makes it misbehave.
package offset

import (
	"os"
	"testing"

	"github.com/leanovate/gopter/gen"
	. "github.com/onsi/ginkgo/v2"

	"example.test/chip/model"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

var (
	fault  = os.Getenv("GATE_FAULT")
	design = tb.Design{Top: "offset", Dir: "../rtl", IncludeDirs: []string{"include"}, Sources: []string{"word_pkg.sv", "stage.sv", "offset.sv"}}
)

func TestOffset(t *testing.T) { spec.Run(t, "offset") }

// latency counts the cycles until the result of x comes out, after that of 0.
func latency(s *tb.Sim, x uint64) int {
	clock := tb.Domain{Clock: s.Signal("clk_i")}
	s.StartClock(clock.Clock, 2*tb.NS)
	s.Signal("data_i").Set(0)
	clock.Cycles(4)
	s.Signal("data_i").Set(x)
	for cycles := range 4 {
		if clock.Cycles(1); s.Signal("data_o").Uint() == model.Offset(x) {
			s.Checked(1)
			return cycles
		}
	}
	s.Failf("wrong sum\nwant %d\ngot  %d", model.Offset(x), s.Signal("data_o").Uint())
	return 0
}

var _ = Describe("offset", func() {
	spec.It("adds <b>3</b>, 100%\n::error::```", design, func(s *tb.Sim) {
		switch fault {
		case "crash":
			os.Exit(3)
		case "skip":
			Skip("not today")
		}
		if cycles := latency(s, 5); fault != "no metric" {
			s.Metric("latency", float64(cycles))
		}
	})

	spec.It("idles", design, func(s *tb.Sim) { s.Wait(tb.After(tb.NS)) }, spec.Unchecked("it only has to start"), spec.On(vpi.Icarus))

	var decorators []any
	if fault == "focus" {
		decorators = []any{Focus}
	}
	spec.Property("adds to small numbers", design, gen.UInt64Range(1, 20), func(s *tb.Sim, x uint64) { latency(s, x) },
		append(decorators, spec.Trials(3), spec.Tier(spec.Merge))...)

	if fault == "vanish" && os.Getenv("TOROID_COVERAGE") == "off" { // as it is only in the gate's survey
		spec.It("vanishes", design, func(s *tb.Sim) { latency(s, 1) })
	}
})
