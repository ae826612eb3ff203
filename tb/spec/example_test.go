package spec_test

import (
	"fmt"
	"testing"
	"testing/fstest"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/sys/gotest"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

func Example() {
	const source = `
		module adder (input logic [7:0] a_i, b_i, output logic [8:0] sum_o);
		  assign sum_o = a_i + b_i;
		endmodule`
	design := tb.Design{Top: "adder", Sources: []string{"adder.sv"}, FS: fstest.MapFS{"adder.sv": {Data: []byte(source)}}}

	Describe("adder", func() {
		spec.It("carries into the top bit", design, func(s *tb.Sim) {
			s.Signal("a_i").Set(200)
			s.Signal("b_i").Set(100)
			s.Wait(tb.Settled())
			Expect(s.Signal("sum_o")).To(tb.Be(300))
			fmt.Println(CurrentSpecReport().FullText())
		}, spec.On(vpi.Icarus)) // by default, on every simulator
	})

	// In a suite this is: func TestAdder(t *testing.T)
	gotest.Run(func(t *testing.T) { spec.Run(t, "adder") })
	// Output:
	// adder carries into the top bit [icarus]
	// PASS
}
