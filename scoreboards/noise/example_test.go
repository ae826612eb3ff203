package noise_test

import (
	"context"
	"fmt"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/scoreboards/noise"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// Judge key switches by their noise. The reference model stands in for a design here, and errors are dropped.
func Example() {
	p, random := refmodel.Toy(), refmodel.Seeded(1)
	secret, _ := refmodel.GenerateSecretKey(p, random)
	key, _ := secret.GenerateSwitchKey(random)
	switcher, _ := refmodel.NewEvaluator(p)
	const source = "module empty (input logic clk_i); endmodule"
	design := tb.Design{Top: "empty", Sources: []string{"empty.sv"}, FS: fstest.MapFS{"empty.sv": {Data: []byte(source)}}}

	result, err := tb.Run(context.Background(), design, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
		board := noise.NewKeySwitch(s, secret, key, noise.Options{})
		for !board.Enough() {
			zero, _ := secret.EncryptGLWE(make(refmodel.Poly, p.Degree()), random)
			input, _ := zero.Extract(0)
			output, _ := switcher.KeySwitch(input, key)
			board.Check(input, output)
		}
	})
	if err != nil {
		fmt.Println(err)
	}
	for _, n := range result.Noise {
		fmt.Printf("%s: σ is %.1f times the prediction\n", n.Name, n.Sigma/n.PredictedSigma)
	}
	// Output: key switch: σ is 1.0 times the prediction
}
