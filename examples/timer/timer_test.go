package timer

import (
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
)

func TestTimer(t *testing.T) { spec.Run(t, "timer") }

// The registers.
const control, limit, count, status, unmapped = 0x0, 0x4, 0x8, 0xc, 0x10

// start resets the timer. The manager pauses at random on all five channels, and
// fails the spec if the timer breaks a rule of the protocol.
func start(s *tb.Sim) (*TimerPorts, tb.Domain, *axi.Manager) {
	dut := BindTimer(s)
	domain := tb.Domain{Clock: dut.ClkI, Reset: tb.ActiveLow(dut.RstNi)}
	s.StartClock(dut.ClkI, 10*tb.NS)
	bus := axi.NewManager(s, axi.BindLite(s, domain, "s_axil"))
	bus.SetPace(stream.Random(s.Rand("pauses"), 0.5))
	domain.ApplyReset(2)
	return dut, domain, bus
}

var _ = Describe("timer", func() {
	spec.It("clears every register in a reset", TimerDesign(), func(s *tb.Sim) {
		dut, domain, bus := start(s)
		bus.Write32(limit, 99)
		bus.Write32(control, 1)
		s.Within(3*tb.US, dut.IrqO.Rising())
		domain.ApplyReset(1)
		Expect(bus.Read(control, 16)).To(Equal(make([]byte, 16)))
	})

	spec.It("writes only the bytes that have a strobe", TimerDesign(), func(s *tb.Sim) {
		_, _, bus := start(s)
		want, random := make([]byte, 4), s.Rand("bytes")
		for range 40 {
			i := random.Uint64N(4)
			want[i] = byte(random.Uint32())
			bus.Write(limit+i, want[i:i+1])
			bus.Write(control+1, []byte{0xff})
			Expect(bus.Read(limit, 4)).To(Equal(want))
			Expect(bus.Read32(control)).To(BeZero())
		}
	})

	spec.It("interrupts every LIMIT + 1 cycles", TimerDesign(), func(s *tb.Sim) {
		dut, _, bus := start(s)
		bus.Write32(limit, 199)
		bus.Write32(control, 1)
		s.Within(3*tb.US, dut.IrqO.Rising())
		for range 3 {
			last := s.Cycle()
			bus.Write32(status, 0)
			Expect(bus.Read32(status)).To(BeEquivalentTo(1), "only a 1 clears the interrupt")
			bus.Write32(status, 1)
			Expect(bus.Read32(count)).To(BeNumerically("<", s.Cycle()-last))
			s.Within(3*tb.US, dut.IrqO.Rising())
			Expect(s.Cycle() - last).To(BeEquivalentTo(200))
		}
	})

	spec.It("counts only while it runs", TimerDesign(), func(s *tb.Sim) {
		_, domain, bus := start(s)
		bus.Write32(limit, 1000)
		bus.Write32(control, 1)
		domain.Cycles(100)
		Expect(bus.Read32(count)).To(BeNumerically(">", 100))
		bus.Write32(control, 0)
		Expect(bus.Read32(count)).To(BeZero())
	})

	spec.It("refuses a write to COUNT, and any unmapped address", TimerDesign(), func(s *tb.Sim) {
		_, _, bus := start(s)
		Expect(bus.TryWrite(count, []byte{1})).To(MatchError(axi.SLVERR))
		Expect(bus.TryWrite(unmapped, []byte{1})).To(MatchError(axi.DECERR))
		Expect(bus.TryRead(unmapped, 4)).Error().To(MatchError(axi.DECERR))
		Expect(bus.Read(control, 16)).To(Equal(make([]byte, 16)))
	})
})
