package circuits

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/program/circuit"
	"github.com/toroid-hdl/toroid/program/host"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/vpi"
)

// A sample gives all input ports as one number, with the first port in its lowest bits.
var (
	adder4 = example{
		top: "adder4", inputs: []string{"a", "b"}, outputs: []string{"sum"},
		samples: []uint64{0x79, 0xff, 0x00, 0xa5},
	}
	comparator = example{
		top: "comparator", inputs: []string{"a", "b"}, outputs: []string{"less", "equal", "greater"},
		samples: []uint64{0xba, 0x66, 0x78, 0xf0},
	}
	adder8 = example{
		top: "adder8", inputs: []string{"a", "b", "carry_in"}, outputs: []string{"sum", "carry_out"},
		samples: []uint64{0x1_6d_b7, 0x1_00_ff, 0x1_ff_ff, 0x0_00_00},
	}
	examples = []example{adder4, comparator, adder8}
)

// manyValues returns every value of a 4-bit circuit's inputs, or as many of the 8-bit adder's.
func (e example) manyValues(prog *program.Program) []uint64 {
	rng, values := rand.New(rand.NewPCG(must(settings.Load()).Seed, 0)), slices.Clone(e.samples)
	for low := range uint64(256) {
		values = append(values, rng.Uint64N(1<<len(prog.Inputs()))&^0xff|low)
	}
	return values
}

func TestOnTheModel(t *testing.T) {
	for _, e := range examples {
		t.Run(e.top, func(t *testing.T) {
			prog := e.compile(t, refmodel.Toy()).Program
			e.check(t, refmodel.Toy(), prog, e.manyValues(prog), interpret)
		})
	}
}

// At std128 a bootstrap takes several stages of carries, so the programs differ from toy's.
// They also run, and far faster, on any other set with p = 16.
func TestStd128ProgramsOnTheModel(t *testing.T) {
	small := must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) { l.Messages, l.LWEDim, l.Degree = 16, 2, 128 }))
	for _, e := range examples {
		t.Run(e.top, func(t *testing.T) {
			prog := must(program.Assemble(small, e.compile(t, refmodel.Std128()).Assembly, program.Options{}))
			e.check(t, small, prog, e.manyValues(prog), interpret)
		})
	}
}

func TestOnTheRTLAtToy(t *testing.T) {
	tiers.Nightly(t, "it builds the processor")
	for _, e := range examples {
		t.Run(e.top, func(t *testing.T) {
			e.check(t, refmodel.Toy(), e.compile(t, refmodel.Toy()).Program, e.samples, simulate)
		})
	}
}

func TestNightlyOnTheRTLAtStd128(t *testing.T) {
	tiers.Nightly(t, "it takes minutes")
	for _, e := range []example{comparator, adder8} {
		t.Run(e.top, func(t *testing.T) {
			t.Parallel()
			e.check(t, refmodel.Std128(), e.compile(t, refmodel.Std128()).Program, e.samples[:1], simulate)
		})
	}
}

// docs/circuits.md gives these counts.
func TestSizes(t *testing.T) {
	for _, c := range []struct {
		example
		params      refmodel.Params
		want, fresh string
	}{
		{adder4, refmodel.Paper(), "18 pbs, 13 ks, 14 muladd, depth 6", "8 pbs, 8 ks, 7 muladd, depth 4"},
		{adder4, refmodel.Std128(), "9 pbs, 9 ks, 10 muladd, depth 3", "6 pbs, 6 ks, 7 muladd, depth 2"},
		{comparator, refmodel.Paper(), "17 pbs, 12 ks, 26 muladd, depth 6", "9 pbs, 10 ks, 19 muladd, depth 5"},
		{comparator, refmodel.Std128(), "10 pbs, 8 ks, 23 muladd, depth 3", "5 pbs, 6 ks, 15 muladd, depth 2"},
		{adder8, refmodel.Paper(), "48 pbs, 36 ks, 39 muladd, depth 12", "16 pbs, 16 ks, 16 muladd, depth 8"},
		{adder8, refmodel.Std128(), "19 pbs, 19 ks, 25 muladd, depth 5", "11 pbs, 11 ks, 19 muladd, depth 3"},
	} {
		fresh := must(circuit.CompileFresh(t.Context(), circuit.Design{Top: c.top, Sources: c.sources()}, c.params))
		if got := c.compile(t, c.params); got.String() != c.want || fresh.String() != c.fresh {
			t.Errorf("%s at %v: got %v and %v, want %s and %s", c.top, c.params, got, fresh, c.want, c.fresh)
		}
	}
}

func interpret(t *testing.T, image program.Image) error {
	return program.Interpret(t.Context(), image, nil)
}

func simulate(t *testing.T, image program.Image) error {
	report, err := host.Run(t.Context(), image, host.Options{Simulator: vpi.Verilator, Lanes: 2})
	t.Logf("%d cycles", report.Cycles)
	return err
}
