package mutate_test

import (
	"fmt"

	"github.com/toroid-hdl/toroid/coverage/mutate"
)

func Example() {
	const text = "assign carry_o = a_i + b_i > 255; // a comment + has none\n"
	for _, m := range mutate.Mutants(text) {
		_, _, changed := m.Lines(text)
		fmt.Printf("%-10s %s\n", m.Operator, changed)
	}
	// Output:
	// arithmetic assign carry_o = a_i - b_i > 255;
	// comparison assign carry_o = a_i + b_i >= 255;
	// constant   assign carry_o = a_i + b_i > 256;
}
