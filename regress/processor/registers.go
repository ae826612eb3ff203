package processor

import (
	"math"

	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/tfhe/registers"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
)

// registerSpecs says what a host sees on the AXI4-Lite port.
func registerSpecs(c bench.Config, it it) {
	it("shows its registers' first values, and refuses other addresses and read-only ones", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		r.stall()
		first := map[uint64]int{registers.ID: 'T'<<24 | 'O'<<16 | 'R'<<8 | 1, registers.Status: registers.Ready, registers.Timeout: 1 << 20}
		for offset := uint64(0); offset < registers.Degree; offset += 4 {
			Expect(r.read(offset)).To(Equal(first[offset]), "register %#x", offset)
		}
		Expect([]int{r.read(registers.Lanes), r.batch, r.window}).To(Equal([]int{c.Lanes, bench.Stated(s, "Batch"), bench.Stated(s, "Window")}))
		for offset := uint64(0); offset < 256; offset += 4 {
			if _, err := r.Registers.TryRead(offset, 4); offset >= registers.End {
				Expect(err).To(MatchError(axi.SLVERR), "reading %#x", offset)
			}
			if offset != registers.Control && (offset < registers.BaseLow || offset > registers.Timeout) {
				Expect(r.Registers.TryWrite(offset, []byte{3, 3, 3, 3})).To(MatchError(axi.SLVERR), "writing %#x", offset)
			}
		}
		Expect([]int{r.read(registers.Status), r.read(registers.Size)}).To(Equal([]int{registers.Ready, 0}), "after refused writes")
	}, counted)

	it("keeps what is written to a setting, byte by byte, from several accesses at once", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		r.stall()
		var hosts []tb.Trigger
		for offset := registers.BaseLow; offset <= registers.Timeout; offset += 4 {
			hosts = append(hosts, s.Start("host", func() {
				kept, want := uint32(math.MaxUint32), uint32(math.MaxUint32)
				if offset == registers.BaseLow {
					kept <<= 12
				}
				r.Registers.Write32(offset, want)
				for lane := range 4 {
					Expect(r.read(offset)).To(BeEquivalentTo(want&kept), "register %#x", offset)
					r.Registers.Write(offset+uint64(lane), []byte{byte(offset)})
					want = want&^(0xff<<(8*lane)) | uint32(offset)<<(8*lane)
				}
				Expect(r.read(offset)).To(BeEquivalentTo(want&kept), "register %#x", offset)
				r.Registers.Write32(offset, 0)
			}).Done())
		}
		s.Wait(tb.AllOf(hosts...))
	}, counted)

	it("refuses settings and a second start during a run, and interrupts until it is acknowledged", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{Latency: 30})
		d, irq := r.draft(), s.Signal("irq_o")
		d.chain(wideMulAdd, ks)
		r.load(d.image())
		r.Start()
		started := s.Cycle()
		Expect(r.read(registers.Status)).To(Equal(registers.Busy), "the status")
		Expect(r.Registers.TryWrite(registers.Count, []byte{0})).To(MatchError(axi.SLVERR))
		Expect(r.Registers.TryWrite(registers.Control, []byte{registers.Run})).To(MatchError(axi.SLVERR))
		r.Registers.Write32(registers.Control, registers.Acknowledge)
		r.Wait(r.patience())
		took := s.Cycle() - started
		report := r.check()
		Expect(report.Cycles).To(BeEquivalentTo(took+1), "the cycles counted")
		Expect([]uint64{report.PBSBusy, uint64(report.PBSBatches), uint64(report.KSBatches)}).To(Equal([]uint64{0, 0, 1}), "pbs's cycles, and the batches")
		Expect(report.KSBusy).To(And(BeNumerically(">", 4*30), BeNumerically("<", took-30)), "keyswitch's cycles")

		r.Registers.Write32(registers.Control, 0)
		r.Registers.Write32(registers.Timeout, registers.Run|registers.Acknowledge)
		r.Registers.Write(registers.Control, []byte{0xff, 0xff}, axi.Strobes([]bool{false, true}))
		Expect(r.read(registers.Status)).To(Equal(registers.Halted|registers.Ready), "the status")
		Expect(irq.Bool()).To(BeTrue(), "the interrupt")
		r.Registers.Write32(registers.Control, registers.Acknowledge)
		Expect(r.read(registers.Status)).To(Equal(registers.Ready), "the status")
		Expect(irq.Bool()).To(BeFalse(), "the interrupt")
		Expect(r.Counters()).To(Equal(report), "the counters, after the run")
	}, counted)

	it("runs an empty program", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		Expect(r.run(r.draft().image()).Cycles).To(BeNumerically("<", 8), "cycles")
	})

	it("marks every burst as unprivileged, non-secure data", func(s *tb.Sim) {
		start(s, c, axi.MemoryOptions{})
		for _, channel := range []string{"data_ar", "data_aw", "bsk_ar", "ksk_ar"} {
			bench.Measured(s, channel+"prot", int(s.Signal("m_axi_"+channel+"prot_o").Uint()), 0b010)
		}
	})

	it("reaches operands on both sides of a carry through any bit of an address", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		for _, carry := range []struct{ word, byte uint64 }{{1 << 32, 1 << 63}, {0, 1 << 40}, {1 << 31, 3 << 61}} {
			d := r.draft()
			for _, kind := range []int{narrowMulAdd, wideMulAdd} {
				d.bootstrapKey, d.switchKey = d.placeKey(d.bootstrapSize), d.placeKey(d.switchSize)
				d.chain(kind)
				d.chain(ks)
				d.chain(pbs)
			}
			middle := uint64(d.bootstrapKey)
			r.base = carry.byte - 8*middle
			r.load(d.image())
			r.move(max(carry.word, middle) - middle)
			r.Start()
			r.check()
		}
	}, counted)
}
