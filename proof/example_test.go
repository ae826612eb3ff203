package proof_test

import (
	"testing"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/internal/sys/gotest"
	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/tbtest"
)

func ExampleAssertions() {
	const source = `
		module digit (input logic clk, rst, step, output logic [3:0] value);
		  always @(posedge clk) begin
		    if (rst || (step && value == 9)) value <= 0;
		    else if (step) value <= value + 1;
		    if (!rst) assert (value <= 9);
		    if (!rst) cover (value == 9);
		  end
		endmodule`
	design := tb.Design{Top: "digit", Sources: []string{"digit.sv"}, FS: fstest.MapFS{"digit.sv": {Data: []byte(source)}}}

	// In a test file this is: func TestStaysADigit(t *testing.T)
	gotest.Run(func(t *testing.T) { tbtest.Prove(t, design, proof.Assertions{Reset: "rst"}) })
	// Output: PASS
}
