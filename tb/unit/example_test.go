package unit_test

import (
	"testing"
	"testing/fstest"

	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/sys/gotest"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/draw"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/unit"
	"github.com/toroid-hdl/toroid/vpi"
)

// The design adds up each frame. An item is a frame of three numbers, and so takes three beats.
func Example() {
	const source = `
		module total (input logic clk, rst_n, valid, last, input logic [7:0] number, output logic done, output logic [9:0] sum);
		  logic [9:0] so_far;
		  always_ff @(posedge clk) begin
		    {done, sum} <= {rst_n && valid && last, so_far + 10'(number)};
		    if (!rst_n || valid) so_far <= !rst_n || last ? 10'd0 : so_far + 10'(number);
		  end
		endmodule`
	design := tb.Design{Top: "total", Sources: []string{"total.sv"}, FS: fstest.MapFS{"total.sv": {Data: []byte(source)}}}

	Describe("total", spec.On(vpi.Icarus), unit.Harness[[]uint64]{
		Wiring: unit.Wiring{
			Design: design, Clock: "clk", Reset: "rst_n", ActiveLow: true, Latency: 3, FullRate: true,
			In:  unit.Port{Valid: "valid", Last: "last", Data: []string{"number"}},
			Out: unit.Port{Valid: "done", Data: []string{"sum"}},
		},
		Model: func(frame []uint64) unit.Case {
			return unit.Case{In: frame, Want: []uint64{frame[0] + frame[1] + frame[2]}}
		},
		Gen: draw.Gen(func(d *draw.Source) []uint64 { return draw.List(d, 3, 3, func() uint64 { return d.Range(0, 255) }) }),
	}.Specs)

	// In a suite this is: func TestTotal(t *testing.T)
	gotest.Run(func(t *testing.T) { spec.Run(t, "total") })
	// Output: PASS
}
