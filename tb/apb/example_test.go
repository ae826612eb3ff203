package apb_test

import (
	"context"
	"fmt"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/apb"
	"github.com/toroid-hdl/toroid/vpi"
)

// Write a register, and read it back.
func Example() {
	const source = `
		module register (
		    input logic clk, psel, penable, pwrite, input logic [3:0] paddr, input logic [31:0] pwdata, output logic [31:0] prdata);
		  always_ff @(posedge clk) if (psel && penable && pwrite) prdata <= pwdata;
		endmodule`
	design := tb.Design{Top: "register", Sources: []string{"register.sv"}, FS: fstest.MapFS{"register.sv": {Data: []byte(source)}}}

	_, err := tb.Run(context.Background(), design, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
		domain := tb.Domain{Clock: s.Signal("clk")}
		s.StartClock(domain.Clock, 10*tb.NS)
		host := apb.NewManager(s, apb.Bind(s, domain, ""))
		host.Write32(0, 0xc0ffee)
		fmt.Printf("%#x\n", host.Read32(0))
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output: 0xc0ffee
}
