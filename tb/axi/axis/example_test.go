package axis_test

import (
	"context"
	"fmt"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi/axis"
	"github.com/toroid-hdl/toroid/vpi"
)

// Send packets of bytes over a stream that is four bytes wide.
func Example() {
	const source = `
		module upper (
		    input logic clk_i,
		    input logic s_tvalid, s_tlast, output logic s_tready, input logic [31:0] s_tdata, input logic [3:0] s_tkeep,
		    output logic m_tvalid, m_tlast, input logic m_tready, output logic [31:0] m_tdata, output logic [3:0] m_tkeep);
		  assign {m_tvalid, m_tlast, m_tkeep, s_tready} = {s_tvalid, s_tlast, s_tkeep, m_tready};
		  assign m_tdata = s_tdata & ~32'h20202020;
		endmodule`
	design := tb.Design{Top: "upper", Sources: []string{"upper.sv"}, FS: fstest.MapFS{"upper.sv": {Data: []byte(source)}}}

	_, err := tb.Run(context.Background(), design, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
		domain := tb.Domain{Clock: s.Signal("clk_i")}
		s.StartClock(domain.Clock, 10*tb.NS)
		in := axis.NewSource(s, axis.Bind(s, domain, "s"))
		axis.NewSink(s, axis.Bind(s, domain, "m"), func(p axis.Packet) { fmt.Printf("%s\n", p.Data) })

		in.Send(axis.Packet{Data: []byte("hello")}, axis.Packet{Data: []byte("axi")})
		in.Drain()
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// HELLO
	// AXI
}
