package rtl_test

import (
	"errors"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/rtl"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// elaborate runs one tool on a design, given as its top module and then NAME=VALUE parameters.
func elaborate(t *testing.T, tool, design string) (output string, ok bool) {
	t.Helper()
	fields := strings.Fields(design)
	top := fields[0]
	args, override := []string{"--lint-only", "-Wall", "--top-module", top}, "-G"
	if tool == "iverilog" {
		// Not to the null device: iverilog changes its output's mode, which root may do to a device too.
		args, override = []string{"-g2012", "-o", filepath.Join(t.TempDir(), "out.vvp"), "-s", top}, "-P"+top+"."
	}
	for _, parameter := range fields[1:] {
		args = append(args, override+parameter)
	}
	out, err := exec.CommandContext(t.Context(), tool, append(args, sourcesOf(t, top)...)...).CombinedOutput()
	if errors.Is(err, exec.ErrNotFound) {
		t.Fatalf("%v; on Debian or Ubuntu, run: sudo apt-get install %s", err, tool)
	}
	return string(out), err == nil
}

var tools = []string{"verilator", "iverilog"}

func TestLegalDesignsHaveNoWarnings(t *testing.T) {
	for _, design := range []string{
		"modadd", "modsub", "modred", "karatsuba", "modmul", "butterfly", "ntt", "intt", "modswitch",
		"decompose", "poly_rotate", "external_product", "blind_rotate", "sample_extract", "pbs", "keyswitch", "processor",
		"butterfly Inverse=1",
		"modshift", "ntt N=4", "intt N=32 T=16", "ntt N=64 T=32", "intt N=4096", "ntt ShiftNtt=0", "intt N=32 T=16 ShiftNtt=0",
		"modswitch N=4", "modswitch N=16384",
		"decompose BaseLog=1 Levels=1", "decompose BaseLog=63 Levels=1", "decompose BaseLog=1 Levels=63",
		"poly_rotate N=64 T=32", "poly_rotate N=16384",
		"sample_extract N=4 K=3 Depth=1", "sample_extract N=16384 T=32 K=2 Depth=3",
		"pbs N=4 BaseLog=23 Levels=1 LweDim=1 RotateFirst=1 AddrWidth=64",
		"pbs N=8 T=4 K=2 BaseLog=6 Levels=3 LweDim=16 Batch=64 AddrWidth=12",
		"pbs N=4 Batch=1", "processor N=64 KeyPorts=3 KeyBusWidth=768 AxiSlices=1", "keyswitch N=4 SwitchBaseLog=8 SwitchLevels=1",
		"keyswitch N=4 LweDim=1 SwitchBaseLog=63 SwitchLevels=1 Batch=1 AddrWidth=3",
		"keyswitch N=8 T=4 K=3 LweDim=32 SwitchLevels=3 Batch=64 AddrWidth=64",
	} {
		for _, tool := range tools {
			t.Run(design+" on "+tool, func(t *testing.T) {
				if tool == "verilator" && strings.Contains(design, "=") {
					tiers.Nightly(t, "Verilator takes up to seconds for each shape")
				}
				if output, ok := elaborate(t, tool, design); !ok || strings.Contains(strings.ToLower(output), "warning") {
					t.Errorf("not clean:\n%s", output)
				}
			})
		}
	}
}

func TestIllegalParametersStopElaboration(t *testing.T) {
	for message, designs := range map[string][]string{
		"N_must_be_a_power_of_two_from_4_to_16384": {
			"ntt N=24", "intt N=2", "ntt N=0", "modswitch N=32768", "poly_rotate N=1000", "sample_extract N=12", "pbs N=12", "pbs N=0",
		},
		"T_must_be_a_power_of_two_from_2_to_32": {
			"ntt N=8 T=1", "intt N=8 T=3", "ntt N=8 T=0", "poly_rotate T=64", "poly_rotate T=0", "sample_extract T=0",
			"external_product N=8 T=0", "pbs N=8 T=1", "pbs N=8 T=3", "pbs N=8 T=0", "keyswitch T=0",
		},
		"T_must_be_at_most_half_of_N":                 {"ntt N=4 T=4", "poly_rotate N=4 T=8", "pbs N=4 T=4", "pbs N=4 T=16", "keyswitch N=4 T=4"},
		"K_must_be_at_least_1":                        {"external_product N=4 K=0", "sample_extract K=0", "pbs N=4 K=0", "pbs N=4 K=-1", "keyswitch K=0"},
		"BaseLog_and_Levels_must_be_at_least_1":       {"decompose BaseLog=0", "decompose Levels=0", "pbs N=4 Levels=0"},
		"BaseLog_times_Levels_must_be_at_most_63":     {"decompose BaseLog=32", "pbs N=4 BaseLog=16 Levels=4"},
		"NeverFull_and_NeverEmpty_must_be_0_or_1":     {"fifo NeverFull=2", "fifo NeverEmpty=-1"},
		"Inverse_must_be_0_or_1":                      {"butterfly Inverse=2"},
		"ShiftNtt_must_be_0_or_1":                     {"ntt N=4 ShiftNtt=2", "intt N=4 ShiftNtt=-1", "pbs N=4 ShiftNtt=2"},
		"Depth_must_be_at_least_1":                    {"sample_extract Depth=0"},
		"LweDim_must_be_at_least_1":                   {"blind_rotate N=4 LweDim=0", "pbs N=4 LweDim=0", "keyswitch LweDim=0"},
		"RotateFirst_must_be_0_or_1":                  {"pbs N=4 RotateFirst=2"},
		"AddrWidth_must_span_a_key_and_be_at_most_64": {"pbs N=4 AddrWidth=13", "pbs N=4 AddrWidth=65", "pbs N=4 AddrWidth=0", "keyswitch AddrWidth=0"},

		"Batch_must_be_at_least_1":                            {"keyswitch Batch=0", "blind_rotate N=4 Batch=0", "pbs N=4 Batch=-1"},
		"SwitchBaseLog_and_SwitchLevels_must_be_at_least_1":   {"keyswitch SwitchBaseLog=0", "keyswitch SwitchLevels=0"},
		"SwitchBaseLog_times_SwitchLevels_must_be_at_most_63": {"keyswitch SwitchBaseLog=8"},
	} {
		for i, design := range designs {
			for _, tool := range tools {
				t.Run(design+" on "+tool, func(t *testing.T) {
					if tool == "verilator" && i > 0 {
						tiers.Nightly(t, "one design for each message stands for the rest on Verilator")
					}
					if output, ok := elaborate(t, tool, design); ok || !strings.Contains(output, message) {
						t.Errorf("want a failure with %s, got:\n%.600s", message, output)
					}
				})
			}
		}
	}
}

// A tool that ignores initial blocks must get the same ROMs without them.
func TestTheROMsHoldTheSameWordsWithoutInitial(t *testing.T) {
	for top, ports := range map[string][2]string{"twiddle_rom": {"addr_i", "twiddle_o"}, "ntt_twist_rom": {"beat_i", "factor_o"}} {
		var contents [2][]uint64
		for i, defines := range []map[string]string{nil, {"TOROID_NO_INITIAL": ""}} {
			d := tb.Design{Top: top, FS: rtl.FS, Sources: sourcesOf(t, top), Defines: defines}
			if _, err := tb.Run(t.Context(), d, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
				s.StartClock(s.Signal("clk_i"), 2*tb.NS)
				for address := range uint64(1) << s.Signal(ports[0]).Width() {
					s.Signal(ports[0]).Set(address)
					s.Wait(s.Signal("clk_i").Cycles(2))
					contents[i] = append(contents[i], s.Signal(ports[1]).Uint())
				}
			}); err != nil {
				t.Fatal(err)
			}
		}
		if !slices.Equal(contents[0], contents[1]) || contents[0][0] == contents[0][1] {
			t.Errorf("%s holds %#x, and without initial %#x", top, contents[0], contents[1])
		}
	}
}
