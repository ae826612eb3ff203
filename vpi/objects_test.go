package vpi_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/vpi"
)

func TestABuildCompilesOnlyWhatIsNew(t *testing.T) {
	privateCache(t, "probes")
	dir := t.TempDir()
	log := filepath.Join(dir, "log")
	wrap(t, "g++", fmt.Sprintf(`case "$*" in *unit-*.cpp*) echo "$*" | grep -o -e ' -O.' >>'%s';; esac; exec "$real" "$@"`, log))
	t.Setenv("CXX", "g++")
	table := "reg [31:0] t [0:499];" // It makes the code that runs once worth a compiler of its own.
	for i := range 500 {
		table += fmt.Sprintf(" initial t[%d] = %d;", i, i*i)
	}
	for _, step := range []struct {
		change, body string
		quick        bool
		y            uint64
		compiles     int
		optimised    bool
	}{
		{"the first build", table + "reg [7:0] r = 5; assign y = r;", false, 5, 2, true},
		{"a comment", table + "reg [7:0] r = 5; assign y = r; // five", false, 5, 0, false},
		{"a first value, which only the code that runs once has", table + "reg [7:0] r = 6; assign y = r;", false, 6, 1, false},
		{"a register, which moves the others in the header", table + "reg [63:0] a = 1; reg [7:0] r = 6; assign y = r;", false, 6, 2, true},
		{"QuickBuild", table + "reg [63:0] a = 1; reg [7:0] r = 6; assign y = r;", true, 6, 1, false},
		{"a cut to a tiny design", "reg [7:0] r = 7; assign y = r;", false, 7, 1, true},
	} {
		writeFiles(t, dir, map[string]string{"log": "", "top.sv": "module top (output [7:0] y);\n" + step.body + "\nendmodule\n"})
		y := output(t, vpi.Verilator, vpi.Design{Top: "top", Dir: dir, Sources: []string{"top.sv"}, QuickBuild: step.quick})
		levels, err := os.ReadFile(log)
		if err != nil || y != step.y || len(strings.Fields(string(levels))) != step.compiles || strings.Contains(string(levels), "-O2") != step.optimised {
			t.Errorf("after %s: y = %d, and the compiler ran with %q (%v); want %+v", step.change, y, levels, err, step)
		}
	}
}
