package program_test

import (
	"context"
	"fmt"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
)

const squareOfSum = `.input  a, b
.output y
.const  one = 1
.lut    sq = 0, 1, 0, 1
muladd  t, 2, a, b
pbs     u, t, sq
ks      y, u
`

// This computes (2a + b)² mod 4 on ciphertexts. Errors are dropped to keep it short.
func Example() {
	p := refmodel.Toy()
	secret, _ := refmodel.GenerateSecretKey(p, nil)
	bootstrapKey, _ := secret.GenerateBootstrapKey(nil)
	switchKey, _ := secret.GenerateSwitchKey(nil)
	a, _ := secret.Encrypt(1, nil)
	b, _ := secret.Encrypt(1, nil)

	prog, _ := program.Assemble(p, []byte(squareOfSum), program.Options{})
	keys := program.Keys{Bootstrap: []refmodel.BootstrapKey{bootstrapKey}, Switch: []refmodel.SwitchKey{switchKey}}
	image, _ := prog.Link(keys, []refmodel.LWE{a, b})
	_ = program.Interpret(context.Background(), image, nil)
	results, _ := prog.Results(image)

	fmt.Println(secret.Decrypt(results[0]))
	fmt.Println(prog.WorstRisk())
	fmt.Print(prog.Disassemble())
	// Output:
	// 1 <nil>
	// 2^-114.7, in the pbs of line 6
	// .input n9     ; a
	// .input n18    ; b
	// .output n229  ; y
	// .lut t36 = 0, 1, 0, 1
	//
	// muladd n27, 2, n9, n18  ; 0: line 5, sigma 2.08e-09
	// pbs w164, n27, t36      ; 1: line 6, sigma 3.16e-06, failure 2^-114.7
	// ks n229, w164           ; 2: line 7, sigma 3.53e-06
}
