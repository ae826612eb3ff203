package fifo_test

import (
	"context"
	"fmt"

	"github.com/toroid-hdl/toroid/examples/fifo"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/vpi"
)

// Pass words from a fast clock to a slow one.
func Example() {
	_, err := tb.Run(context.Background(), fifo.AsyncFifoDesign(), tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
		dut := fifo.BindAsyncFifo(s)
		write := tb.Domain{Clock: dut.WclkI, Reset: tb.ActiveLow(dut.WrstNi)}
		read := tb.Domain{Clock: dut.RclkI, Reset: tb.ActiveLow(dut.RrstNi)}
		s.StartClock(dut.WclkI, 10*tb.NS)
		s.StartClock(dut.RclkI, 14*tb.NS)
		in := stream.NewDriver(s, stream.Bind(s, write, "in"), dut.InDataI.Set)
		stream.NewSink(s, stream.Bind(s, read, "out"), dut.OutDataO.Uint, func(word uint64) { fmt.Println(word) })
		s.Start("reset of the read side", func() { read.ApplyReset(2) })
		write.ApplyReset(4)

		in.Send(7, 8, 9)
		read.Cycles(10)
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// 7
	// 8
	// 9
}
