package counter

import (
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/tbtest"
)

// The same runtime works without Ginkgo.
func TestWrapsAround(t *testing.T) {
	tbtest.Run(t, CounterDesign(), func(_ *testing.T, s *tb.Sim) {
		dut, domain := start(s)
		dut.EnableI.Set(1)
		for _, step := range []struct{ cycles, want int }{{255, 255}, {1, 0}, {3, 3}} {
			domain.Cycles(step.cycles)
			s.Wait(tb.Settled())
			if got := dut.CountO.Uint(); got != uint64(step.want) {
				s.Failf("wrong count\nwant %d\ngot  %d", step.want, got)
			}
			s.Checked(1)
		}
	})
}
