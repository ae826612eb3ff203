package regress_test

import (
	"fmt"
	"strings"

	"github.com/toroid-hdl/toroid/regress"
)

// List the units of modular arithmetic. Each name is a value for "toroid regress --unit".
func ExampleUnits() {
	for _, unit := range regress.Units() {
		if strings.HasPrefix(unit, "mod") {
			fmt.Println(unit)
		}
	}
	// Output:
	// modadd
	// modmul
	// modred
	// modshift
	// modsub
	// modswitch
}
