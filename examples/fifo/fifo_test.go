package fifo

import (
	"fmt"
	"math/bits"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/scoreboards"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
)

func TestFIFO(t *testing.T) { spec.Run(t, "dual-clock FIFO") }

type bench struct {
	sim         *tb.Sim
	write, read tb.Domain
	in          *stream.Driver[uint64]
	out         *stream.Sink[uint64]
	board       *scoreboards.InOrder[uint64]
}

// start resets the FIFO, with a scoreboard that wants out whatever goes in.
func start(s *tb.Sim, writePeriod, readPeriod tb.Time) *bench {
	dut := BindAsyncFifo(s)
	b := &bench{
		sim:   s,
		write: tb.Domain{Clock: dut.WclkI, Reset: tb.ActiveLow(dut.WrstNi)},
		read:  tb.Domain{Clock: dut.RclkI, Reset: tb.ActiveLow(dut.RrstNi)},
	}
	s.StartClock(dut.WclkI, writePeriod)
	s.StartClock(dut.RclkI, readPeriod)

	b.board = scoreboards.NewInOrder(s, scoreboards.Options[uint64]{Name: "word", Domain: b.read})
	b.in = stream.NewDriver(s, stream.Bind(s, b.write, "in"), dut.InDataI.Set)
	b.in.OnAccept(func(word uint64) { b.board.Expect(word) })
	b.out = stream.NewSink(s, stream.Bind(s, b.read, "out"), dut.OutDataO.Uint, b.board.Observe)

	resetRead := s.Start("reset of the read side", func() { b.read.ApplyReset(4) })
	b.write.ApplyReset(4)
	resetRead.Join()
	return b
}

func (b *bench) send(words int) {
	for range words {
		b.in.Send(b.sim.Rand("words").Uint64N(1 << 16))
	}
}

func (b *bench) drain() {
	b.in.Drain()
	b.board.Drain()
}

var _ = Describe("dual-clock FIFO", func() {
	for _, c := range []struct{ write, read tb.Time }{
		{10 * tb.NS, 37300 * tb.PS},
		{23 * tb.NS, 7100 * tb.PS},
		{10 * tb.NS, 10 * tb.NS}, // Every edge coincides.
	} {
		spec.It(fmt.Sprintf("keeps words in order from a clock of %v to one of %v", c.write, c.read), AsyncFifoDesign(), func(s *tb.Sim) {
			b := start(s, c.write, c.read)
			b.in.SetPace(stream.Random(s.Rand("gaps"), 0.3))
			b.out.SetPace(stream.Bursts(s.Rand("backpressure"), 20, 20))
			b.send(500)
			b.drain()
		})
	}

	spec.It("holds exactly 8 words", AsyncFifoDesign(), func(s *tb.Sim) {
		b := start(s, 10*tb.NS, 13*tb.NS)
		b.out.SetPace(func() bool { return false })
		b.send(20)
		b.write.Cycles(50)
		Expect(b.board.Outstanding()).To(Equal(8))
		b.out.SetPace(nil)
		b.drain()
	})

	// No simulation has metastability, so the data alone cannot show this.
	spec.It("changes one bit at a time of what crosses between the clocks", AsyncFifoDesign(), func(s *tb.Sim) {
		b := start(s, 10*tb.NS, 13*tb.NS)
		steps := 0
		for _, pointer := range []*tb.Signal{s.Signal("write_gray"), s.Signal("read_gray")} {
			s.Start("watch "+pointer.Name(), func() {
				for {
					before := pointer.Uint()
					s.Wait(pointer.Changed())
					Expect(bits.OnesCount64(before^pointer.Uint())).To(Equal(1), "bits of %s that changed", pointer)
					steps++
				}
			})
		}
		b.send(40)
		b.drain()
		Expect(steps).To(Equal(2 * 40))
	})
})
