package mutate_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/coverage/mutate"
)

// changes returns the changed lines of the mutants of one operator, or of all for "".
func changes(text string, operator mutate.Operator) (lines []string) {
	for _, m := range mutate.Mutants(text) {
		if operator == "" || m.Operator == operator {
			_, _, to := m.Lines(text)
			lines = append(lines, to)
		}
	}
	return lines
}

func TestOperators(t *testing.T) {
	for _, c := range []struct {
		text     string
		operator mutate.Operator
		want     []string
	}{
		{"assign y = a + -b;", "", []string{"assign y = a - -b;", "assign y = a + b;"}},
		{"assign y=a+-b;", "", []string{"assign y=a - -b;", "assign y=a+b;"}},
		{"assign y = a & &b;", "", []string{"assign y = a | &b;", "assign y = a & |b;"}},
		{"assign y = s[i] ? a : b;", "", []string{"assign y = !s[i] ? a : b;"}},
		{"assign y = a <= b;", "", []string{"assign y = a < b;"}},
		{"assign y = s ? a : b <= c;", mutate.Comparison, []string{"assign y = s ? a : b < c;"}},
		{"always @* if (a <= b) y = c;", mutate.Comparison, []string{"always @* if (a < b) y = c;"}},
		{"always @(posedge c) y <= a <= b;", mutate.Comparison, []string{"always @(posedge c) y <= a < b;"}},
		{"always @* y <= a; always @(posedge c) case (s) A: {y, z[i]} <= a; default y.f <= b; endcase", "", nil},
		{"assign y = {8 'h f_f, '0, 1'bx, 9};", "", []string{
			"assign y = {8 'h f_e, '0, 1'bx, 9};", "assign y = {8 'h f_f, '1, 1'bx, 9};", "assign y = {8 'h f_f, '0, 1'bx, 10};",
		}},
		{"assign y = {{4{a[3]}}, 8'(b[7:0])};", "", []string{"assign y = {{4{a[4]}}, 8'(b[7:0])};"}},
		{"assign y = v && !full;", mutate.Enable, []string{"assign y = v;"}},
		{"if (en) q <= d;", mutate.Enable, []string{"if (1'b1) q <= d;"}},
		{"if (Wide) begin : gen_wide assign y = a; end", "", nil},
		{"if (!aresetn) q <= z;", mutate.Reset, []string{"if (!1'b1) q <= z;"}},
		{"if (RST) begin p <= z; q <= z; end", mutate.Reset, []string{
			"if (1'b0) begin p <= z; q <= z; end", "if (RST) begin begin end q <= z; end", "if (RST) begin p <= z; begin end end",
		}},
		{"sub u (.rst_ni, .reset(sys_rst), .first(first));", "", []string{
			"sub u (.rst_ni(1'b1), .reset(sys_rst), .first(first));", "sub u (.rst_ni, .reset(1'b0), .first(first));",
		}},
		{"line #(.Cycles(L)) u (.delay(d));", "", []string{"line #(.Cycles(L - 1)) u (.delay(d));", "line #(.Cycles(L + 1)) u (.delay(d));"}},
		{"always @(posedge c) q <= d;", "", []string{
			"always @(posedge c) begin : mutant reg [$bits(q)-1:0] mutant_q; q <= mutant_q; mutant_q <= d; end",
		}},
	} {
		if got := changes(c.text, c.operator); !slices.Equal(got, c.want) {
			t.Errorf("%s\nwant %q\ngot  %q", c.text, c.want, got)
		}
	}
}

func TestWhatIsNoLogicHasNoMutants(t *testing.T) {
	for _, text := range []string{
		"// a + 1", "/* a + 1\n b - 2 */", "/* never closed: a + 1", `assign s = "a + 1 \" - 2";`, `assign y = \a+1 ;`,
		"(* keep = 1 *) wire a;", "`timescale 1ns / 1ps\n`define NEXT(a) a + \\\n 1\n`include \"a+1.vh\"\n",
		"module m #(parameter W = 8) (input [W-1:0] a, output [2*W-1:0] y); endmodule",
		"module m(a); input [7:0] a; reg [W-1:0] p [0:3], q [4]; endmodule",
		"import p::*; sub u (.*);", "always @(*) y = a;", "assign #2 y = a; assign #(1 + 2) z = a; initial #1.5ns y = a;",
		`initial $display("%d", a + 1);`, "assert property (@(posedge c) a |-> b == 1);",
		"property p; a |=> b + 1; endproperty", "for (i = 0; i < 4; i = i + 1) y[i] = a;",
		"// synopsys translate_off\nassign y = a + 1;\n// synopsys translate_on",
		"`ifndef SYNTHESIS\nrule i (.holds(a && !b));\n`endif",
	} {
		if got := changes(text, ""); got != nil {
			t.Errorf("%s\nhas the mutants %q", text, got)
		}
	}
}

func TestLinesLeaveCommentsOut(t *testing.T) {
	text := "/* a\n b */ assign y =  a + b; // c + d\n"
	line, from, to := mutate.Mutants(text)[0].Lines(text)
	if line != 2 || from != "assign y = a + b;" || to != "assign y = a - b;" {
		t.Errorf("got line %d, %q, %q", line, from, to)
	}
}

func TestAnEscapedNameHidesNoLogic(t *testing.T) {
	for _, name := range []string{`\a//b`, `\a"b`, `\a/*b`, `\a*/b`, `\a(*b`, "\\a//synopsys translate_off"} {
		text := "assign " + name + ` = c + d; /* "*) translate_on */`
		if got, want := changes(text, ""), []string{"assign " + name + " = c - d;"}; !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAnyTextIsSafeAndEachMutantChangesItsCodeAlone(t *testing.T) {
	pieces := append(strings.Fields(`( ) [ ] { } ( ) ; ; , . # @ ? : <= <= = + - && ! ' 1 4'hf a b rst_n Cycles \x é " `+
		`if else begin end always posedge case endcase module reg for assert $bits /* */`), "\n", "// k + 1\n", "\xff",
		"if (a) b <= a;", "always @(posedge a) begin", "#(.Cycles(", "if (rst_n) begin a <= 1; b <= 1;",
		"reg [7:0] a, b [4];", "input [b:0] a,", "a <= a", "b[a] <=", "(a == b)", "a[\n3:0] < b", "struct", "function")
	rng, total := rand.New(rand.NewPCG(1, 2)), 0
	for range 5000 {
		var b strings.Builder
		for range rng.IntN(30) {
			b.WriteString(pieces[rng.IntN(len(pieces))] + " ")
		}
		text := b.String()
		for _, m := range mutate.Mutants(text) {
			total++
			mutated := m.Apply(text)
			m.Lines(text)
			if mutate.Canonical(mutated) == mutate.Canonical(text) || strings.Count(mutated, "\n") != strings.Count(text, "\n") {
				t.Fatalf("%q\nbecomes\n%q", text, mutated)
			}
		}
	}
	if total < 5000 {
		t.Errorf("only %d mutants", total)
	}
}
