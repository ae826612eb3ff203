package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/vpi"
)

// Each script stands in for a Verilator with which the bridge goes wrong in one way. It finds the real one in $real.
func TestTheProbeRefusesABrokenBridge(t *testing.T) {
	verilator, err := exec.LookPath("verilator")
	if err != nil {
		t.Fatal(err)
	}
	usual, _ := vpi.CacheDir()
	version, _ := vpi.Verilator.Version()
	editTable := func(edit string) string {
		return `"$real" "$@" || exit; [ ! -e obj/Vtop.h ] || sed -E -i '` + edit + `' obj/Vtop__Syms*.cpp`
	}
	for name, c := range map[string]struct{ script, rule string }{
		"no signals":           {editTable(`s/"(TOP|toroid_probe)([".])/"lost\2/`), "every signal is found"},
		"a phantom first edge": {`exec "$real" "$@" --x-initial-edge`, "the first value of an input is its only edge at time 0: u_clk.rises is 1, not 0"},
		"a lost write":         {editTable(`s/(TOP\.|root, )wide\)/\1inverted)/`), "a write reaches the design: inverted is"},
	} {
		t.Run(name, func(t *testing.T) {
			if name != "a phantom first edge" {
				tiers.Nightly(t, "each fault takes two builds of the probe")
			}
			dir := folder(t, map[string]string{
				"wire.sv":       "module pass(input a, output y); assign y = a; endmodule\n",
				"bin/verilator": fmt.Sprintf("#!/bin/sh\nreal=%s\n%s\n", shell.Quote(verilator), c.script),
			})
			runtime := filepath.Join(usual, "v1", "runtime") // Shared, to spare compiling it.
			sh(t, dir, fmt.Sprintf("chmod +x bin/verilator && mkdir -p cache/v1 %s && ln -s %[1]s cache/v1", shell.Quote(runtime)), 0)
			broken, refusal := `PATH="$PWD/bin:$PATH" TOROID_CACHE="$PWD/cache" `+toroid, "fails Toroid's probe.* the rule that "+c.rule

			out := sh(t, dir, broken+" regress --unit modadd --sim verilator", 2, refusal)
			if !strings.Contains(out, "verilator "+version) || report(t, dir, "out").Verdict != results.RunBroken {
				t.Errorf("it does not name the release, or its report passes:\n%s", out)
			}
			out = sh(t, dir, broken+" init --top pass wire.sv", 2, refusal)
			if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil || strings.Contains(out, "the design fails") {
				t.Errorf("init went on, or blamed the design:\n%s", out)
			}
		})
	}
}
