package circuit

import (
	"testing"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
)

// designOf returns the design whose module "top" is in the file top.sv.
func designOf(source string) Design {
	return Design{Top: "top", Sources: []string{"top.sv"}, FS: fstest.MapFS{"top.sv": {Data: []byte(source)}}}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// toyWith returns the set toy with p messages, and a ring large enough for them.
func toyWith(p int) refmodel.Params {
	return must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) { l.Messages, l.Degree = p, 16*p }))
}

// A machine runs programs on the instruction-level model, with real keys.
type machine struct {
	params refmodel.Params
	secret refmodel.SecretKey
	keys   program.Keys
}

func newMachine(p refmodel.Params) machine {
	rng := refmodel.Seeded(1)
	secret := must(refmodel.GenerateSecretKey(p, rng))
	return machine{p, secret, program.Keys{
		Bootstrap: []refmodel.BootstrapKey{must(secret.GenerateBootstrapKey(rng))},
		Switch:    []refmodel.SwitchKey{must(secret.GenerateSwitchKey(rng))},
	}}
}

var toy, roomy = newMachine(refmodel.Toy()), newMachine(toyWith(16))

// run takes and gives all ports as one number, with the first ciphertext in its lowest bit.
func (m machine) run(t *testing.T, prog *program.Program, in uint64) (out uint64) {
	t.Helper()
	rng := refmodel.Seeded(in)
	var inputs []refmodel.LWE
	for i := range prog.Inputs() {
		inputs = append(inputs, must(m.secret.Encrypt(int(in>>i&1), rng)))
	}
	image := must(prog.Link(m.keys, inputs))
	if err := program.Interpret(t.Context(), image, nil); err != nil {
		t.Fatal(err)
	}
	for i, result := range must(prog.Results(image)) {
		bit := must(m.secret.Decrypt(result))
		if bit > 1 || len(result) != m.params.LWEDim()+1 {
			t.Fatalf("inputs %#b: output %d holds %d in %d words, want a bit of dimension n", in, i, bit, len(result))
		}
		out |= uint64(bit) << i
	}
	return out
}

// computes compiles a design, and compares the program with want on every input.
func (m machine) computes(t *testing.T, design Design, inputs int, want func(in uint64) uint64) *Result {
	t.Helper()
	r, err := Compile(t.Context(), design, m.params)
	if err != nil {
		t.Fatal(err)
	}
	if got := len(r.Program.Inputs()); got != inputs {
		t.Fatalf("got %d inputs, want %d:\n%s", got, inputs, r.Assembly)
	}
	for in := range uint64(1) << inputs {
		if got := m.run(t, r.Program, in); got != want(in) {
			t.Fatalf("inputs %#b: got %#b, want %#b:\n%s", in, got, want(in), r.Assembly)
		}
	}
	return r
}
