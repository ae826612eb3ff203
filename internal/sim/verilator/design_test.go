package verilator

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sim/matrix"
)

func verilate(t *testing.T, dir string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "verilator", args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("verilator (on Debian or Ubuntu: sudo apt-get install verilator): %v\n%s", err, out)
	}
	return string(out)
}

func TestWhichClocksMayFallEarly(t *testing.T) {
	const flop = "always_ff @(posedge clk) q <= d;\n"
	o := &Options{Top: "top", Release: Release(matrix.Number(Version(verilate(t, "", "--version"), func() string { return "" })))}
	for body, want := range map[string]bool{
		flop + "assign y = ~q;":                                               true,
		"inner u_a(clk, d, q); assign y = clk;":                               true,
		flop + `always_comb assert (!(q && d)) else $error("at %0d", $time);`: true,
		"always_ff @(posedge clk) q <= $time > 5;":                            true,

		flop + "always_ff @(negedge clk) y <= d;":                                                false,
		flop + "wire copy = clk; always_ff @(negedge copy) y <= d;":                              false,
		flop + "inner u_a(~clk, d, y);":                                                          false,
		flop + "inner u_a(d, clk, y);":                                                           false,
		flop + "inner u_a(clk, d, ); assign y = u_a.clk & d;":                                    false,
		flop + `always @(clk) $display("edge");`:                                                 false,
		flop + "always @(edge clk) y <= d;":                                                      false,
		flop + "assign y = clk & d;":                                                             false,
		flop + "always_latch if (clk) y = d;":                                                    false,
		flop + "always_latch if (d) y = clk;":                                                    false,
		flop + "always_ff @(posedge d) y <= clk;":                                                false,
		flop + "assign y = d && $time > 5;":                                                      false,
		flop + "always_comb y = d ^ $urandom;":                                                   false,
		flop + "function logic late(); return $realtime > 5; endfunction assign y = d & late();": false,
		flop + "int fd; assign y = d && $fgetc(fd) > 0;":                                         false,
		flop + `assign y = d && $c("1");`:                                                        false,
	} {
		dir := t.TempDir()
		text := "module top(input logic clk, d, output logic q, y);\n" + body + "\nendmodule\n" +
			"module inner(input logic clk, d, output logic q);\n" + flop + "endmodule\n"
		if err := os.WriteFile(filepath.Join(dir, "top.sv"), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		verilate(t, dir, slices.Concat(o.Flags(), o.TreeFlags("tree"), []string{"--top-module", "top", "top.sv"})...)
		tree, _ := os.ReadFile(filepath.Join(dir, "tree"))
		e, err := o.Elaborate(tree)
		if err != nil {
			t.Fatal(err)
		}
		if got := e.Signals["TOP.clk"].RisesOnly; got != want {
			t.Errorf("got %v for:\n%s", got, body)
		}
	}
}

func TestAPatchThatMissesFailsAndACurrentReleaseHasNone(t *testing.T) {
	for want, files := range map[string]map[string]string{
		"leaves out arrays of several dimensions": {"Vtop__Syms.cpp": "//UNSUP another form, VLVT_UINT8", "Vtop.cpp": settleCall},
		"edges are looked for on a port":          {"Vtop__Syms.cpp": "", "Vtop.cpp": "another way to settle"},
		"it wrote no file Vtop__Syms*.cpp":        {"Vtop.cpp": settleCall},
	} {
		dir := t.TempDir()
		files["Vtop.h"] = ""
		for name, text := range files {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if err := Release(5020).Mend(dir); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "5.020") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for _, release := range []Release{5048, 5052, 5054} {
		if err := release.Mend(filepath.Join(t.TempDir(), "absent")); err != nil {
			t.Errorf("release %d reads the C++: %v", release, err)
		}
	}
}

func TestAVersionBeginsWithItsRelease(t *testing.T) {
	for answer, want := range map[string]string{
		"Verilator 5.052 2026-09-05 rev conda-forge build ": "5.052 2026-09-05 rev conda-forge build",
		" rev vUNKNOWN-built20260516-4e853d8":               "5.048 rev vUNKNOWN-built20260516-4e853d8",
		" rev vUNKNOWN-built20250801-1234567":               "5.039 rev vUNKNOWN-built20250801-1234567",
	} {
		if got := Version(answer, func() string { return `#define VERILATOR_VERSION "5.39"` }); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
