package scoreboards_test

import (
	"context"
	"errors"
	"fmt"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/scoreboards"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// A scoreboard finds that a design drops its top bit.
func Example() {
	const source = `
		module doubler (input logic [7:0] x_i, output logic [7:0] y_o);
		  assign y_o = 2 * x_i;
		endmodule`
	design := tb.Design{Top: "doubler", Sources: []string{"doubler.sv"}, FS: fstest.MapFS{"doubler.sv": {Data: []byte(source)}}}

	_, err := tb.Run(context.Background(), design, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
		board := scoreboards.NewInOrder(s, scoreboards.Options[uint64]{Name: "product"})
		for _, x := range []uint64{1, 20, 200} {
			board.Expect(2 * x)
			s.Signal("x_i").Set(x)
			s.Wait(tb.After(10 * tb.NS))
			board.Observe(s.Signal("y_o").Uint())
		}
	})
	if failure, ok := errors.AsType[*tb.Failure](err); ok {
		fmt.Println(failure.Message)
	}
	// Output:
	// product 2
	// want 0x0000000000000190
	// got  0x0000000000000090
}
