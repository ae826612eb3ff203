package refmodel_test

import (
	"fmt"
	"log"

	"github.com/toroid-hdl/toroid/refmodel"
)

// Bootstrap an encrypted 3 through the table of m² mod 4, and switch the result
// back to the input's key. The example drops errors to stay short.
func Example() {
	p := refmodel.Paper()
	secret, _ := refmodel.GenerateSecretKey(p, nil) // nil: the system's randomness
	bootstrapKey, _ := secret.GenerateBootstrapKey(nil)
	switchKey, _ := secret.GenerateSwitchKey(nil)
	eval, _ := refmodel.NewEvaluator(p)

	square, _ := p.Table(0, 1, 0, 1)
	in, _ := secret.Encrypt(3, nil)
	extracted, _ := eval.PBS(in, square, bootstrapKey.NTT(), 0)
	out, _ := eval.KeySwitch(extracted, switchKey)
	fmt.Println(secret.Decrypt(out))
	// Output: 1 <nil>
}

func ExampleParams_With() {
	p, err := refmodel.Toy().With(func(l *refmodel.ParamsLiteral) {
		l.GLWEDim, l.Degree, l.Order = 2, 128, refmodel.RotateLast
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Name(), p.ExtractedDim())

	_, err = p.With(func(l *refmodel.ParamsLiteral) { l.Degree = 100 })
	fmt.Println(err)
	// Output:
	// custom 256
	// invalid parameters: Degree (N) is 100, want a power of two from 4 to 16384
}

func ExampleGadget_Decompose() {
	gadget, err := refmodel.NewGadget(10, 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(gadget.Decompose(refmodel.Reduce(513 << 44))) // 513 = −511 + 1·1024
	// Output: [-511 1]
}

func ExamplePoly_Rotate() {
	f, err := refmodel.PolyFromWords([]uint64{1, 2, 3, 4})
	if err != nil {
		log.Fatal(err)
	}
	g := f.Rotate(1)
	fmt.Println(g[0].Int64(), g[1].Int64(), g[2].Int64(), g[3].Int64())
	// Output: -4 1 2 3
}
