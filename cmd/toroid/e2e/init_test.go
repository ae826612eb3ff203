package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

const counter = `module counter #(parameter int Width = 8) (
    input  logic             clk,
    input  logic             rst_n,
    input  logic             en,
    output logic [Width-1:0] count,
    output logic [7:0]       never_reset
);
  always_ff @(posedge clk) begin
    if (!rst_n) count <= '0;
    else if (en) count <= count + 1'b1;
    never_reset <= never_reset + 8'd1;
  end
endmodule
`

func TestFromOneFileToAPassingSpecInTwoCommands(t *testing.T) {
	// The RTL is outside the module, where the Go tool's own test cache would miss a change to it.
	root := folder(t, map[string]string{"counter.sv": counter, "tb/README": ""})
	dir, rtl := filepath.Join(root, "tb"), filepath.Join(root, "counter.sv")
	sh(t, dir, toroid+" init --top counter ../counter.sv", 0, `took clk for the clock and rst_n \(active low\) for the reset`)
	sh(t, dir, "go test -v .", 0, "2 Passed")
	sh(t, dir, scratchGit+"git init -q && git check-ignore out/results.json", 0)

	before := read(t, dir, "counter_test.go")
	sh(t, dir, toroid+" init --top counter ../counter.sv", 2, "go.mod exists")
	sh(t, dir, toroid+" bind --top counter -o counter_test.go ../counter.sv", 2, "left alone")
	if read(t, dir, "counter_test.go") != before {
		t.Error("the spec was overwritten")
	}

	const onIcarus = "TOROID_SIM=icarus go test ."
	sh(t, dir, onIcarus, 0)
	edit(t, rtl, "count + 1'b1", "count - 1'b1")
	sh(t, dir, onIcarus, 1, "assertion failed")
	edit(t, rtl, "count - 1'b1", "count + 1'b1")

	// A width may follow a parameter that the spec overrides, but not change by itself.
	edit(t, rtl, "Width = 8", "Width = 9")
	sh(t, dir, onIcarus, 1, "count", "go generate")
	edit(t, filepath.Join(dir, "counter_test.go"), "design := CounterDesign()", `design := CounterDesign(); design.Parameters = map[string]any{"Width": 12}`)
	sh(t, dir, onIcarus, 0)
}

func TestAwkwardPortsInACombinationalDesignFromAFileList(t *testing.T) {
	tiers.Nightly(t, "it starts a second Go module")
	dir := folder(t, map[string]string{
		".gitignore":   "*.log\n",
		"all $files.f": "// sources\n+incdir+inc\nsrc/odd.v\n",
		"inc/width.vh": "`define WIDTH 100\n",
		"src/odd.v": "`include \"width.vh\"\nmodule odd #(parameter Extra = 0) (input [3:0] type, input [3:0] range, input a, input A,\n" +
			"  input \\q\"uo\"te , input \\back` , input \\x*/y//z , input \\dot.ted[0] ,\n  output [`WIDTH-1:0] wide, output [Extra:0] any);\n" +
			"  assign wide = {`COPIES{type, range, a, A}};\n  assign any = \\q\"uo\"te | \\back` | \\x*/y//z | \\dot.ted[0] ;\nendmodule\n",
	})
	sh(t, dir, toroid+" init --replace "+shell.Quote(checkout(t))+" --top odd -P Extra=2 -D COPIES=10 'all $files.f'", 0, `wrote odd_tb/odd_test.go\nnote: took no port for the clock`, "add /out/ to it")
	if got := read(t, dir, ".gitignore"); got != "*.log\n" {
		t.Errorf("the user's .gitignore is now %q", got)
	}
	sh(t, dir, toroid+" regress ./...", 0, "2 passed")

	bindings := read(t, dir, "odd_tb", "odd_ports.go")
	for _, field := range []string{"Type", "Range", "A", "X_A", `X_q_uo_te_\w+`, `X_back__\w+`, `X_x_y_z_\w+`} {
		if !regexp.MustCompile(`\t` + field + ` +\*tb.Signal`).MatchString(bindings) {
			t.Errorf("no field %s in:\n%s", field, bindings)
		}
	}
	sh(t, dir, "rm odd_tb/odd_ports.go && go generate ./...", 0)
	if again := read(t, dir, "odd_tb", "odd_ports.go"); again != bindings {
		t.Errorf("go generate wrote:\n%s\nand init wrote:\n%s", again, bindings)
	}
}

