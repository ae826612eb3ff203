package counter_tb

//go:generate go tool toroid bind --top counter counter.flist

import (
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

func TestCounter(t *testing.T) { spec.Run(t, "counter") }

var _ = Describe("counter", func() {
	design := CounterDesign()
	design.Dir = spec.RTL(design.Dir) // so that "toroid regress --rtl DIR" can swap the sources

	// The expected values are what the design gave when this file was written. They
	// catch a change, not an old bug: replace them with what your specification says.
	spec.It("gives the outputs that it first gave", design, func(s *tb.Sim) {
		dut := BindCounter(s)
		s.StartClock(dut.ClkI, 10*tb.NS)

		dut.EnableI.Set(0)
		dut.TestI.Set(0)
		dut.RstNi.Set(0)
		s.Wait(dut.ClkI.Cycles(4))
		dut.RstNi.Set(1)
		s.Wait(dut.ClkI.Cycles(8))
		Expect(dut.CountO.Uint()).To(Equal(uint64(0x0)))
		Expect(dut.SpareO.Uint()).To(Equal(uint64(0x0)))

		dut.EnableI.Set(1)
		dut.TestI.Set(1)
		s.Wait(dut.ClkI.Cycles(8))
		Expect(dut.CountO.Uint()).To(Equal(uint64(0xff)))
		Expect(dut.SpareO.Uint()).To(Equal(uint64(0x1)))

		dut.EnableI.Set(1)
		dut.TestI.Set(0)
		s.Wait(dut.ClkI.Cycles(8))
		Expect(dut.CountO.Uint()).To(Equal(uint64(0x6)))
		Expect(dut.SpareO.Uint()).To(Equal(uint64(0x1)))
	})
})
