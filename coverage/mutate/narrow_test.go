package mutate_test

import (
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/coverage/mutate"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/tbtest"
)

func TestNarrowing(t *testing.T) {
	const declarations = `module m #(parameter W = 8, localparam [3:0] Idle = 1) (input wire [31:0] a, b, input s, t, output reg signed [W-1:0] p);
		reg [31:0] q, words [0:3]; reg [3:0] n = 0; logic [3:0][7:0] bytes; reg [0:0] one; integer k; state_t state;
		typedef struct packed { logic [7:0] s; } pair_t;
		function [7:0] f(input [7:0] t); endfunction
	`
	for code, want := range map[string][]string{
		"q <= a + b;":                        {"q <= 24'(a + b);"},
		"q <= #1 a;":                         {"q <= #1 24'(a);"},
		"p <= a;":                            {"p <= ((3*$bits(p)+1)/4)'(a);"},
		"words[k] <= g.x;":                   {"words[k] <= 24'(g.x);"},
		"bytes[k] <= a;":                     {"bytes[k] <= 6'(a);"},
		"q[8*k +: 8] <= a;":                  {"q[8*k +: 8] <= 6'(a);"},
		"{s, n} <= a;":                       {"{s, n} <= ((3*$bits({s, n})+1)/4)'(a);"},
		"s <= a <= b;":                       {"s <= 24'(a) <= 24'(b);"},
		"if (s && n + 1 != Idle) s = t;":     {"if (s && 3'(n + 1) != 3'(Idle)) s = t;"},
		"assign s = t | p::Q>a[15:0];":       {"assign s = t | 12'(p::Q)>12'(a[15:0]);"},
		"assign s = n == '1 ? a < b : t;":    {"assign s = 3'(n) == '1 ? a < b : t;", "assign s = n == '1 ? 24'(a) < 24'(b) : t;"},
		"begin reg [7:0] q; q <= a; end":     {"begin reg [7:0] q; q <= 6'(a); end"},
		"begin reg q; end always q <= a;":    {"begin reg q; end always q <= 24'(a);"},
		"endmodule module n; always q <= a;": nil,
		// These have no high bits to lose, or a cast would not build.
		"s <= a[3]; q[k] <= t; one <= s; t <= s == t; s <= a[k] != bytes[k][1];":            nil,
		"q <= 0; q <= Idle; q <= {W{1'b1}}; q <= n; q <= 32'(n); q <= {28'd0, n};":          nil,
		"q <= {{28{1'b0}}, n}; s <= W < 4; s <= k > 1; s <= f(a) == 1; s <= a >> 30 == 1;":  nil,
		"state <= a; words <= words; bytes <= '{default: a}; q <= {<<{a}}; s <= a == 1.5;":  nil,
		`s <= &a == t; s <= a == &b; s <= a < b == t; q <= \a+b + a; s <= a inside {b, q};`: nil,
	} {
		if got := changes(declarations+code, mutate.Narrowing); !slices.Equal(got, want) {
			t.Errorf("%s\nwant %q\ngot  %q", code, want, got)
		}
	}
}

// TestNarrowingsBuildAndLoseTheTopQuarter plants all of a design's narrowings at once.
func TestNarrowingsBuildAndLoseTheTopQuarter(t *testing.T) {
	data, err := os.ReadFile("testdata/narrow.sv")
	if err != nil {
		t.Fatal(err)
	}
	text := string(data)
	for _, m := range slices.Backward(mutate.Mutants(text)) {
		if m.Operator == mutate.Narrowing {
			text = m.Apply(text)
		}
	}
	design := tb.Design{Top: "narrow", Dir: "mutant", FS: fstest.MapFS{"narrow.sv": {Data: []byte(text)}}, Sources: []string{"narrow.sv"}}
	tbtest.Run(t, design, func(t *testing.T, s *tb.Sim) {
		s.StartClock(s.Signal("clk"), 2*tb.NS)
		for _, c := range []struct {
			a, b uint64
			want map[string]uint64
		}{
			{0xffff, 0x1fff, map[string]uint64{"plain word lane fixed": 0x0fff, "product": 0x0e01, "high": 0x0f, "low": 0xff, "part": 0x3f3f, "equal ones": 1, "below zero": 0}},
			{0x0fff, 0xf000, map[string]uint64{"equal": 0, "below zero ones": 1}},
			{0x07ff, 0x0800, map[string]uint64{"plain": 0x07ff, "equal below zero ones": 0}},
		} {
			s.Signal("a").Set(c.a)
			s.Signal("b").Set(c.b)
			for i := range uint64(2) {
				s.Signal("i").Set(i)
				s.Wait(s.Signal("clk").Cycles(2))
			}
			for names, want := range c.want {
				for name := range strings.FieldsSeq(names) {
					if got := s.Signal(name).Uint(); got != want {
						t.Errorf("with a = %#x and b = %#x, %s is %#x, want %#x", c.a, c.b, name, got, want)
					}
					s.Checked(1)
				}
			}
		}
	})
}
