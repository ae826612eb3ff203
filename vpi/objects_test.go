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
	for _, step := range []struct {
		change, body string
		quick        bool
		y            uint64
		compiles     int
		optimised    bool
	}{
		{"the first build", "reg [7:0] r = 5; assign y = r;", false, 5, 2, true},
		{"a comment", "reg [7:0] r = 5; assign y = r; // five", false, 5, 0, false},
		{"a first value, which only the code that runs once has", "reg [7:0] r = 6; assign y = r;", false, 6, 1, false},
		{"a register, which moves the others in the header", "reg [63:0] a = 1; reg [7:0] r = 6; assign y = r;", false, 6, 2, true},
		{"QuickBuild", "reg [63:0] a = 1; reg [7:0] r = 6; assign y = r;", true, 6, 1, false},
	} {
		writeFiles(t, dir, map[string]string{"log": "", "top.sv": "module top (output [7:0] y);\n" + step.body + "\nendmodule\n"})
		y := output(t, vpi.Verilator, vpi.Design{Top: "top", Dir: dir, Sources: []string{"top.sv"}, QuickBuild: step.quick})
		levels, err := os.ReadFile(log)
		if err != nil || y != step.y || len(strings.Fields(string(levels))) != step.compiles || strings.Contains(string(levels), "-O2") != step.optimised {
			t.Errorf("after %s: y = %d, and the compiler ran with %q (%v); want %+v", step.change, y, levels, err, step)
		}
	}
}
