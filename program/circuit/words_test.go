package circuit

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// quick runs any program for tfhers, in a thousandth of the time.
var quick = newMachine(must(refmodel.TFHERS().With(func(l *refmodel.ParamsLiteral) {
	l.LWEDim, l.Degree, l.LWETUniform, l.SwitchBaseLog, l.SwitchLevels = 1, 128, 20, 20, 1
})))

// compileWords compiles for tfhers, where no bootstrap may fail with more than 2^−128 on the worst inputs that are allowed.
func compileWords(t *testing.T, design Design, options WordOptions) *Result {
	t.Helper()
	p := refmodel.TFHERS()
	r, err := CompileWords(t.Context(), design, p, options)
	if err != nil {
		t.Fatal(err)
	}
	count := len(r.Program.Inputs())
	worst := refmodel.FileHeader{Kind: refmodel.LWEFile, Params: p, Shape: []int{count, p.ExtractedDim() + 1}, FileNotes: refmodel.FileNotes{
		Variance: blockNoise * p.BlindRotateVariance(), Correlated: true, Bits: strings.Repeat("1", count),
	}}
	prog := must(program.Assemble(p, r.Assembly, program.Options{Inputs: &worst}))
	if risk, notes := prog.WorstRisk(), prog.ResultNotes(); risk.Log2Failure > -128 || notes.Variance > 1.0001*worst.Variance {
		t.Fatalf("it fails with %v, and its outputs have the variance %g:\n%s", risk, notes.Variance, r.Assembly)
	}
	return r
}

// A port is an integer of some bits.
type port struct {
	name  string
	width int
}

// runWords takes and gives the integers on some ports.
func (m machine) runWords(t *testing.T, prog *program.Program, inputs []port, values []uint64, outputs []port) (results []uint64) {
	t.Helper()
	var blocks []refmodel.LWE
	for i, in := range inputs {
		for bit := 0; bit < in.width; bit += 2 {
			blocks = append(blocks, must(m.secret.EncryptLWE(must(m.params.Encode(int(values[i]>>bit&3))), m.params.ExtractedDim(), nil)))
		}
	}
	image := must(prog.Link(m.keys, blocks))
	if err := program.Interpret(t.Context(), image, nil); err != nil {
		t.Fatal(err)
	}
	blocks = must(prog.Results(image))
	for _, out := range outputs {
		var value uint64
		for bit := 0; bit < out.width; bit, blocks = bit+2, blocks[1:] {
			message := must(m.secret.Decrypt(blocks[0]))
			if value |= uint64(message) << bit; message >= 1<<min(out.width-bit, 2) {
				t.Fatalf("inputs %#x: a block of %s holds %d", values, out.name, message)
			}
		}
		results = append(results, value)
	}
	return results
}

// edgyWord returns a word whose carries often run far, or that is near another.
func edgyWord(rng *rand.Rand, width int, other uint64) uint64 {
	one := uint64(1) << rng.IntN(width)
	return []uint64{rng.Uint64(), rng.Uint64(), 0, one, one - 1, -one, other, other ^ one, ^other, -other, rng.Uint64N(8)}[rng.IntN(11)] & (1<<width - 1)
}

