// Package gate is a user's suite with a test plan, which falls short where SUITE_FAULT says.
package gate

import (
	_ "embed"
	"os"
	"testing"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/tbtest"
)

//go:embed plan.toml
var plan string

func init() { coverage.AddPlan("plan.toml", plan) }

var design = tb.Design{Top: "gate", Dir: tbtest.RTL("."), Sources: []string{"gate.sv"}}

func TestFollows(t *testing.T) {
	tbtest.Run(t, design, func(_ *testing.T, s *tb.Sim) {
		fault, levels := os.Getenv("SUITE_FAULT"), []uint64{0, 1, 0}
		if fault == "hole" {
			levels = levels[:2]
		}
		open := s.Cover("gate").Point("open", coverage.Transition("opens", 0, 1), coverage.Transition("shuts", 1, 0))
		s.StartClock(s.Signal("clk_i"), 2*tb.NS)
		s.Signal("test_i").SetBool(fault == "stale")
		for _, level := range levels {
			s.Signal("open_i").Set(level)
			s.Wait(s.Signal("clk_i").Cycles(2))
			if s.Signal("open_o").Uint() != level || fault == "no reset" && s.Signal("alarm_o").Bool() {
				s.Failf("an output is wrong")
			}
			open.Sample(level)
		}
	})
}
