package solver

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/internal/synth/abc"
	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/internal/synth/term"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

const (
	randomInputs, randomWords = 3, 14
	randomCycles              = 3
)

// forms are expressions of three words, a constant, a bit of a word, and a slice of one.
var forms = strings.Split(`A + B; A - B; -A; ~A; A * B; A * K; A + K; A - B - C; A & B; A | B; A ^ B; A ~^ B; A & K; A | K; A ^ K;
	A / (K | 1); A % (K | 1); B == 0 ? A : A / B; B == 0 ? C : A % B; $signed(A) / 7; $signed(A) % 5;
	A << (B & 15); A >> (B & 15); A >>> (B & 7); A <<< 3; A >>> 2; A << B; $signed(A) >>> B; A + (B << 5);
	A < B; A <= K; A > B; A >= B; A == B; A != K; $signed(A) < $signed(B); A === B; !A; A && B; A || B; &A; |A; ^A; ~^A;
	I ? A : B; A < B ? A - B : B - A; A & {W{I}}; A ^ {W{I}}; K & {W{I}}; (A ^ {W{I}}) + I; {A, B}; {S, B}; {{3{I}}, S}; S; $signed(S);
	S * S; S + A; $signed(S) * $signed(B); $signed(A) + $signed(S); V; R; R; R; R; CASE`, ";")

// randomDesign returns a module whose every word is an output. A wider word follows from narrower ones as often as the reverse.
func randomDesign(seed uint64, widest int) vpi.Design {
	rng := rand.New(rand.NewPCG(seed, 17))
	var (
		ports, body []string
		widths      []int
	)
	for i := range randomInputs + randomWords {
		width := 1 + ([]int{1, 2, 3, 5, 8, 13, 17, 32, 33, 64, 70}[rng.IntN(11)]-1)%widest
		kind := fmt.Sprintf("logic %s [%d:0] w%d", []string{"", "", "signed"}[rng.IntN(3)], width-1, i)
		if widths = append(widths, width); i < randomInputs {
			ports = append(ports, "input "+kind)
			continue
		}
		ports = append(ports, "output "+kind)
		word := func() int { return max(rng.IntN(i), rng.IntN(i)) }
		sliced, a := word(), word()
		low := rng.IntN(widths[sliced])
		high := low + rng.IntN(widths[sliced]-low)
		line := "assign Y = " + forms[rng.IntN(len(forms))] + ";"
		switch form := strings.TrimSpace(line[len("assign Y = ") : len(line)-1]); form {
		case "R":
			line = "initial Y = K; always @(posedge clk) if (I) Y <= A;"
		case "V":
			line = fmt.Sprintf("assign Y = A[{1'b0, B} %% %d];", widths[a])
		case "CASE":
			line = "always @* case (2'(A)) 2'd0: Y = B; 2'd1: Y = K; 2'd3: Y = S; default: Y = C; endcase"
		}
		body = append(body, strings.NewReplacer(
			"Y", fmt.Sprint("w", i), "A", fmt.Sprint("w", a), "B", fmt.Sprint("w", word()), "C", fmt.Sprint("w", word()),
			"W", fmt.Sprint(width), "K", fmt.Sprintf("%d'd%d", width, randomWord(rng, width)),
			"I", fmt.Sprintf("w%d[%d]", sliced, high), "S", fmt.Sprintf("w%d[%d:%d]", sliced, high, low),
		).Replace(line))
	}
	text := fmt.Sprintf("module random (input logic clk,\n%s);\n%s\nendmodule\n", strings.Join(ports, ",\n"), strings.Join(body, "\n"))
	return vpi.Design{Top: "random", Sources: []string{"random.sv"}, FS: fstest.MapFS{"random.sv": {Data: []byte(text)}}}
}

// observed is a simulation of a random design, as terms and their values.
type observed struct {
	*term.Run
	inputs, outputs []*term.Term
	values          map[*term.Term]*big.Int
}

func simulate(t *testing.T, design vpi.Design, c *circuit.Circuit, seed uint64) observed {
	t.Helper()
	o := observed{Run: &term.Run{Pool: term.NewPool(), Circuit: c, PowerUp: true}, values: map[*term.Term]*big.Int{}}
	rng := rand.New(rand.NewPCG(seed, 18))
	_, err := tb.Run(t.Context(), design, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
		for cycle := range randomCycles {
			s.Signal("clk").Set(0)
			for i := range randomInputs {
				g := s.Signal(fmt.Sprint("w", i))
				g.SetBig(randomWord(rng, g.Width()))
			}
			s.Wait(tb.After(tb.NS))
			for i := range randomInputs + randomWords {
				name := fmt.Sprint("w", i)
				word, value := o.Word(c.Signals[name], cycle), s.Signal(name).Big()
				if i < randomInputs {
					o.inputs, o.values[word] = append(o.inputs, word), value
					continue
				}
				inputs := term.Values{}
				for _, input := range o.inputs {
					inputs[input] = o.values[input]
				}
				if got := inputs.Of(word); got.Cmp(value) != 0 {
					s.Failf("%s in cycle %d: the simulator has %#x, and the term %#x", name, cycle, value, got)
				}
				o.outputs, o.values[word] = append(o.outputs, word), value
			}
			s.Signal("clk").Set(1)
			s.Wait(tb.After(tb.NS))
		}
	})
	if err != nil {
		t.Fatalf("%v\n%s", err, design.FS.(fstest.MapFS)["random.sv"].Data)
	}
	return o
}