// matchesIcarus compares a compiled module with a simulation of its source, on so many inputs.
func matchesIcarus(t *testing.T, rng *rand.Rand, design Design, r *Result, inputs, outputs []port, count int) {
	t.Helper()
	var given, want [][]uint64
	simulated := tb.Design{Top: design.Top, Sources: design.Sources, FS: design.FS, Parameters: design.Parameters}
	_, err := tb.Run(t.Context(), simulated, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
		for range count {
			var values, results []uint64
			last := rng.Uint64()
			for _, in := range inputs {
				last = edgyWord(rng, in.width, last)
				values = append(values, last)
				s.Signal(in.name).Set(last)
			}
			s.Wait(tb.After(tb.NS))
			for _, out := range outputs {
				results = append(results, s.Signal(out.name).Uint())
			}
			given, want = append(given, values), append(want, results)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	prog := must(program.Assemble(quick.params, r.Assembly, program.Options{}))
	for i, values := range given {
		if got := quick.runWords(t, prog, inputs, values, outputs); !slices.Equal(got, want[i]) {
			t.Fatalf("inputs %#x:\nwant %#x\ngot  %#x", values, want[i], got)
		}
	}
}

func TestOperationsTakeNoMoreBootstrapsThanTheHPU(t *testing.T) {
	source := string(must(os.ReadFile("../../examples/circuits/integers.v")))
	for _, c := range []struct {
		top, result          string
		hpu, fewest, shallow [3]int // at 8, 16 and 32 bits; docs/words.md gives the last two
		depths               [3]int // of the shallow programs, which are those for 32 lanes
	}{
		{"add", "sum", [3]int{9, 21, 49}, [3]int{4, 8, 16}, [3]int{8, 18, 41}, [3]int{3, 5, 7}},
		{"multiply", "product", [3]int{24, 101, 416}, [3]int{23, 99, 411}, [3]int{23, 99, 411}, [3]int{4, 8, 16}},
		{"compare", "less", [3]int{7, 15, 31}, [3]int{4, 8, 16}, [3]int{6, 12, 24}, [3]int{3, 3, 4}},
		{"select", "chosen", [3]int{8, 16, 32}, [3]int{8, 16, 32}, [3]int{8, 16, 32}, [3]int{2, 2, 2}},
	} {
		for i, width := range []int{8, 16, 32} {
			t.Run(fmt.Sprint(c.top, width), func(t *testing.T) {
				t.Parallel()
				design := designOf(source)
				design.Top, design.Parameters = c.top, map[string]any{"W": width}
				inputs, outputs := []port{{"a", width}, {"b", width}}, []port{{c.result, width}}
				switch c.top {
				case "select":
					inputs = append(inputs, port{"first", 1})
				case "compare":
					outputs[0].width = 1
				}
				for options, want := range map[WordOptions]int{{Fewest: true}: c.fewest[i], {Lanes: 32}: c.shallow[i]} {
					r := compileWords(t, design, options)
					if got := r.counts()[program.PBS]; got != want || got > c.hpu[i] || !options.Fewest && r.Depth != c.depths[i] {
						t.Errorf("%+v: got %v, want %d pbs", options, r, want)
					}
					matchesIcarus(t, rand.New(rand.NewPCG(uint64(width), 0)), design, r, inputs, outputs, 2+1000/want)
				}
			})
		}
	}
}

// randomWordModule returns a module of random operators on words of any width and sign, and its ports.
func randomWordModule(rng *rand.Rand) (source string, inputs, outputs []port) {
	forms := strings.Split("A + B;A - B;A * B;A * K;K - A;A * B + C;A - B - C + K;-A;A & B;A | B;A ^ B;A ~^ B;~A;A & K;"+
		"A < B;A <= B;A > B;A >= B;A == B;A != B;A < K;A == K;A << B;A >> B;A >>> B;A <<< 3;A >>> 1;A >> 3;"+
		"&A;|A;^A;~^A;!A;A && B;A || !B;C ? A : B;A < B ? A : B;C ? K : B;C[0] ? A : 0;{A, B};{A[0], B, 1'b1};{2{A}};"+
		"A[0] & B[0] ^ C[0] | !A[0];(B & 3) == 0 ? C : (A & 15) / (B & 3);(A & 15) % 3;table_of(A[0] + B, A, C);{A, 4'd9}>> B[0]", ";")
	var ports, body strings.Builder
	const given, words = 3, 11
	for i := range words {
		p, sign := port{fmt.Sprint("w", i), 1 + rng.IntN([]int{4, 9, 18}[rng.IntN(3)])}, []string{"", "signed "}[rng.IntN(2)]
		declaration := fmt.Sprintf("%s[%d:0] %s", sign, p.width-1, p.name)
		if i < given {
			inputs = append(inputs, p)
			fmt.Fprintf(&ports, ", input %s", declaration)
			continue
		}
		if i >= words-3 || rng.IntN(4) == 0 {
			outputs = append(outputs, p)
			fmt.Fprintf(&ports, ", output %s", declaration)
		} else {
			fmt.Fprintf(&body, "  wire %s;\n", declaration)
		}
		word := func() string { return fmt.Sprint("w", max(rng.IntN(i), rng.IntN(i))) }
		constant := fmt.Sprintf("(%d)", rng.IntN(1<<rng.IntN(12))-3)
		fmt.Fprintf(&body, "  assign %s = %s;\n", p.name, strings.NewReplacer("A", word(), "B", word(), "C", word(), "K", constant).Replace(forms[rng.IntN(len(forms))]))
	}
	const table = `  function [4:0] table_of(input [1:0] i, input [4:0] x, y);
    case (i) 0: table_of = 9; 1: table_of = x; 2: table_of = y; default: table_of = 30; endcase
  endfunction
`
	return fmt.Sprintf("module top(%s);\n%s%sendmodule\n", ports.String()[2:], table, &body), inputs, outputs
}

func TestRandomExpressionsOnWordsMatchIcarus(t *testing.T) {
	trials(t, 16, func(t *testing.T, rng *rand.Rand) {
		source, inputs, outputs := randomWordModule(rng)
		t.Log(source)
		r := compileWords(t, designOf(source), []WordOptions{{}, {Lanes: 32}, {Fewest: true}}[rng.IntN(3)])
		matchesIcarus(t, rng, designOf(source), r, inputs, outputs, 24)
	})
}

func TestOddModulesOnWords(t *testing.T) {
	in, out := []port{{"a", 6}, {"b", 5}}, []port{{"y", 7}}
	for name, body := range map[string]string{
		"a vector that feeds itself":      "wire [6:0] c = {a & b | (a ^ b) & c[5:0], 1'b0}; assign y = (c ^ a ^ b) + 7'd5;",
		"gates on both sides of a sum":    "wire [5:0] s = a + (a[0] ^ b[1] & a[3]); assign y = {s[2] & a[0] | s[5], s};",
		"a part select":                   "wire [15:0] w = {a, b, b}; assign y = w[b[2:0] +: 7];",
		"a part select that may go below": "wire [20:4] w = {a, b, a}; assign y = w[b[2:0] + 4 +: 7];",
		"a constant":                      "assign y = 77;",
		"wires":                           "assign y = {~b[4], a};",
		"a square":                        "assign y = a * a - b * b;",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			design := designOf("module top(input [5:0] a, input [4:0] b, output [6:0] y);\n" + body + "\nendmodule")
			matchesIcarus(t, rand.New(rand.NewPCG(1, 2)), design, compileWords(t, design, WordOptions{}), in, out, 60)
		})
	}
}

