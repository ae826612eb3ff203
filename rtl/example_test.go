package rtl_test

import (
	"fmt"
	"log"

	"github.com/toroid-hdl/toroid/rtl"
)

// List the files of one unit, in an order in which any tool can compile them.
func Example() {
	sources, err := rtl.Sources(rtl.FS, "modred")
	if err != nil {
		log.Fatal(err)
	}
	for _, path := range sources {
		fmt.Println(path)
	}
	// Output:
	// common/latency_pkg.sv
	// arith/field_pkg.sv
	// common/valid_delay.sv
	// arith/modred.sv
}
