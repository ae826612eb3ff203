package program_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func same[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s:\ngot  %.600s\nwant %.600s", what, fmt.Sprint(got), fmt.Sprint(want))
	}
}

func refused(t *testing.T, err error, says string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), says) {
		t.Errorf("got the error %v, want one with %q", err, says)
	}
}

func assemble(p refmodel.Params, source string) (*program.Program, error) {
	return program.Assemble(p, []byte(source), program.Options{})
}

var allowNoise = program.Options{AllowNoise: true}

// A user has a secret key and two pairs of evaluation keys.
type user struct {
	refmodel.SecretKey
	keys program.Keys
	rng  *refmodel.Random
}

func newUser(p refmodel.Params, seed uint64) user {
	u := user{rng: refmodel.Seeded(seed)}
	u.SecretKey = must(refmodel.GenerateSecretKey(p, u.rng))
	for range 2 {
		u.keys.Bootstrap = append(u.keys.Bootstrap, must(u.GenerateBootstrapKey(u.rng)))
		u.keys.Switch = append(u.keys.Switch, must(u.GenerateSwitchKey(u.rng)))
	}
	return u
}

func (u user) encrypt(messages ...int) (ciphertexts []refmodel.LWE) {
	for _, m := range messages {
		ciphertexts = append(ciphertexts, must(u.Encrypt(m, u.rng)))
	}
	return ciphertexts
}

func (u user) run(t *testing.T, prog *program.Program, inputs []refmodel.LWE) []refmodel.LWE {
	t.Helper()
	image := must(prog.Link(u.keys, inputs))
	interpret(t, image)
	return must(prog.Results(image))
}
