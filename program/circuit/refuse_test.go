package circuit

import (
	"regexp"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/refmodel"
)

func TestRefusals(t *testing.T) {
	// A body starts on line 2, or is a whole file if it starts with "module".
	const header = "module top(input c, input [1:0] a, b, output logic [1:0] y);\n"
	for name, c := range map[string]struct{ body, says string }{
		"flip-flop":       {"always @(posedge c) y <= a;", `^top.sv:2: y\[0\] is a flip-flop`},
		"with a reset":    {"always @(posedge c, negedge b[0]) if (!b[0]) y <= 0; else y <= a;", `^top.sv:2: y\[0\] is a flip-flop`},
		"inner flip-flop": {"sub u(c, a, y); endmodule\nmodule sub(input c, input [1:0] d, output reg [1:0] q);\nalways @(posedge c) q <= d;", `^top.sv:4: .* is a flip-flop`},
		"latch":           {"always @* if (c) y = a;", `^top.sv:2: y\[0\] is a latch`},
		"always_comb":     {"always_comb if (c) y = a;", `^top.sv:\d: y\[0\] is a latch`},
		"memory":          {"reg [1:0] m [0:3];\nalways @(posedge c) m[a] <= b;\nassign y = m[b];", `^top.sv:2: memory m is written`},
		"inout":           {"module top(input a,\ninout io, output y); assign y = a; endmodule", `^top.sv:2: port io is an inout`},
		"loop":            {"wire w = ~(y[0] & c);\nassign y = {c, w & a[0]};", `^top.sv:[23]: a combinational loop passes through (w|y\[0\])$`},
		"loop in a sum":   {"assign y = y + a;", `^top.sv:2: a combinational loop passes through y\[[01]\]`},
		"loop of wires":   {"wire [1:0] w = y; assign y = w;", `^top.sv:1: .*nothing drives`},
		"undriven output": {"assign y[0] = c;", `^top.sv:1: nothing drives output y\[1\]`},
		"undriven wire":   {"wire w;\nassign y = a & {2{w}};", `^top.sv:2: output y\[[01]\] is X when a = [123]: it depends on w, which nothing drives`},
		"misspelt name":   {"assign y = a ^ bb;", `it depends on bb, which nothing drives`},
		"two inputs":      {"assign y = a;\nassign y = b;", `^top.sv:1: y\[0\] has 2 drivers`},
		"two constants":   {"assign y = 0;\nassign y = 1;", `^top.sv:1: y\[0\] has 2 drivers`},
		"two blocks":      {"always @* y = a & b;\nalways @* y = a | b;", `^top.sv:1: y\[0\] has 2 drivers`},
		"two instances":   {"sub u(a, y), v(b, y); endmodule\nmodule sub(input [1:0] d, output [1:0] q); assign q = d;", `y\[0\] has 2 drivers`},
		"driven input":    {"assign a = b, y = a;", `^top.sv:1: input a\[0\] is also driven`},
		"constant X":      {"assign y = {1'bx, c};", `^top.sv:1: output y\[1\] is always X`},
		"X in a case":     {"always @* case (a) 0: y = b; 1: y = ~b; 3: y = 0; default: y = 'x; endcase", `^top.sv:2: output y\[0\] is X or Z when a = 2, b = `},
		"Z":               {"assign y = c ? a : 2'bz;", `^top.sv:2: output y\[0\] is X or Z when c = 0`},
		"index":           {"wire [2:0] v = {c, b};\nassign y = v[a];", `^top.sv:\d: output y\[0\] is X or Z when .*a = 3`},
		"short ROM":       {"reg [1:0] m [0:2];\ninitial begin m[0] = 1; m[1] = 2; m[2] = 0; end\nassign y = m[a];", `is X or Z when a = 3`},
		"division":        {"assign y = a / b;", `^top.sv:2: output y\[0\] is X or Z when a = \d, b = 0`},
		"test for X":      {"assign y = a === 2'b1x;", `^top.sv:2: an operand of === or !== can be X`},
		"power":           {"assign y = a ** b;", `^top.sv:2: the operator \*\*`},
		"black box":       {"box u(a, y); endmodule\n(* blackbox *) module box(input [1:0] d, output [1:0] q);", `^top.sv:2: module box is a black box`},
		"black top":       {"module other; endmodule\n(* blackbox *) module top(input a, output y); assign y = a; endmodule", `^top.sv:2: module top is a black box`},
		"empty top":       {"", `^top.sv:1: (module top is a black box|nothing drives output y\[0\])`},
		"missing module":  {"absent u(a, y);", `absent.* is not part of the design`},
		"recursion":       {"top u(c, a, b, y);", `nest without end|(?i)recursi`},
		"not parallel":    {"always @* (* parallel_case *) case (1'b1) a[0]: y = 1; a[1]: y = 2; default: y = 0; endcase", `is X or Z when a = 3`},
		"syntax":          {"assign y = a;\nassign = ;", `^top.sv:3: syntax error`},
		"missing include": {"`include \"absent.svh\"", `include file .absent.svh`},
		"missing top":     {"module other(output y); assign y = 0; endmodule", `^there is no module top in top.sv$`},
		"no output":       {"module top(input a); wire w = a; endmodule", `^top.sv:1: module top has no output`},
		"wide port":       {"module top(input [4096:0] a, output y); assign y = a[0]; endmodule", `4097 input bits, more than the limit of 4096`},
		"many gates":      {"module top(input [4095:0] a, output [4095:0] y);\nassign y = a" + strings.Repeat(" + a ^ a", 7) + "; endmodule", `^top.sv:2: .* limit of 50000 gates`},
		"wide product":    {"module top(input [255:0] a, b, output [511:0] y);\nassign y = a * b; endmodule", `^top.sv:2: .* limit of 50000 gates`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			source := c.body
			if !strings.HasPrefix(source, "module") {
				source = header + source + "\nendmodule"
			}
			_, err := Compile(t.Context(), designOf(source), refmodel.Toy())
			if err == nil || !regexp.MustCompile(c.says).MatchString(err.Error()) {
				t.Errorf("got the error %v, want one like %s", err, c.says)
			}
		})
	}
}

func TestParameterSetsWithNoRoomForAGate(t *testing.T) {
	noisy := must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) { l.GLWESigma = 0x1p-20 }))
	for _, params := range []refmodel.Params{toyWith(2), noisy} {
		_, err := Compile(t.Context(), designOf("module top(input a, b, output y); assign y = a & b; endmodule"), params)
		if err == nil || !strings.Contains(err.Error(), "cannot compute a gate of two bits") {
			t.Errorf("%v: got the error %v", params, err)
		}
	}
}