func TestWordsNeedRoomAndLittleNoise(t *testing.T) {
	noisy := must(refmodel.TFHERS().With(func(l *refmodel.ParamsLiteral) { l.GLWETUniform = 23 }))
	for p, cause := range map[refmodel.Params]string{refmodel.Paper(): "cannot compute on words", noisy: "cannot compute on words", {}: "no parameter set"} {
		if _, err := CompileWords(t.Context(), designOf(""), p, WordOptions{}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%v: got %v, want %q", p, err, cause)
		}
	}
}

func TestAProgramOnBitsTakesItsOwnOutputs(t *testing.T) {
	t.Parallel()
	// Three outputs are one gate, and two an input.
	design := designOf(`module top(input [5:0] x, output [5:0] y);
		wire g = x[0] & x[1] ^ x[2];
		assign y = {g, ~g, g, x[3], x[3], x[4] + x[5] + x[0] > 2'd1};
	endmodule`)
	for _, p := range []refmodel.Params{refmodel.Paper(), refmodel.Std128(), refmodel.TFHERS()} {
		r := must(Compile(t.Context(), design, p))
		header := refmodel.FileHeader{Kind: refmodel.LWEFile, Params: p, Shape: []int{6, p.LWEDim() + 1}}
		for round := range 3 {
			prog, err := program.Assemble(p, r.Assembly, program.Options{Inputs: &header})
			if err != nil {
				t.Fatalf("%v, run %d: %v\n%s", p, round+1, err, r.Assembly)
			}
			header.FileNotes = prog.ResultNotes()
		}
		m := map[int]machine{4: toy, 16: roomy}[p.Messages()]
		prog := must(program.Assemble(m.params, r.Assembly, program.Options{}))
		for in := range uint64(64) {
			x := func(i int) uint64 { return in >> i & 1 }
			g := x(0)&x(1) ^ x(2)
			if got, want := m.run(t, prog, in), g<<5|(1-g)<<4|g<<3|x(3)*6|(x(4)+x(5)+x(0))>>1; got != want {
				t.Fatalf("%v, inputs %#b: got %#b, want %#b", p, in, got, want)
			}
		}
	}
}
