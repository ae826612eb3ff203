package e2e

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

// blockRAM returns the model of a cell whose ports have so many bytes each.
func blockRAM(t *testing.T, name string, bytes int) string {
	rows := func(prefix string, count int) (names []string) {
		for i := count - 1; i >= 0; i-- {
			names = append(names, fmt.Sprintf("%s_%02X", prefix, i))
		}
		return names
	}
	data, parity := rows("INIT", 32*bytes), rows("INITP", 4*bytes)
	return strings.NewReplacer(
		"@NAME@", name, "@BYTES@", strconv.Itoa(bytes), "@DATA@", strings.Join(data, ", "), "@PARITY@", strings.Join(parity, ", "),
		"@PARAMETERS@", "parameter logic [255:0] "+strings.Join(slices.Concat(data, parity), " = 0, ")+" = 0",
	).Replace(read(t, "testdata/ramb.sv"))
}

// netlistTree synthesizes a unit, and returns a folder whose rtl/ has its netlist in place of its logic.
// Of the RTL, only the packages and the module's header are left, for the parameters that specs read.
// Yosys runs through the command in tools, if there is one.
func netlistTree(t *testing.T, source, flags string, tools ...string) string {
	t.Helper()
	unit := strings.TrimSuffix(filepath.Base(source), ".sv")
	header, _, found := strings.Cut(read(t, "../../../rtl", source), "// verilator lint_on UNUSEDPARAM")
	if !found || strings.Contains(header, "always") || strings.Contains(header, "assign") {
		t.Fatalf("%s does not start with its ports and its latency", source)
	}
	files := map[string]string{
		"rtl/" + unit + ".sv": header + "\n  netlist i_netlist (.*);\nendmodule\n",
		"rtl/DSP48E2.sv":      read(t, "testdata/dsp48e2.sv"),
		"rtl/RAMB18E2.sv":     blockRAM(t, "RAMB18E2", 2),
		"rtl/RAMB36E2.sv":     blockRAM(t, "RAMB36E2", 4),
	}
	packages, _ := filepath.Glob("../../../rtl/*/*_pkg.sv")
	for _, path := range packages {
		files["rtl/"+filepath.Base(path)] = read(t, path)
	}
	dir := folder(t, files)
	through := strings.Join(tools, " ") + " "
	sh(t, dir, through+toroid+" synth "+unit+" "+flags+" --out rtl", 0)
	sh(t, dir, through+"yosys -q -p 'write_file rtl/cells.v +/xilinx/cells_sim.v'", 0)
	sh(t, dir, `sed -i '/^ *[.]INIT[P]*_[0-9A-Z]*(/s/x/0/g' rtl/netlist.v`, 0) // Verilator takes no X in a RAM's first contents.
	edit(t, filepath.Join(dir, "rtl", "netlist.v"), "module "+unit+"(", "module netlist(")
	return dir
}

// sameSpecsPass checks that the specs which pass on the RTL all pass on the netlist in dir.
func sameSpecsPass(t *testing.T, dir, flags string) {
	t.Helper()
	command := toroid + " regress --jobs 1 --seed 1 " + flags
	sh(t, dir, command+" --out source && "+command+" --out netlist --rtl rtl", 0)
	source, netlist := report(t, dir, "source"), report(t, dir, "netlist")
	if netlist.Passed != source.Passed || netlist.Passed < 4 || netlist.Skipped > 0 {
		t.Errorf("%d specs passed on the RTL, and %d on the netlist, with %d skipped", source.Passed, netlist.Passed, netlist.Skipped)
	}
	t.Logf("%d specs passed on the netlist in %.0f s", netlist.Passed, netlist.Seconds)
}

func TestTheNetlistOfModmulPassesItsSuite(t *testing.T) {
	tiers.Nightly(t, "it builds and simulates a netlist")
	t.Parallel()
	dir := netlistTree(t, "arith/modmul.sv", "")
	sameSpecsPass(t, dir, "--unit modmul --sim verilator")
	sameSpecsPass(t, dir, "--unit modmul --sim icarus")

	// It is the netlist that the suite sees: with ors for its exclusive ors, it fails.
	sh(t, dir, `sed -i "s/INIT(4'h6)/INIT(4'he)/" rtl/netlist.v`, 0)
	sh(t, dir, toroid+" regress --jobs 1 --unit modmul --sim icarus --focus 'not reduced' --rtl rtl", 1, `FAILED modmul takes operands`, `want 0x`)
}

func TestTheNetlistsOfSmallTransformsPassTheirSuite(t *testing.T) {
	tiers.Nightly(t, "it builds and simulates netlists")
	t.Parallel()
	for _, c := range []struct{ flags, specs string }{
		{"--ntt shift --set N=4", "ntt N=4 T=2 "},
		{"--ntt paper --set N=4", "ntt ShiftNtt=0 N=4 T=2 "},
		{"--ntt shift --params toy", "ntt toy T=2 "}, // with a multiplier, and distributed RAM
	} {
		t.Run(c.flags, func(t *testing.T) {
			dir := netlistTree(t, "ntt/ntt.sv", c.flags)
			sameSpecsPass(t, dir, "--unit ntt --tier merge --sim verilator --focus "+shell.Quote("^"+c.specs))
		})
	}
}

func TestANetlistWithBlockRAMPassesItsSuite(t *testing.T) {
	tiers.Nightly(t, "it builds and simulates a netlist")
	t.Parallel()
	// Yosys 0.23 wires four parity inputs of a RAMB36E2 that is 72 bits wide to the wrong bits.
	dir := netlistTree(t, "ntt/ntt.sv", "", shell.Quote(filepath.Join(checkout(t), "scripts/with-tools.sh")), "newest")
	sh(t, dir, "grep -c 'RAMB[0-9]*E2' rtl/netlist.v", 0, `^[1-9]`)
	sameSpecsPass(t, dir, "--unit ntt --tier merge --sim verilator --focus '^ntt paper T=2 '")
}
