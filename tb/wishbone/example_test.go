package wishbone_test

import (
	"context"
	"fmt"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/wishbone"
	"github.com/toroid-hdl/toroid/vpi"
)

// Write a register, and read it back.
func Example() {
	const source = `
		module register (
		    input logic clk, wb_cyc_i, wb_stb_i, wb_we_i, input logic [3:0] wb_adr_i, input logic [31:0] wb_dat_i,
		    output logic wb_ack_o, output logic [31:0] wb_dat_o);
		  assign wb_ack_o = wb_cyc_i && wb_stb_i;
		  always_ff @(posedge clk) if (wb_ack_o && wb_we_i) wb_dat_o <= wb_dat_i;
		endmodule`
	design := tb.Design{Top: "register", Sources: []string{"register.sv"}, FS: fstest.MapFS{"register.sv": {Data: []byte(source)}}}

	_, err := tb.Run(context.Background(), design, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
		domain := tb.Domain{Clock: s.Signal("clk")}
		s.StartClock(domain.Clock, 10*tb.NS)
		host := wishbone.NewManager(s, wishbone.Bind(s, domain, "wb", wishbone.Options{}))
		host.Write32(0, 0xc0ffee)
		fmt.Printf("%#x\n", host.Read32(0))
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output: 0xc0ffee
}
