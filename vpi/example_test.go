package vpi_test

import (
	"context"
	"fmt"
	"log"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/vpi"
)

// Build a design, and list its ports. To drive them, use package tb.
func Example() {
	const source = `
		module adder #(parameter int Width = 8) (input logic [Width-1:0] a_i, b_i, output logic [Width:0] sum_o);
		  assign sum_o = a_i + b_i;
		endmodule`
	design := vpi.Design{Top: "adder", Sources: []string{"adder.sv"}, FS: fstest.MapFS{"adder.sv": {Data: []byte(source)}}}
	design.Parameters = map[string]any{"Width": 12}

	model, err := vpi.Build(context.Background(), vpi.Icarus, design, vpi.BuildOptions{})
	if err != nil {
		log.Fatal(err)
	}
	ports, err := model.Ports(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, port := range ports {
		fmt.Println(port.Direction, port.Name, port.Width)
	}
	// Output:
	// input a_i 12
	// input b_i 12
	// output sum_o 13
}
