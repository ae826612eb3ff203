package gpio

import (
	"context"
	"fmt"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/draw"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/vpi"
)

func TestGpio(t *testing.T) { spec.Run(t, "gpio") }

const allPads = 1<<GpioGpioPkg_Pads - 1

// start returns the ports, and a function that sends a command and waits for its answer. The pads have pull-ups.
func start(s *tb.Sim) (*GpioTyped, func(GpioCommandT)) {
	dut := BindGpioTyped(s)
	domain := tb.Domain{Clock: dut.ClkI, Reset: tb.ActiveLow(dut.RstNi)}
	commands := stream.NewDriver(s, stream.Bind(s, domain, "command"), dut.CommandData.Set)
	dut.PadsIo.PullUp()
	s.StartClock(dut.ClkI, 10*tb.NS)
	domain.ApplyReset(1)
	return dut, func(c GpioCommandT) {
		commands.Send(c)
		commands.Drain()
		s.Wait(tb.Settled())
	}
}

var commands = draw.Gen(func(d *draw.Source) []GpioCommandT {
	return draw.List(d, 1, 20, func() GpioCommandT {
		op := draw.OneOf(d, GpioOpE_READ, GpioOpE_DRIVE, GpioOpE_RELEASE)
		return GpioCommandT{Op: op, Mask: d.Range(0, allPads), Levels: d.Range(0, allPads)}
	})
})

// Icarus has no interface ports.
var _ = Describe("gpio", spec.On(vpi.Verilator), func() {
	spec.It("reads a pad that the board pulls low", GpioDesign(), func(s *tb.Sim) {
		dut, send := start(s)
		dut.PadsIo.Bit(2).Set(0)
		send(GpioCommandT{Op: GpioOpE_READ})
		Expect(dut.AnsweredO).To(tb.Be(true))
		Expect(dut.AnswerO.Op).To(tb.Be(GpioOpE_READ))
		Expect(dut.AnswerO.State.At(0)).To(tb.Be(0b1011))
	})

	spec.Property("follows any commands", GpioDesign(), commands, func(s *tb.Sim, commands []GpioCommandT) {
		dut, send := start(s)
		var driven, levels uint64
		for _, c := range commands {
			send(c)
			Expect(dut.AnswerO).To(tb.Be(GpioAnswerT{Op: c.Op, State: [2]uint64{levels | allPads&^driven, driven}}))
			switch c.Op {
			case GpioOpE_DRIVE:
				driven, levels = driven|c.Mask, levels&^c.Mask|c.Levels&c.Mask
			case GpioOpE_RELEASE:
				driven &^= c.Mask
			}
			Expect(dut.PadsIo).To(tb.Be(levels | allPads&^driven))
		}
	})
})

func Example() {
	_, err := tb.Run(context.Background(), GpioDesign(), tb.Config{}, func(s *tb.Sim) {
		dut, send := start(s)
		send(GpioCommandT{Op: GpioOpE_DRIVE, Mask: 0b0011, Levels: 0b0001})
		send(GpioCommandT{Op: GpioOpE_RELEASE})
		fmt.Println(dut.AnswerO.Get())
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output: '{op: RELEASE, state: [0xd 0x3]}
}

// Each iteration writes an enum and a vector, and reads an enum and an element, in one clock cycle.
func BenchmarkFields(b *testing.B) {
	for _, kind := range []string{"typed", "slices"} {
		b.Run(kind, func(b *testing.B) {
			_, err := tb.Run(b.Context(), GpioDesign(), tb.Config{TimeLimit: 1000 * 1000 * tb.MS}, func(s *tb.Sim) {
				dut, _ := start(s)
				in, out := dut.CommandData, dut.AnswerO
				op, mask, answer, state := in.Slice(9, 8), in.Slice(7, 4), out.Slice(9, 8), out.Slice(7, 4)
				cycle := func() { op.Set(answer.Uint()); mask.Set(state.Uint()) }
				if kind == "typed" {
					cycle = func() { in.Op.Set(out.Op.Get()); in.Mask.Set(out.State.At(1).Uint()) }
				}
				b.ReportAllocs()
				for b.Loop() {
					s.Wait(dut.ClkI.Rising())
					cycle()
				}
			})
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}
