package tbtest_test

import (
	"fmt"
	"testing"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/internal/sys/gotest"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/tbtest"
	"github.com/toroid-hdl/toroid/vpi"
)

func Example() {
	const source = `
		module adder (input logic [7:0] a_i, b_i, output logic [8:0] sum_o);
		  assign sum_o = a_i + b_i;
		endmodule`
	design := tb.Design{Top: "adder", Sources: []string{"adder.sv"}, FS: fstest.MapFS{"adder.sv": {Data: []byte(source)}}}

	// In a test file this is: func TestAdds(t *testing.T)
	gotest.Run(func(t *testing.T) {
		tbtest.Run(t, design, func(t *testing.T, s *tb.Sim) {
			s.Signal("a_i").Set(200)
			s.Signal("b_i").Set(100)
			s.Wait(tb.Settled())
			if sum := s.Signal("sum_o").Uint(); sum != 300 {
				t.Errorf("the sum is %d", sum)
			}
			fmt.Println("ran on", s.Simulator())
		}, tbtest.On(vpi.Icarus)) // by default, on every simulator
	})
	// Output:
	// ran on icarus
	// PASS
}
