package synth

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/vpi"
)

func planted(t *testing.T, top string, parameters map[string]any) vpi.Design {
	t.Helper()
	d, err := Tree{Dir: "testdata/planted"}.Unit(top, nil, parameters)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func run(t *testing.T, d vpi.Design, options Options) *Report {
	t.Helper()
	r, err := Run(t.Context(), d, options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestFiguresOfADesignCountedByHand(t *testing.T) {
	t.Parallel()
	design := planted(t, "known", map[string]any{"Copies": 3})
	r := run(t, design, Options{})
	if want := (Resources{DSPs: 3, LUTs: 5, LogicLUTs: 3, RAMLUTs: 1, ShiftLUTs: 1, FlipFlops: 96, BlockRAM36s: 1}); r.Resources != want || len(r.Faults) > 0 {
		t.Errorf("got %+v and the faults %q, want %+v", r.Resources, r.Faults, want)
	}
	if want := (Share{"multiplier", 3, Resources{DSPs: 3, FlipFlops: 96}}); !slices.Contains(r.Modules, want) {
		t.Errorf("the shares %+v lack %+v", r.Modules, want)
	}
	if got, want := r.Depth.String(), "3\n  from    a_i[0]\n  through 3 x LUT6\n  to      parity_o\n"; got != want {
		t.Errorf("the depth is %s, want %s", got, want)
	}
	if dsps, err := CountDSPs(t.Context(), design); dsps != 3 || err != nil {
		t.Errorf("the quick count is %d, %v", dsps, err)
	}
}

func TestAssertionsAndMessagesTakeNothingAndAWhiteBoxIsCounted(t *testing.T) {
	tiers.Nightly(t, "each synthesis takes ten seconds")
	t.Parallel()
	design := planted(t, "watched", nil)
	if r := run(t, design, Options{}); r.Resources != (Resources{LUTs: 1, LogicLUTs: 1}) || len(r.Faults) > 0 {
		t.Errorf("got %+v and the faults %q, want one LUT", r.Resources, r.Faults)
	}
	if dsps, err := CountDSPs(t.Context(), design); dsps != 0 || err != nil {
		t.Errorf("the quick count is %d, %v", dsps, err)
	}
}

func TestFlatteningMergesEqualMultipliers(t *testing.T) {
	tiers.Nightly(t, "each synthesis takes ten seconds")
	t.Parallel()
	if r := run(t, planted(t, "known", map[string]any{"Copies": 3}), Options{Flatten: true}); r.DSPs != 1 || len(r.Modules) != 1 {
		t.Errorf("got %d DSPs in %d modules", r.DSPs, len(r.Modules))
	}
}

func TestPlantedFaultsAreNamed(t *testing.T) {
	t.Parallel()
	want := []string{
		"latch: i_holder.held_o, in module holder",
		"memory: i_cleared.words_q, in module cleared: its 16 words of 8 bits became flip-flops, not RAM",
		"memory: i_table.words, in module unclocked_table: its 2048 words of 9 bits became logic, not RAM",
		"memory: i_two_writers.words_q, in module two_writers: its 16 words of 8 bits became flip-flops, not RAM",
		"combinational loop: through loop_o",
	}
	if r := run(t, planted(t, "faulty", nil), Options{}); !slices.Equal(r.Faults, want) || r.Latches != 8 {
		t.Errorf("%d latches, and the faults\n%s\nwant 8, and\n%s", r.Latches, strings.Join(r.Faults, "\n"), strings.Join(want, "\n"))
	}
}

func TestALatchThatYosysRefusesIsTheDesignsFault(t *testing.T) {
	t.Parallel()
	_, whole := Run(t.Context(), planted(t, "comb_latch", nil), Options{})
	_, quick := CountDSPs(t.Context(), planted(t, "comb_latch", nil))
	for _, err := range []error{whole, quick} {
		if r, ok := errors.AsType[*Rejection](err); !ok || r.Fault != "latch: held_o, in an always_comb block of module comb_latch" {
			t.Errorf("got %v", err)
		}
	}
}

func TestABlackBoxIsNotCountedAsNothing(t *testing.T) {
	t.Parallel()
	_, whole := Run(t.Context(), planted(t, "boxed", nil), Options{})
	_, quick := CountDSPs(t.Context(), planted(t, "boxed", nil))
	for _, err := range []error{whole, quick} {
		if err == nil || !strings.Contains(err.Error(), "vendor_core") {
			t.Errorf("got %v", err)
		}
	}
}

func TestTheCacheFollowsIncludesMacrosAndParameters(t *testing.T) {
	t.Setenv("TOROID_CACHE", t.TempDir())
	dir := t.TempDir()
	write := func(name, text string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	write("top.sv", "`include \"more.svh\"\nmodule top #(parameter P = 0) (output [`A+`B+P+1:0] y); assign y = 0; endmodule\n")
	ran := 0
	for i, c := range []struct{ included, macro, parameter, runs int }{{0, 0, 0, 1}, {0, 0, 0, 1}, {1, 0, 0, 2}, {1, 1, 0, 3}, {1, 1, 1, 4}, {0, 0, 0, 4}} {
		write("more.svh", fmt.Sprintln("`define A", c.included))
		d, err := Tree{Dir: dir, Defines: []string{fmt.Sprint("B=", c.macro)}}.Unit("top", map[string]any{"P": c.parameter, "Absent": 1}, nil)
		if err != nil {
			t.Fatal(err)
		}
		files, err := obtain(t.Context(), d, "", flow{script: "write_verilog " + verilogFile, writes: []string{verilogFile}}, func() { ran++ })
		port := fmt.Sprintf("output [%d:0] y", c.included+c.macro+c.parameter+1)
		if err != nil || ran != c.runs || !strings.Contains(string(files[verilogFile]), port) {
			t.Fatalf("step %d: %v after %d runs, want %d and %s in:\n%s", i, err, ran, c.runs, port, files[verilogFile])
		}
	}
}

func TestParametersOf(t *testing.T) {
	const text = `module other #(parameter Foreign = 1); endmodule
module unit #(int Bare = 1, parameter int A = Bare == 1 ? 2 : 3, /* parameter Remark = 1 */ B = 2, localparam Local = 3) (input logic x = 0);
  parameter Late = "parameter Text = 1";
  wire \a//b ; parameter AfterSlashes = 1;
  wire \a"b ; parameter AfterQuote = "";
  wire \a/*b , \endmodule ; (* keep = 1 *) parameter int Table [2 * A] = '{0, 1}; /* */
  assign y = x;
endmodule`
	if got, want := parametersOf("unit", text), []string{"Bare", "A", "B", "Late", "AfterSlashes", "AfterQuote", "Table"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
