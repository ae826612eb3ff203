package refmodel_test

import (
	"fmt"
	"math/big"
	"reflect"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/toroid-hdl/toroid/refmodel"
)

var orders = []refmodel.Order{refmodel.RotateFirst, refmodel.RotateLast}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func equal[T any](t *testing.T, got, want T, format string, args ...any) {
	if !reflect.DeepEqual(got, want) {
		t.Helper()
		t.Fatalf("%s:\ngot  %.400s\nwant %.400s", fmt.Sprintf(format, args...), fmt.Sprint(got), fmt.Sprint(want))
	}
}

func inOrder(p refmodel.Params, order refmodel.Order) refmodel.Params {
	return must(p.With(func(l *refmodel.ParamsLiteral) { l.Order = order }))
}

func tableOf(p refmodel.Params, f func(int) int) refmodel.GLWE {
	values := make([]int, p.Messages())
	for m := range values {
		values[m] = f(m)
	}
	return must(p.Table(values...))
}

// forAll checks a property on 300 seeded cases.
func forAll(t *testing.T, property any, generators ...gopter.Gen) {
	t.Helper()
	params := gopter.DefaultTestParametersWithSeed(1)
	params.MinSuccessfulTests = 300
	if result := prop.ForAll(property, generators...).Check(params); !result.Passed() {
		for _, arg := range result.Args {
			t.Logf("argument: %.400s", arg.ArgFormatted)
		}
		t.Fatalf("%v after %d cases (error: %v)", result.Status, result.Succeeded, result.Error)
	}
}

func sample[T any](gen gopter.Gen, seed int64) T {
	return gen(gopter.DefaultGenParameters().CloneWithSeed(seed)).Result.(T)
}

// smallSets returns toy and custom sets of other shapes, in both orders.
func smallSets() []refmodel.Params {
	var sets []refmodel.Params
	for _, shape := range []struct{ k, n, baseLog, levels int }{{1, 64, 10, 2}, {2, 32, 20, 1}, {2, 128, 7, 3}, {3, 64, 21, 3}} {
		for _, order := range orders {
			sets = append(sets, must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) {
				l.GLWEDim, l.Degree, l.BaseLog, l.Levels, l.Order = shape.k, shape.n, shape.baseLog, shape.levels, order
			})))
		}
	}
	return sets
}

// keys is a full set of real keys, and the generator that made them.
type keys struct {
	rng       *refmodel.Random
	secret    refmodel.SecretKey
	bootstrap refmodel.BootstrapKey
	keySwitch refmodel.SwitchKey
}

func newKeys(p refmodel.Params, rng *refmodel.Random) keys {
	sk := must(refmodel.GenerateSecretKey(p, rng))
	return keys{rng, sk, must(sk.GenerateBootstrapKey(rng)), must(sk.GenerateSwitchKey(rng))}
}

var bigQ = toBig(refmodel.Q)

func toBig(w uint64) *big.Int { return new(big.Int).SetUint64(w) }

func modQ(x *big.Int) refmodel.Element {
	return must(refmodel.NewElement(new(big.Int).Mod(x, bigQ).Uint64()))
}

// schoolbook returns f·g modulo X^N + 1, with no transform.
func schoolbook(f, g refmodel.Poly) refmodel.Poly {
	n := len(f)
	out := make(refmodel.Poly, n)
	for i, x := range f {
		for j, y := range g {
			if i+j < n {
				out[i+j] = out[i+j].Add(x.Mul(y))
			} else {
				out[i+j-n] = out[i+j-n].Sub(x.Mul(y))
			}
		}
	}
	return out
}
