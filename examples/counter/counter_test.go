package counter

import (
	"reflect"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

func TestCounter(t *testing.T) { spec.Run(t, "counter") }

// start gives an idle counter that is just out of reset.
func start(s *tb.Sim) (*CounterPorts, tb.Domain) {
	dut := BindCounter(s)
	domain := tb.Domain{Clock: dut.ClkI, Reset: tb.ActiveLow(dut.RstNi)}
	dut.EnableI.Set(0)
	dut.LoadI.Set(0)
	s.StartClock(dut.ClkI, 10*tb.NS)
	domain.ApplyReset(2)
	return dut, domain
}

// command is the inputs of one cycle.
type command struct {
	Enable, Load bool
	Value        uint8
}

var commands = gen.SliceOf(gen.Struct(reflect.TypeFor[command](), map[string]gopter.Gen{
	"Enable": gen.Bool(), "Load": gen.Bool(), "Value": gen.UInt8(),
}))

var _ = Describe("counter", func() {
	spec.It("counts the edges at which it is enabled", CounterDesign(), func(s *tb.Sim) {
		dut, domain := start(s)
		dut.EnableI.Set(1)
		domain.Cycles(5)
		Expect(dut.CountO).To(tb.Be(4), "at an edge, a read gives the value from before it")
		s.Wait(tb.Settled())
		Expect(dut.CountO).To(tb.Be(5))
	})

	spec.It("returns to 0 in a reset, even while it counts", CounterDesign(), func(s *tb.Sim) {
		dut, domain := start(s)
		dut.EnableI.Set(1)
		domain.Cycles(5)
		domain.ApplyReset(1)
		s.Wait(tb.Settled())
		Expect(dut.CountO).To(tb.Be(0))
	})

	spec.Property("follows any commands", CounterDesign(), commands, func(s *tb.Sim, commands []command) {
		dut, domain := start(s)
		var want uint8
		for _, c := range commands {
			dut.EnableI.SetBool(c.Enable)
			dut.LoadI.SetBool(c.Load)
			dut.ValueI.Set(uint64(c.Value))
			if c.Load {
				want = c.Value
			} else if c.Enable {
				want++
			}
			domain.Cycles(1)
			s.Wait(tb.Settled())
			Expect(dut.CountO).To(tb.Be(want))
		}
	})
})
