package circuit

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/program/circuit/internal/lutmap"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// trials runs body with some random streams, which TOROID_SEED decides. The nightly tier runs twenty times as many.
func trials(t *testing.T, count int, body func(*testing.T, *rand.Rand)) {
	s := must(settings.Load())
	for i := range tiers.Cases(t, count, 20*count) {
		t.Run(fmt.Sprintf("seed %d trial %d", s.Seed, i), func(t *testing.T) {
			t.Parallel()
			body(t, rand.New(rand.NewPCG(s.Seed, uint64(i))))
		})
	}
}

// randomModule returns a module of random operators on small words, with the 6 bits of x as its input.
func randomModule(rng *rand.Rand) string {
	forms := strings.Split("A + B;A - B;A * B;A & B;A | B;A ^ B;~A;-A;A < B;A <= B;A > B;A >= B;A == B;A != B;"+
		"A << B[0 +: 1];A >>> $unsigned(B);&A;^A;!A || B;C ? A : B;{A, B};A + B + C;B == 0 ? C : A / B;B == 0 ? C : A % B;A + K;A < K", ";")
	var text strings.Builder
	text.WriteString("module top(input [5:0] x, output [11:0] y);\n")
	const words = 12
	for i := range words {
		value := fmt.Sprintf("x >> %d", 2*i)
		if i >= 3 {
			word := func() string { return fmt.Sprint("w", rng.IntN(i)) }
			value = strings.NewReplacer("A", word(), "B", word(), "C", word(), "K", fmt.Sprint(rng.IntN(9)-2)).Replace(forms[rng.IntN(len(forms))])
		}
		fmt.Fprintf(&text, "  wire %s[%d:0] w%d = %s;\n", []string{"", "signed "}[rng.IntN(2)], 1+rng.IntN(3), i, value)
	}
	fmt.Fprintf(&text, "  assign y = {w%d, w%d, w%d, w%d, w%d};\nendmodule\n", words-1, words-2, words-3, words-4, words-5)
	return text.String()
}

func TestRandomModulesMatchIcarus(t *testing.T) {
	trials(t, 6, func(t *testing.T, rng *rand.Rand) {
		source := randomModule(rng)
		t.Log(source)
		var want [64]uint64
		design := designOf(source)
		_, err := tb.Run(t.Context(), tb.Design{Top: design.Top, Sources: design.Sources, FS: design.FS}, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
			for in := range want {
				s.Signal("x").Set(uint64(in))
				s.Wait(tb.After(tb.NS))
				want[in] = s.Signal("y").Uint()
			}
		})
		if err != nil {
			t.Fatal(err)
		}
		[]machine{toy, toy, roomy}[rng.IntN(3)].computes(t, designOf(source), 6, func(in uint64) uint64 { return want[in] })
	})
}

// randomNetwork returns tables of every kind, constants and wires among them. With few inputs, many gates are twins.
func randomNetwork(rng *rand.Rand, size int) *lutmap.Network {
	n := &lutmap.Network{Inputs: 2 + rng.IntN(7)}
	pick := func() int { return rng.IntN(1 + n.Inputs + len(n.Tables)) }
	for range 5 + rng.IntN(40) {
		table := lutmap.Table{In: make([]int, []int{0, 1, 2, 2, 2, 2, 2, 2, size}[rng.IntN(9)]), Truth: uint16(rng.Uint32())}
		for i := range table.In {
			table.In[i] = pick()
		}
		if len(table.In) == 2 && rng.IntN(8) > 0 {
			table.Truth = []uint16{1, 2, 4, 6, 6, 7, 8, 9, 9, 11, 13, 14}[rng.IntN(12)]
		}
		n.Tables = append(n.Tables, table)
	}
	for range 1 + rng.IntN(10) {
		n.Outputs = append(n.Outputs, max(pick(), pick(), pick()))
	}
	return n
}

