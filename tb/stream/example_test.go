package stream_test

import (
	"context"
	"fmt"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/vpi"
)

// Send numbers through a design, whose output stalls at random in half of the cycles.
func Example() {
	const source = `
		module doubler (
		    input logic clk_i,
		    input logic in_valid_i, output logic in_ready_o, input logic [7:0] in_data_i,
		    output logic out_valid_o, input logic out_ready_i, output logic [8:0] out_data_o);
		  assign {out_valid_o, in_ready_o, out_data_o} = {in_valid_i, out_ready_i, in_data_i, 1'b0};
		endmodule`
	design := tb.Design{Top: "doubler", Sources: []string{"doubler.sv"}, FS: fstest.MapFS{"doubler.sv": {Data: []byte(source)}}}

	_, err := tb.Run(context.Background(), design, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
		domain := tb.Domain{Clock: s.Signal("clk_i")}
		s.StartClock(domain.Clock, 10*tb.NS)
		in := stream.NewDriver(s, stream.Bind(s, domain, "in"), s.Signal("in_data_i").Set)
		out := stream.NewSink(s, stream.Bind(s, domain, "out"), s.Signal("out_data_o").Uint, func(n uint64) { fmt.Println(n) })
		out.SetPace(stream.Random(s.Rand("stalls"), 0.5))

		in.Send(1, 20, 200)
		in.Drain()
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// 2
	// 40
	// 400
}
