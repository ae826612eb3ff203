package synth

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/internal/synth/place"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/internal/sys/thousands"
	"github.com/toroid-hdl/toroid/vpi"
)

// DefaultSeeds is how many placements give a clock rate, unless the user asks for another number.
const DefaultSeeds = 3

const ecp5Command = "synth_ecp5"

// Clock is the rate at which a design runs on an ECP5.
type Clock struct {
	// MHz is the median of Seeds, which has the rate of each placement.
	MHz   float64   `json:"mhz"`
	Seeds []float64 `json:"mhz_by_seed"`
	// MultiplierMHz is the median of a bare multiplier in the same flow.
	MultiplierMHz float64  `json:"multiplier_mhz"`
	Tools         []string `json:"tools"`
	Commands      []string `json:"commands"`
	// Clocks are the ports that clock a register. One clock drives them all.
	Clocks []string `json:"clocks"`
	// Cells counts the sites that the design takes, with the registers on its ports.
	Cells map[string]place.Use `json:"cells"`
	// Path is the slowest one in the placement that has the median rate, or is just below it.
	Path place.Path `json:"critical_path"`
}

// Share returns the rate as a part of the bare multiplier's.
func (c *Clock) Share() float64 { return c.MHz / c.MultiplierMHz }

// bareMultiplier fills one DSP, between registers. No design that multiplies is faster in this flow.
var bareMultiplier = vpi.Design{Top: "bare_multiplier", Sources: []string{"bare_multiplier.sv"}, FS: fstest.MapFS{
	"bare_multiplier.sv": {Data: []byte(`module bare_multiplier (
  input  logic        clk_i,
  input  logic [16:0] a_i,
  input  logic [16:0] b_i,
  output logic [33:0] product_o
);
  logic [16:0] a_q, b_q;
  always_ff @(posedge clk_i) begin
    a_q       <= a_i;
    b_q       <= b_i;
    product_o <= a_q * b_q;
  end
endmodule
`)},
}}

// ecp5 marks the wires that are registers in the source, and stops short of naming each cell, which is slow.
func ecp5(top, program string) flow {
	return flow{script: dropChecks + fmt.Sprintf(`rename -top %[1]s
proc
setattr -set toroid_register 1 t:$*dff* %%co1:+[Q] w:* %%i
%[2]s -top %[1]s -run :check
delete t:$scopeinfo
blackbox =A:whitebox
hierarchy -check -purge_lib -top %[1]s
write_json %[3]s
`, top, ecp5Command, netlistFile), writes: []string{netlistFile}, program: program, traced: true}
}

// MeasureClock places and routes a design with each of the seeds from 1 up, jobs at a time, unless the results are in
// the build cache.
func MeasureClock(ctx context.Context, tools place.Tools, d vpi.Design, seeds, jobs int) (*Clock, error) {
	c, err := measure(ctx, tools, d, seeds, jobs)
	if err != nil {
		return nil, err
	}
	bare, err := measure(ctx, tools, bareMultiplier, seeds, jobs)
	if err != nil {
		return nil, err
	}
	c.MultiplierMHz = bare.MHz
	return c, nil
}

func measure(ctx context.Context, tools place.Tools, d vpi.Design, seeds, jobs int) (*Clock, error) {
	chip, err := chipOf(ctx, tools, d)
	if err != nil {
		return nil, err
	}
	placements, err := tools.Place(ctx, chip, seeds, jobs)
	if err != nil {
		return nil, fmt.Errorf("cannot place %s: %w", d.Top, err)
	}
	c := &Clock{Tools: []string{tools.YosysVersion, tools.Version}, Commands: []string{ecp5Command, place.Command}, Clocks: chip.Clocks}
	for _, p := range placements {
		c.Seeds = append(c.Seeds, p.MHz)
	}
	sorted := slices.Sorted(slices.Values(c.Seeds))
	c.MHz = (sorted[(seeds-1)/2] + sorted[seeds/2]) / 2
	middle := placements[slices.Index(c.Seeds, sorted[(seeds-1)/2])]
	c.Cells, c.Path = middle.Cells, middle.Path
	return c, nil
}

func chipOf(ctx context.Context, tools place.Tools, d vpi.Design) (*place.Chip, error) {
	files, err := obtain(ctx, d, tools.YosysVersion, ecp5(d.Top, tools.Yosys), nil)
	if err != nil {
		return nil, explain(d.Top, err)
	}
	netlist, err := yosys.ParseModules(files[netlistFile])
	if err != nil {
		return nil, err
	}
	var origins map[string]string
	if err := json.Unmarshal(files[originsFile], &origins); err != nil {
		return nil, err
	}
	if netlist[d.Top] == nil {
		return nil, fmt.Errorf("the netlist from Yosys has no module %s", d.Top)
	}
	chip, err := place.Surround(netlist[d.Top], origins)
	if err != nil {
		return nil, fmt.Errorf("cannot place %s: %w", d.Top, err)
	}
	return chip, nil
}

// Print writes the rates, the sites and the critical path.
func (c *Clock) Print(w io.Writer) {
	fmt.Fprintln(w)
	for i, tool := range c.Tools {
		fmt.Fprintf(w, "%s, %s\n", tool, c.Commands[i])
	}
	var rates []string
	for _, rate := range c.Seeds {
		rates = append(rates, fmt.Sprintf("%.1f", rate))
	}
	fmt.Fprintf(w, "\n%-26s%10.1f MHz  the median of %s\n", "clock rate on an ECP5", c.MHz, strings.Join(rates, ", "))
	fmt.Fprintf(w, "%-26s%10.1f MHz  the design reaches %d%% of this\n", "a bare multiplier", c.MultiplierMHz, int(100*c.Share()))
	for _, site := range place.Sites {
		use := c.Cells[site.Cell]
		fmt.Fprintf(w, "%-26s%10s      of %s\n", site.Name, thousands.Format(use.Used), thousands.Format(use.Available))
	}
	fmt.Fprintf(w, "\n%v", c.Path)
	if len(c.Clocks) > 1 {
		fmt.Fprintf(w, "\nOne clock drives %s, so the paths between their domains count too.\n", strings.Join(c.Clocks, " and "))
	}
	fmt.Fprintln(w, "\nThe ECP5 is a yardstick: these rates hold for no other device.")
}
