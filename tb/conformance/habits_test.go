package conformance

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

var habits = fixture("habits")

func (b *bench) reset() {
	b.StartClock(b.Signal("clk"), 10*tb.NS)
	tb.Domain{Clock: b.Signal("clk"), Reset: tb.ActiveHigh(b.Signal("rst"))}.ApplyReset(2)
	b.Wait(tb.Settled())
}

func TestAUniqueCaseMayBeViolatedBeforeTheReset(t *testing.T) {
	onEach(t, func(t *testing.T, config tb.Config) {
		var log strings.Builder
		config.Log = &log
		for config.Seed = range 10 {
			if _, err := tb.Run(t.Context(), habits, config, func(s *tb.Sim) { (&bench{Sim: s}).reset() }); err != nil {
				t.Fatal(err)
			}
		}
		if config.Simulator == vpi.Verilator && !strings.Contains(log.String(), "testdata/habits.sv:10: a unique or priority statement is violated") {
			t.Errorf("no warning in:\n%s", &log)
		}
	})
}

func TestAWriteThatLogicWouldUndoFails(t *testing.T) {
	write := func(name string, value uint64) func(*bench) {
		return func(b *bench) {
			b.reset()
			b.Signal(name).Set(value)
			b.Wait(tb.After(tb.NS))
			b.show("kept", name)
		}
	}
	wantFailures(t, habits, mistake{"inverted cannot be written: logic in the design drives it, so use Force, at 15 ns", write("inverted", 9)})
	wantTrace(t, habits, "16 ns: kept copy=9", write("copy", 9))
	wantFailures(t, habits, mistake{"the test and the design drive the inout sda against each other", write("sda", 1)})
}

func TestAMemoryFileThatDoesNotLoadFails(t *testing.T) {
	dir := t.TempDir()
	with := func(name, text string) tb.Design {
		design := habits
		design.Plusargs = []string{"rom=" + filepath.Join(dir, name)}
		if text != "" {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		return design
	}
	for name, text := range map[string]string{"good.hex": "2a 01\n", "short.hex": "2a\n", "padded.hex": "002a 0001\n"} {
		wantTrace(t, with(name, text), "0 ns: loaded first_word=42", func(b *bench) { b.show("loaded", "first_word") })
	}
	for name, text := range map[string]string{"absent.hex": "", "long.hex": "01 02 03\n", "wrong.hex": "01 0g\n", "far.hex": "@7 01\n"} {
		onEach(t, func(t *testing.T, config tb.Config) {
			_ = failure(t, with(name, text), config, func(*bench) {}, name, "$readmem")
		})
	}
}

func TestWhatOneSimulatorWouldLetThroughDoesNotBuild(t *testing.T) {
	for want, text := range map[string]string{
		"top.sv:2":      "module top;\nif (1) begin : g $fatal(1, \"too narrow\"); end\nendmodule",
		"top.sv:3":      "module top;\n`define CHECK(ok) if (!(ok)) $error(\"no\");\nif (1) begin : g `CHECK(0) end\nendmodule",
		"$fsdbDumpvars": "module top;\ninitial $fsdbDumpvars;\nendmodule",
	} {
		onEach(t, func(t *testing.T, config tb.Config) {
			design := tb.Design{Top: "top", Sources: []string{"top.sv"}, FS: fstest.MapFS{"top.sv": {Data: []byte(text)}}}
			_, err := tb.Run(t.Context(), design, config, func(*tb.Sim) {})
			if _, ok := errors.AsType[*vpi.BuildError](err); !ok || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v", err)
			}
		})
	}
}
