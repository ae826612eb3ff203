package vpi_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// wantRefusal requires a tool's failure: an error that blames neither the design nor the test.
func wantRefusal(t *testing.T, simulator vpi.Simulator, parts ...string) {
	t.Helper()
	dir := t.TempDir()
	writeFiles(t, dir, sumFiles)
	_, err := tb.Run(t.Context(), sumDesign(dir), tb.Config{Simulator: simulator}, func(*tb.Sim) { t.Error("the test ran") })
	_, verdict := errors.AsType[*tb.Failure](err)
	if _, blamed := errors.AsType[*vpi.BuildError](err); err == nil || verdict || blamed {
		t.Fatalf("got %#v", err)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("want %q in: %v", part, err)
		}
	}
}

func TestAReleaseThatIsTooOldIsRefusedByName(t *testing.T) {
	for simulator, c := range map[vpi.Simulator][2]string{
		vpi.Verilator: {"Verilator 4.038 2020-07-11 rev v4.036", "verilator 4.038 2020-07-11 rev v4.036 is too old: Toroid needs 5.006 or later"},
		vpi.Icarus:    {"Icarus Verilog version 10.3 (stable) ()", "icarus 10.3 (stable) is too old: Toroid needs 11.0 or later"},
	} {
		wrap(t, compilers[simulator], "echo '"+c[0]+"'")
		wantRefusal(t, simulator, c[1], "micromamba create")
	}
	dir := t.TempDir()
	writeFiles(t, dir, sumFiles)
	if err := sumDesign(dir).Lint(t.Context()); !strings.Contains(fmt.Sprint(err), "is too old") {
		t.Errorf("lint gave %v", err)
	}
}

// The probe passes here, so only the check of each design's own ports can notice.
func TestADesignWhosePortsAreNotFoundIsAToolsFailure(t *testing.T) {
	privateCache(t, "probes")
	wrap(t, "verilator", `"$real" "$@" || exit; case "$*" in *-only*) ;; *sum.sv*) sed -i 's/"y"/"why"/' obj/Vtop__Syms*.cpp;; esac`)
	wantRefusal(t, vpi.Verilator, "does not find these ports of one, which is no fault of the design: y")
}

func TestTheCacheKeepsTheProbesVerdict(t *testing.T) {
	privateCache(t)
	log := filepath.Join(t.TempDir(), "log")
	wrap(t, "iverilog", fmt.Sprintf(`case "$*" in *probe.sv*) echo >>'%s'; find staged -name '*probe.sv' -exec sed -i 's/#100 d/#200 d/' {} +;; esac; exec "$real" "$@"`, log))
	version, _ := vpi.Icarus.Version()
	wantRefusal(t, vpi.Icarus, "icarus "+version+" fails Toroid's probe", "the rule that a delay has the unit of its own module")
	before, _ := os.ReadFile(log)
	dir, _ := vpi.CacheDir()
	if err := os.RemoveAll(filepath.Join(dir, "v1", "designs")); err != nil {
		t.Fatal(err)
	}
	wantRefusal(t, vpi.Icarus, "fails Toroid's probe")
	if after, _ := os.ReadFile(log); len(before) == 0 || len(after) != len(before) {
		t.Errorf("the probe was compiled %d times, and then %d", len(before), len(after))
	}
}

func TestABridgeThatDoesNotCompileIsNotTheDesignsFault(t *testing.T) {
	privateCache(t)
	wrap(t, "g++", `[ "$1" = --version ] && echo another || { echo no such header; exit 1; }`)
	t.Setenv("CXX", "g++")
	onEach(t, func(t *testing.T, simulator vpi.Simulator) { wantRefusal(t, simulator, "no such header") })
}

func TestTheSwitchForShortcutsHasTwoPositions(t *testing.T) {
	t.Setenv("TOROID_SHORTCUTS", "0")
	wantRefusal(t, vpi.Icarus, `TOROID_SHORTCUTS is "0": set it to on or off`)
}
