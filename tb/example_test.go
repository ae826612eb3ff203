package tb_test

import (
	"context"
	"fmt"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// At a clock edge a task reads the values that the flip-flops sample. Once the step has settled, it reads the new ones.
func Example() {
	const source = `
		module flop (input logic clk_i, input logic [7:0] d_i, output logic [7:0] q_o = 0);
		  always_ff @(posedge clk_i) q_o <= d_i;
		endmodule`
	design := tb.Design{Top: "flop", Sources: []string{"flop.sv"}, FS: fstest.MapFS{"flop.sv": {Data: []byte(source)}}}

	_, err := tb.Run(context.Background(), design, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
		clk, d, q := s.Signal("clk_i"), s.Signal("d_i"), s.Signal("q_o")
		s.StartClock(clk, 10*tb.NS)
		d.Set(42)
		s.Wait(clk.Rising())
		fmt.Println(s.Now(), "at the edge:", q.Uint())
		s.Wait(tb.Settled())
		fmt.Println(s.Now(), "settled:", q.Uint())
	})
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// 5 ns at the edge: 0
	// 5 ns settled: 42
}
