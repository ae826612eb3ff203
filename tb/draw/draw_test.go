package draw_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"

	"github.com/toroid-hdl/toroid/tb/draw"
)

type burst struct{ Addr, Bytes uint64 }

func legal(b burst) bool { return b.Addr%64 == 0 && b.Bytes >= 1 && b.Addr%4096+b.Bytes <= 4096 }

func drawBurst(d *draw.Source) burst {
	addr := d.Aligned(0x1001, 1<<32-1, 64)
	return burst{addr, d.Range(1, 4096-addr%4096)}
}

// A burst is aligned to 64 bytes, and stays inside 4 KB. One of 100 bytes or more fails, and shrinks within those rules.
func Example() {
	bursts := draw.Gen(func(d *draw.Source) burst {
		addr := d.Aligned(0, 1<<32-1, 64)
		return burst{Addr: addr, Bytes: d.Range(1, 4096-addr%4096)}
	})
	result := prop.ForAll(func(b burst) bool { return b.Bytes < 100 }, bursts).Check(gopter.DefaultTestParametersWithSeed(1))
	fmt.Printf("%+v\n", result.Args[0].Arg)
	// Output: {Addr:0 Bytes:100}
}

func TestEveryValueThatIsTriedIsLegalAndTheLastIsLeast(t *testing.T) {
	for name, g := range map[string]gopter.Gen{
		"a list":          draw.Gen(func(d *draw.Source) []burst { return draw.List(d, 1, 30, func() burst { return drawBurst(d) }) }),
		"gopter's slices": gen.SliceOf(draw.Gen(drawBurst)),
	} {
		for seed := range int64(10) {
			result := prop.ForAll(func(bursts []burst) bool {
				if i := slices.IndexFunc(bursts, func(b burst) bool { return !legal(b) }); i >= 0 {
					t.Errorf("%s: %+v is not legal", name, bursts[i])
				}
				return !slices.ContainsFunc(bursts, func(b burst) bool { return b.Bytes > 2000 })
			}, g).Check(gopter.DefaultTestParametersWithSeed(seed))
			if want := []burst{{0x1040, 2001}}; result.Passed() || !reflect.DeepEqual(result.Args[0].Arg, want) {
				t.Errorf("%s, seed %d: want %v, got %v", name, seed, want, result.Args)
			}
		}
	}
}

func TestDrawsFollowTheirWeightsAndReachTheirEnds(t *testing.T) {
	counts := map[any]int{}
	g := draw.Gen(func(d *draw.Source) []any {
		return []any{uint8(d.Weighted(1, 0, 9)), d.Int(math.MinInt, math.MaxInt), d.Range(0, math.MaxUint64), draw.OneOf(d, "a", "b"), d.Bool()}
	})
	for parameters, i := gopter.DefaultGenParameters().CloneWithSeed(1), 0; i < 2000; i++ {
		for _, value := range g(parameters).Result.([]any) {
			counts[value]++
		}
	}
	for value, want := range map[any]int{
		uint8(0): 200, uint8(1): 0, uint8(2): 1800, math.MinInt: 125, math.MaxInt: 125, uint64(0): 125, uint64(math.MaxUint64): 125, "b": 1000, true: 1000,
	} {
		if math.Abs(float64(counts[value]-want)) > 4*math.Sqrt(float64(want)) {
			t.Errorf("%v came %d times, want about %d", value, counts[value], want)
		}
	}
}

func TestAnImpossibleDrawPanics(t *testing.T) {
	for want, build := range map[string]func(*draw.Source) any{
		"draw: no multiple of 64 lies from 65 to 127": func(d *draw.Source) any { return d.Aligned(65, 127, 64) },
		"draw: no number lies from 2 to 1":            func(d *draw.Source) any { return d.Int(2, 1) },
		"draw: no choice has a weight above 0":        func(d *draw.Source) any { return d.Weighted(0) },
	} {
		func() {
			defer func() {
				if got := recover(); got != want {
					t.Errorf("want %q, got %v", want, got)
				}
			}()
			draw.Gen(build).Sample()
		}()
	}
}