func forRandomRuns(t *testing.T, designs, runs uint64, widest int, check func(*testing.T, observed)) {
	for seed := range designs {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			design := randomDesign(seed, widest)
			c, err := circuit.Read(t.Context(), design, false)
			if err != nil {
				t.Fatal(err)
			}
			for run := range runs {
				check(t, simulate(t, design, c, runs*seed+run))
			}
		})
	}
}

func TestTermsAgreeWithSimulationOnRandomNetlists(t *testing.T) {
	forRandomRuns(t, tiers.Cases[uint64](t, 20, 400), 3, 70, func(t *testing.T, o observed) {
		if len(o.outputs) != randomCycles*randomWords {
			t.Fatalf("only %d words were compared", len(o.outputs))
		}
	})
}

// The gates for ABC take another way from the netlist than the terms do. Yosys takes minutes over a wide divider.
func TestGatesAgreeWithSimulationOnRandomNetlists(t *testing.T) {
	forRandomRuns(t, tiers.Cases[uint64](t, 4, 30), 1, 9, func(t *testing.T, o observed) {
		m := abc.NewModel()
		design, now := m.Place(o.Circuit), []yosys.Bit{m.AtFirst(yosys.One, yosys.Zero)}
		for cycle := 1; cycle < randomCycles; cycle++ {
			now = append(now, m.Delayed(func() yosys.Bit { return now[cycle-1] }))
		}
		var agree []yosys.Bit
		for i := range randomInputs + randomWords {
			nets := o.Circuit.Signals[fmt.Sprint("w", i)]
			simulated := make([]yosys.Bit, len(nets))
			for bit, net := range nets {
				var never []yosys.Bit
				for cycle := range randomCycles {
					if o.values[o.Word(nets, cycle)].Bit(bit) == 1 {
						never = append(never, m.Not(now[cycle]))
					}
				}
				if simulated[bit] = m.Not(m.All(never...)); i < randomInputs {
					design.Known[net] = simulated[bit]
				}
			}
			agree = append(agree, m.Not(m.Differ(design.Word(nets), simulated)))
		}
		search, err := m.Search(t.Context(), []yosys.Bit{m.All(now[randomCycles-1], m.Not(m.Ever(m.Not(m.All(agree...)))))})
		if err != nil {
			t.Fatal(err)
		}
		defer search.Close()
		if run, err := search.Ask(t.Context(), abc.Question{Count: 1, Depth: randomCycles, Expected: true}); err != nil || len(run.Inputs) != randomCycles {
			t.Errorf("no run of the gates is the simulated one: %v", err)
		}
	})
}

// An encoding that lacks a run of the simulator's could prove what is false, and one that has more could refute what is true.
func TestZ3EncodingsHaveJustTheSimulatedRunsOfRandomNetlists(t *testing.T) {
	tiers.Z3(t)
	z3, err := Find(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	asked, answered := 0, 0
	forRandomRuns(t, tiers.Cases[uint64](t, 10, 200), 1, 70, func(t *testing.T, o observed) {
		all := func(words []*term.Term) *term.Term {
			bit := o.Int(1, 1)
			for _, word := range words {
				bit = o.Apply(term.And, bit, o.Apply(term.Eq, word, o.Const(word.Width, o.values[word])))
			}
			return bit
		}
		for _, same := range []bool{true, false} {
			outputs := all(o.outputs)
			if !same {
				outputs = o.Not(outputs)
			}
			goal := o.Apply(term.And, all(o.inputs), outputs)
			integers := inIntegers(goal)
			if !same { // opaque products may be anything
				integers = integers[len(integers)-1:]
			}
			for _, q := range append(integers, inBitVectors(goal)) {
				q.script = "(set-option :rlimit 1000000)\n" + q.script // steps, so the machine's speed has no say
				values, err := z3.ask(t.Context(), q, 0)
				if asked++; errors.Is(err, errUnknown) {
					continue
				}
				if answered++; err != nil || (values != nil) != same || same && values.Of(goal).Sign() == 0 {
					t.Errorf("%s: asked for the simulated outputs: %v; found values: %v; error: %v", q.engine, same, values != nil, err)
				}
			}
		}
	})
	if t.Logf("Z3 answered %d of %d questions", answered, asked); 2*answered < asked {
		t.Error("that is too few to say much")
	}
}
