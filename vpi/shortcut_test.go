package vpi

import (
	"errors"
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

func TestVerilatorWritesTheSameWithoutItsScript(t *testing.T) {
	var texts []string
	for _, setting := range []string{"on", "off"} {
		t.Setenv("TOROID_SHORTCUTS", setting)
		dir := t.TempDir()
		if err := writeFile(dir, "m.sv", "module m(input a, output y); assign y = !a; endmodule"); err != nil {
			t.Fatal(err)
		}
		if _, err := verilatorTool.run(t.Context(), dir, "--cc", "m.sv", "--Mdir", "."); err != nil {
			t.Fatal(err)
		}
		makefile, err := os.ReadFile(filepath.Join(dir, "Vm.mk")) // It names the runtime's folder.
		header, headerErr := os.ReadFile(filepath.Join(dir, "Vm.h"))
		if err := errors.Join(err, headerErr); err != nil {
			t.Fatal(err)
		}
		texts = append(texts, string(makefile)+string(header))
	}
	if texts[0] != texts[1] {
		t.Errorf("with the shortcut:\n%s\nwithout:\n%s", texts[0], texts[1])
	}
	if words := verilatorTool.launch("verilator"); len(words) != 1 {
		t.Errorf("the shortcut is off, and Verilator starts as %q", words)
	}
}
