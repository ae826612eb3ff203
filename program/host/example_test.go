package host_test

import (
	"context"
	"fmt"
	"log"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/program/host"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/vpi"
)

// Compute 2a + b on ciphertexts, on the simulated processor. Most errors are dropped to keep it short.
func Example() {
	p := refmodel.Toy()
	secret, _ := refmodel.GenerateSecretKey(p, nil)
	a, _ := secret.Encrypt(1, nil)
	b, _ := secret.Encrypt(1, nil)
	prog, _ := program.Assemble(p, []byte(".input a, b\n.output y\nmuladd y, 2, a, b"), program.Options{})
	image, _ := prog.Link(program.Keys{}, []refmodel.LWE{a, b})

	report, err := host.Run(context.Background(), image, host.Options{Simulator: vpi.Icarus})
	if err != nil {
		log.Fatal(err)
	}
	results, _ := prog.Results(image)
	y, _ := secret.Decrypt(results[0])
	fmt.Println(report.Finished, "instruction gave", y)
	// Output: 1 instruction gave 3
}
