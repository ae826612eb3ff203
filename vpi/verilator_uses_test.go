package vpi

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/toolflags"
)

// The conformance tests show that the shortcuts are unseen, and this that they are taken.
func TestWhichModelsRestAndWhichClocksAreQuiet(t *testing.T) {
	const flop = "always_ff @(posedge clk) q <= d;\n"
	for _, c := range []struct {
		name, body   string
		flags        []string
		rests, quiet bool
	}{
		{"a flip-flop", flop + "assign y = ~q;", nil, true, true},
		{"a clock that is passed on", "inner u_a(clk, d, q); assign y = clk;", nil, true, true},
		{"an assertion", flop + "always_comb assert (!(q && d));", nil, true, true},
		{"a falling edge", flop + "always_ff @(negedge clk) y <= d;", nil, true, false},
		{"any edge", flop + `always @(clk) $display("edge");`, nil, true, false},
		{"a gate", flop + "assign y = clk & d;", nil, true, false},
		{"a latch that it opens", flop + "always_latch if (clk) y = d;", nil, true, false},
		{"a latch that it passes", flop + "always_latch if (d) y = clk;", nil, true, false},
		{"a flip-flop that samples it", flop + "always_ff @(posedge d) y <= clk;", nil, true, false},
		{"time in logic", flop + "assign y = d && $time > 5;", nil, false, false},
		{"chance in logic", flop + "always_comb y = d ^ $urandom;", nil, false, false},
		{"time in a module that is not inlined", flop + "timed u_a(d, y);", nil, false, false},
		{"a file in logic", flop + "int fd; assign y = d && $fgetc(fd) > 0;", nil, false, false},
		{"C++ in logic", flop + `assign y = d && $c("1");`, nil, false, false},
		{"time in a flip-flop", "always_ff @(posedge clk) q <= $time > 5;", nil, true, true},
		{"an object", "thing t; always @(posedge clk) t = new;", nil, false, false},
		{"a delay", "always @(posedge clk) q <= #1 d;", nil, false, false},
		{"waves", flop, []string{"--trace"}, false, false},
		{"coverage", flop, []string{"--coverage-line"}, false, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := t.TempDir()
			text := "module top(input logic clk, d, output logic q, y);\n" + c.body + "\nendmodule\n" +
				"module inner(input logic clk, d, output logic q);\n" + flop + "endmodule\n" +
				"module timed(input logic d, output logic y); /*verilator no_inline_module*/ assign y = d && $time > 5; endmodule\n"
			if strings.Contains(c.body, "thing") {
				text = "class thing; int n; endclass\n" + text
			}
			if err := writeFile(dir, "top.sv", text); err != nil {
				t.Fatal(err)
			}
			flags := []string{"--public-flat-rw", "--Mdir", generatedDir, "--top-module", "top", "top.sv"}
			if _, err := verilatorTool.run(t.Context(), dir, slices.Concat(toolflags.Verilator(), c.flags, flags)...); err != nil {
				t.Fatal(err)
			}
			if uses, err := readUses(filepath.Join(dir, generatedDir), "5.999 devel"); err != nil || !uses.restless || uses.quietCopies("clk") != nil {
				t.Errorf("a model from a release that has not been studied takes shortcuts (%v)", err)
			}
			// Whichever release is installed is put to the test, as if it had been studied.
			uses, err := readUses(filepath.Join(dir, generatedDir), "5.006 2023-01-22")
			if err != nil {
				t.Fatal(err)
			}
			if copies := uses.quietCopies("clk"); uses.restless == c.rests || (copies != nil) != c.quiet {
				t.Errorf("restless is %t and the quiet copies are %q; want rests %t, quiet %t", uses.restless, copies, c.rests, c.quiet)
			}
		})
	}
}