func simulate(n *lutmap.Network, in uint64) (out uint64) {
	values := []uint64{0}
	for i := range n.Inputs {
		values = append(values, in>>i&1)
	}
	for _, table := range n.Tables {
		var row uint64
		for j, signal := range table.In {
			row |= values[signal] << j
		}
		values = append(values, uint64(table.Truth)>>row&1)
	}
	for i, signal := range n.Outputs {
		out |= values[signal] << i
	}
	return out
}

// inTheClear runs code on messages.
func inTheClear(t *testing.T, p *code, in uint64) (out uint64) {
	var messages []int
	for i := range p.inputs {
		messages = append(messages, int(in>>i&1))
	}
	read := func(v value) int {
		if v <= 0 {
			return int(-v)
		}
		return messages[v-1]
	}
	for _, s := range p.steps {
		m := read(s.x)
		switch s.op {
		case program.PBS:
			m = int(s.table[m] - '0') // A sum outside the table panics.
		case program.MulAdd:
			m = s.factor*m + read(s.y)
		}
		messages = append(messages, m)
	}
	for i, v := range p.outputs {
		if read(v)&^1 != 0 {
			t.Fatalf("inputs %#b: output %d is %d", in, i, read(v))
		}
		out |= uint64(read(v)) << i
	}
	return out
}

// coversCorrectly checks every circuit that a network gives on every input, and its noise with the assembler.
func coversCorrectly(t *testing.T, n *lutmap.Network, params refmodel.Params) (programs []*code) {
	port := func(name string, width int) (signals []signal) {
		for bit := range width {
			signals = append(signals, signal{yosys.Wire{Name: name, Bits: make([]yosys.Bit, width)}, bit})
		}
		return signals
	}
	for _, c := range must(lutmap.Cover(t.Context(), n, must(targetOf(params, true)))) {
		p := lower(c)
		text := p.assembly("top", params, port("x", n.Inputs), port("y", len(n.Outputs)))
		if _, err := program.Assemble(params, text, program.Options{}); err != nil {
			t.Fatalf("%v:\n%s", err, text)
		}
		for in := range uint64(1) << n.Inputs {
			if got, want := inTheClear(t, p, in), simulate(n, in); got != want {
				t.Fatalf("inputs %#b: got %#b, want %#b, of %v:\n%s", in, got, want, n, text)
			}
		}
		programs = append(programs, p)
	}
	return programs
}

func TestRandomNetworksAreCoveredWithinTheBudget(t *testing.T) {
	sets := []refmodel.Params{refmodel.Paper(), refmodel.Paper(), refmodel.Paper(), refmodel.Toy(), refmodel.Large(), refmodel.Std128()}
	trials(t, 150, func(t *testing.T, rng *rand.Rand) {
		params := sets[rng.IntN(len(sets))]
		coversCorrectly(t, randomNetwork(rng, must(targetOf(params, true)).TableInputs()), params)
	})
}

// The minterms of three bits are twins, and inverting sets only one of them apart.
func TestTwinsInOneSumAreBootstrappedAgain(t *testing.T) {
	n := &lutmap.Network{Inputs: 4}
	add := func(truth uint16, in ...int) int {
		n.Tables = append(n.Tables, lutmap.Table{In: in, Truth: truth})
		return n.Inputs + len(n.Tables)
	}
	const xor = 0b0110
	var minterms []int
	for x := range 8 {
		minterm := add(1<<(1+x/4*2), add(1<<(x%4), 1, 2), 3)
		for _, other := range minterms {
			n.Outputs = append(n.Outputs, add(xor, add(xor, minterm, 4), other))
		}
		minterms = append(minterms, minterm)
	}
	n.Outputs = append(n.Outputs, minterms...)
	again := func(s step) bool { return s.table == "01" }
	if !slices.ContainsFunc(coversCorrectly(t, n, refmodel.Paper()), func(p *code) bool { return slices.ContainsFunc(p.steps, again) }) {
		t.Error("no twin was bootstrapped again, so this network tests nothing")
	}
}
