package e2e

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/synth"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

// clockOf runs toroid synth --place, which must pass, and returns what synth.json says of the clock.
func clockOf(t *testing.T, dir, arguments string, patterns ...string) synth.Clock {
	t.Helper()
	t.Log(sh(t, dir, toroid+" synth "+arguments+" --place ecp5 --out out", 0, append(patterns, "PASSED")...))
	var r struct {
		MHz  float64
		ECP5 synth.Clock
	}
	if err := json.Unmarshal([]byte(read(t, dir, "out", "synth.json")), &r); err != nil || r.MHz <= 0 || r.MHz != r.ECP5.MHz {
		t.Fatalf("synth.json has %+v, %v", r, err)
	}
	return r.ECP5
}

// wideSums has more ports than the device has pins, and its slowest path is the comparison on line 9 before the sum on line 10.
const wideSums = `module sums (
  input  logic         clk,
  input  logic [399:0] spare_i,
  input  logic [47:0]  a_i, b_i,
  output logic [399:0] spare_o,
  output logic [47:0]  y_o
);
  logic less;
  assign less = a_i < b_i;
  always_ff @(posedge clk) y_o <= (a_i ^ {48{less}}) + b_i;
  always_ff @(posedge clk) spare_o <= spare_i;
endmodule
`

func TestNextpnrGivesTheMedianRateAndTheCriticalPathByLine(t *testing.T) {
	tiers.Nextpnr(t)
	t.Parallel()
	dir := folder(t, map[string]string{"my rtl/sums.sv": wideSums})
	c := clockOf(t, dir, "sums --rtl 'my rtl'", `clock rate on an ECP5 +[\d.]+ MHz  the median of`, `a bare multiplier +[\d.]+ MHz`,
		`(?s)the input [ab]_i\[\d+\].*a carry chain \(my rtl/sums.sv:9\).*a carry chain \(my rtl/sums.sv:10\).*y_o\[\d+\] \(my rtl/sums.sv:10\)`)
	if len(c.Seeds) != 3 || c.MHz != slices.Sorted(slices.Values(c.Seeds))[1] || !slices.Equal(c.Clocks, []string{"clk"}) {
		t.Errorf("the rate is %v, of %v, for the clocks %q", c.MHz, c.Seeds, c.Clocks)
	}
	if got, want := c.Cells["TRELLIS_FF"].Used, (400+96)+2*(400+48); got != want {
		t.Errorf("it has %d flip-flops, want its own and one for each bit of a port, which is %d", got, want)
	}
	var period float64
	for _, step := range c.Path {
		period += step.Logic + step.Routing
	}
	if rate := 1000 / period; rate < c.MHz-0.5 || rate > c.MHz+0.5 {
		t.Errorf("the path takes %.2f ns, which is not the period of %v MHz", period, c.MHz)
	}
}

func TestNextpnrPlacesOddModulesOrNamesTheCause(t *testing.T) {
	tiers.Nextpnr(t)
	tiers.Nightly(t, "each module takes a whole synthesis")
	t.Parallel()
	dir := folder(t, map[string]string{
		"gates.sv": "module gates (input logic [7:0] a_i, output logic y_o, same_o); assign y_o = ^a_i; assign same_o = a_i[0]; endmodule\n",
		"two.sv":   "module two (input logic p, q, d, output logic y); logic x; always_ff @(posedge p) x <= !d; always_ff @(posedge q) y <= x; endmodule\n",
		"wires.sv": "module wires (input logic a_i, output logic y_o); assign y_o = a_i; endmodule\n",
		"many.sv": "module many (input logic [160*16-1:0] a_i, output logic [160*32-1:0] y_o);\n" +
			"  for (genvar i = 0; i < 160; i++) begin : g assign y_o[32*i+:32] = a_i[16*i+:16] * a_i[15:0]; end\nendmodule\n",
	})
	if c := clockOf(t, dir, "gates --rtl . --seeds 2"); len(c.Clocks) != 0 || c.MHz != (c.Seeds[0]+c.Seeds[1])/2 {
		t.Errorf("got %+v", c)
	}
	clockOf(t, dir, "two --rtl . --seeds 1", "One clock drives p and q")
	sh(t, dir, toroid+" synth wires --rtl . --place ecp5", 2, "leaves no cell")
	sh(t, dir, toroid+" synth many --rtl . --place ecp5 --out out || { s=$?; test ! -e out/synth.json && exit $s; }", 2,
		"it needs 160 18 x 18 multipliers, and the device has 156")
}

func TestNextpnrHoldsAUnitToAClockBudgetInTheGate(t *testing.T) {
	tiers.Nextpnr(t)
	t.Parallel()
	p := newProject(t)
	const budget = "[[synthesis.budget]]\nunit = 'offset'\nmhz = %d\n"
	p.edit("ci/gate.toml", "# [synthesis]\n", "[synthesis]\ninclude = ['rtl/include']\n"+fmt.Sprintf(budget, 100)+fmt.Sprintf(budget, 2000))
	p.gate("", 1, `failed +synthesis +1 of 2 clock budgets met`, `offset: [\d.]+ MHz on an ECP5, under the budget of 2000, from the input data_i`)
	p.gate("TOROID_NEXTPNR=absent", 2, "cannot run absent .*make placers")
}

func TestNextpnrKeepsOurUnitsNearTheRateOfABareMultiplier(t *testing.T) {
	tiers.Nextpnr(t)
	tiers.Nightly(t, "a placement takes up to half an hour")
	for _, budget := range []struct {
		unit  string
		share float64
		set   string
	}{
		{"modmul", 0.9, ""}, {"ntt", 0.8, ""},
		{"processor", 0.55, " N=64 LweDim=8 Levels=1 BaseLog=23 KeyBusWidth=128 SwitchLevels=2 Batch=3 AxiSlices=1"},
	} {
		t.Run(budget.unit, func(t *testing.T) {
			if c := clockOf(t, t.TempDir(), budget.unit+strings.ReplaceAll(budget.set, " ", " --set ")); c.Share() < budget.share {
				t.Errorf("%v MHz is under %v of %v\n%v", c.MHz, budget.share, c.MultiplierMHz, c.Path)
			}
		})
	}
}