func TestAFailedInitWritesNothing(t *testing.T) {
	dir := folder(t, map[string]string{"counter.sv": counter, "bad.sv": "module bad;\n  oops\nendmodule\n"})
	for arguments, says := range map[string]string{
		"--top bad bad.sv":                      `bad.sv:\d`,
		"--top counter absent.sv":               "absent.sv",
		"--top absent counter.sv":               "absent",
		"counter.sv":                            "--top",
		"--top counter --replace .. counter.sv": "not a Toroid checkout",
	} {
		sh(t, dir, toroid+" init "+arguments, 2, says)
		if entries, _ := os.ReadDir(dir); len(entries) != 2 {
			t.Fatalf("init %s left %v", arguments, entries)
		}
	}
}

func checkout(t *testing.T) string {
	dir, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestInitTakesAModernBlockToAPassingSpec(t *testing.T) {
	t.Parallel()
	example := func(name string) string { return read(t, "../../../examples/gpio", name) }
	dir := folder(t, map[string]string{"gpio.sv": example("gpio.sv")})
	sh(t, dir, toroid+" init --top gpio gpio.sv", 0, "runs on Verilator only", "BindGpioTyped")
	if read(t, dir, "gpio_ports.go") != strings.Replace(example("gpio_ports.go"), "package gpio\n", "package gpio_tb\n", 1) {
		t.Error("the example's bindings are not what bind writes: run go generate ./examples/gpio")
	}
	sh(t, dir, "go test -v .", 0, "1 Passed")
}

func TestInitFallsBackToTheSimulatorThatBuildsTheDesign(t *testing.T) {
	t.Parallel()
	files := map[string]string{"pass.v": "module pass(input a, output y);\n`ifdef VERILATOR\n  missing m();\n`endif\n  assign y = a;\nendmodule\n"}
	dir := folder(t, files)
	sh(t, dir, toroid+" init --sim verilator --top pass pass.v", 2, "verilator cannot build pass")
	sh(t, dir, toroid+" init --sim other --top pass pass.v", 2, "--sim: unknown simulator")
	sh(t, dir, toroid+" init --top pass pass.v && cat pass_test.go", 0, "runs on Icarus only, because verilator cannot build", `spec.On\(vpi.Icarus\)`)
	sh(t, folder(t, files), toroid+" init --sim icarus --top pass pass.v && cat pass_test.go", 0, "bind --top pass --sim icarus", `spec.On\(vpi.Icarus\)`)
}

func TestOtherToolsFilesAreNamedAndTheirListsAreRead(t *testing.T) {
	dir := folder(t, map[string]string{
		"top.vhd": "entity top is end;", "top.core": "CAPI=2:", "Bender.yml": "package:", "mixed.f": "top.vhd",
		"rtl/top.v":     "module top #(parameter W = 1, parameter Name = \"\") (input [W-1:0] a); endmodule",
		"build/top.scr": "+parameter+top.W=5\n+parameter+top.Name=\"x\"\n+parameter+other.W=6\n../rtl/top.v\n",
	})
	for file, want := range map[string]string{"top.vhd": "is VHDL", "mixed.f": "mixed.f:1: .*is VHDL", "top.core": "fusesoc .* --setup", "Bender.yml": "bender script flist-plus"} {
		sh(t, dir, toroid+" bind --top top "+file, 2, want)
	}
	sh(t, dir, toroid+" bind --sim icarus --top top build/top.scr && cat top_ports.go", 0, `input "a", 5 bits`)
	sh(t, dir, toroid+" bind --sim icarus --top top -P W=7 build/top.scr && cat top_ports.go", 0, `input "a", 7 bits`)
}
