// Package digit is a user's suite with one weak simulation, and a proof that waits to be asked for.
package digit

import (
	"testing"

	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/tbtest"
	"github.com/toroid-hdl/toroid/vpi"
)

var design = tb.Design{Top: "digit", Dir: tbtest.RTL("."), Sources: []string{"digit.sv"}}

func TestResets(t *testing.T) {
	tbtest.Run(t, design, func(t *testing.T, s *tb.Sim) {
		domain := tb.Domain{Clock: s.Signal("clk"), Reset: tb.ActiveHigh(s.Signal("rst"))}
		s.StartClock(domain.Clock, 2*tb.NS)
		domain.ApplyReset(2)
		if s.Checked(1); s.Signal("value").Uint() != 0 {
			t.Fatal("it is not reset")
		}
	}, tbtest.On(vpi.Icarus))
}

func TestStaysInRange(t *testing.T) {
	tbtest.Prove(t, design, proof.Assertions{Sources: []string{"digit_checker.sv"}, Reset: "rst"}, tbtest.OnRequest(), tbtest.On(vpi.Icarus))
}
