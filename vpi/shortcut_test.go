package vpi

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/internal/sim/matrix"
)

// The conformance tests show that the shortcuts are unseen, and this that they are taken only when they may be.
func TestShortcutsNeedATestedReleaseAndTheSwitch(t *testing.T) {
	design := Design{Top: "top", Sources: []string{"top.sv"}, FS: fstest.MapFS{
		"top.sv": {Data: []byte("module top(input clk, output logic q); always @(posedge clk) q <= !q; endmodule")},
	}}
	taken := func(simulator Simulator) bool {
		model, err := Build(t.Context(), simulator, design, BuildOptions{})
		if err != nil {
			t.Fatal(err)
		}
		sim, err := model.Open(t.Context(), OpenOptions{})
		if err != nil {
			t.Fatal(err)
		}
		defer sim.Close()
		nodes, err := sim.Children(nil)
		conn, native := sim.conn.(*inProcess)
		return err == nil && sim.link.shortcuts != 0 && (!native || conn.described.Signals[nodes[0].path].RisesOnly)
	}
	for _, simulator := range Simulators() {
		version, _ := simulator.Version()
		for setting, want := range map[string]bool{"": matrix.Covers(string(simulator), version), "off": false} {
			if t.Setenv("TOROID_SHORTCUTS", setting); taken(simulator) != want {
				t.Errorf("%s %s with the switch at %q: want %v", simulator, version, setting, want)
			}
		}
	}

	iverilog, err := exec.LookPath("iverilog")
	dir := t.TempDir()
	script := fmt.Sprintf("#!/bin/sh\n[ \"$1\" != -V ] || exec echo 'Icarus Verilog version 99.0 (stable)'\nexec '%s' \"$@\"\n", iverilog)
	if err != nil || os.WriteFile(filepath.Join(dir, "iverilog"), []byte(script), 0o755) != nil {
		t.Fatal("no wrapper for iverilog: ", err)
	}
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	t.Setenv("TOROID_CACHE", t.TempDir())
	if t.Setenv("TOROID_SHORTCUTS", "on"); taken(Icarus) {
		t.Error("a release from the future takes shortcuts")
	}
}
