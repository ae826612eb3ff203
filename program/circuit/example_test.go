package circuit_test

import (
	"context"
	"fmt"
	"log"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/program/circuit"
	"github.com/toroid-hdl/toroid/refmodel"
)

// Compile a full adder into a program on encrypted bits.
func Example() {
	const source = `
		module full_adder (input a, b, c, output sum, carry);
		  assign {carry, sum} = a + b + c;
		endmodule`
	design := circuit.Design{Top: "full_adder", Sources: []string{"full_adder.sv"}, FS: fstest.MapFS{"full_adder.sv": {Data: []byte(source)}}}

	compiled, err := circuit.Compile(context.Background(), design, refmodel.Toy())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("bootstraps on the longest path:", compiled.Depth)
	// Output: bootstraps on the longest path: 1
}
