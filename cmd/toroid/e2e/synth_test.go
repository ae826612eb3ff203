package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/toroid-hdl/toroid/internal/synth"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

// synthesize runs toroid synth, which must pass, and returns its report.
func synthesize(t *testing.T, arguments string, patterns ...string) synth.Report {
	t.Helper()
	dir := folder(t, nil)
	sh(t, dir, toroid+" synth "+arguments+" --out out", 0, append(patterns, "PASSED: no latch")...)
	var r synth.Report
	if err := json.Unmarshal([]byte(read(t, dir, "out", "synth.json")), &r); err != nil || r.Format != 1 || r.LUTs == 0 {
		t.Fatalf("synth.json has %+v, %v", r, err)
	}
	return r
}

func TestSynthGivesAMultiplierAtMostTenDSPs(t *testing.T) {
	tiers.Nightly(t, "it synthesizes a large unit, whose budget the gate holds too")
	t.Parallel()
	r := synthesize(t, "modmul", `Yosys estimate +paper \(Vivado\)`, `DSPs +\d+ +9\n`, "logic depth")
	if r.DSPs < 1 || r.DSPs > 10 {
		t.Errorf("it has %d", r.DSPs)
	}
}

func TestSynthReportsOnASmallDesign(t *testing.T) {
	tiers.Nightly(t, "it runs a whole synthesis")
	t.Parallel()
	planted := shell.Quote(filepath.Join(checkout(t), "internal/synth/testdata/planted"))
	if r := synthesize(t, "known --set Copies=3 --rtl "+planted, `DSPs +3\b`, "logic depth"); r.DSPs != 3 {
		t.Errorf("it has %d DSPs", r.DSPs)
	}
}

func TestSynthFailsPlantedFaults(t *testing.T) {
	t.Parallel()
	const command = " synth --rtl testdata/planted "
	if tiers.More(t, "the faults that only a whole synthesis finds") {
		sh(t, "../../../internal/synth", toroid+command+"faulty", 1, `FAILED: latch: i_holder.held_o`, `FAILED: memory: i_two_writers.words_q.* became flip-flops`)
	}
	sh(t, "../../../internal/synth", toroid+command+"comb_latch", 1, `FAILED: latch: held_o`)
}

func TestSynthRefusesBadInputAndLeavesNoOldReport(t *testing.T) {
	for arguments, says := range map[string]string{
		"modmull":                    `no module "modmull"`,
		"ntt --params tiny":          `--params: unknown parameter set "tiny"`,
		"ntt --lanes 3":              "--lanes",
		"ntt --place xcup":           `--place is "xcup", want ecp5`,
		"ntt --place ''":             `--place is "", want ecp5`,
		"ntt --seeds 5":              "--seeds and --jobs need --place",
		"ntt --place ecp5 --seeds 0": "--seeds is 0, want 1 to 25",
		"ntt --place ecp5 -j 0":      "--jobs is 0",
		"ntt --ntt fast":             "want shift or paper",
		"ntt --set N":                `--set: "N" is not NAME=VALUE`,
		"ntt --set n=16":             `ntt has no parameter "n"; it has \[N T`,
		"ntt --set N=24":             "N_must_be",
		"ntt --rtl absent":           "--rtl: .*absent",
		"ntt --rtl ''":               "--rtl: the value is empty",
		"ntt -I .":                   "--include needs --rtl",
		"broken --rtl .":             `broken.sv:2: syntax error`,
		"'a; shell b' --rtl .":       `no module "a; shell b"`,
		"broken --rtl . -D 'a b'":    `a b`,
	} {
		dir := folder(t, map[string]string{"out/synth.json": "old", "broken.sv": "module broken;\n  wire wire;\nendmodule\n"})
		sh(t, dir, toroid+" synth --out out "+arguments, 2, says)
		if _, err := os.Stat(filepath.Join(dir, "out", "synth.json")); err == nil {
			t.Errorf("synth %s left the old report", arguments)
		}
	}
	sh(t, t.TempDir(), "PATH=/absent "+toroid+" synth modmul", 2, "apt-get install yosys")
	sh(t, t.TempDir(), "TOROID_NEXTPNR=absent "+toroid+" synth modmul --place ecp5", 2, "cannot run absent .*make placers")
	sh(t, t.TempDir(), "TOROID_NEXTPNR=true "+toroid+" synth modmul --place ecp5", 2, "does not answer --version as nextpnr does")
}

func TestTheLargeUnitsHaveNoLatchAndKeepTheirMemoriesInRAM(t *testing.T) {
	tiers.Nightly(t, "each synthesis takes minutes")
	const dspsPerMultiplier = 10
	for unit, multipliers := range map[string]int{"pbs": 14, "pbs --ntt paper": 38, "keyswitch": 1, "processor": 14} {
		t.Run(unit, func(t *testing.T) {
			r := synthesize(t, unit)
			if unit == "pbs" && r.LUTs > 48_000 {
				t.Errorf("it takes %d LUTs", r.LUTs)
			}
			if r.Latches > 0 || r.BlockRAM36s+r.BlockRAM18s+r.RAMLUTs == 0 || r.DSPs > dspsPerMultiplier*multipliers {
				t.Errorf("it takes %+v, for %d multipliers", r.Resources, multipliers)
			}
		})
	}
}

func TestTheModulus2To64TakesNoMoreDSPs(t *testing.T) {
	tiers.Nightly(t, "each synthesis takes minutes")
	if native, prime := synthesize(t, "processor --params tfhers"), synthesize(t, "processor --params std128"); native.DSPs > prime.DSPs {
		t.Errorf("the processor takes %d DSPs at tfhers, and %d at std128", native.DSPs, prime.DSPs)
	}
}
