package circuit

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/program/circuit/internal/lutmap"
)

// rippleCarry stands in for Yosys's carry-lookahead unit. A bootstrap can take a whole stage of it, or several.
// Yosys tries its maps in the order of their names.
const rippleCarry = `(* techmap_celltype = "$lcu" *)
module _80_ripple_carry #(parameter WIDTH = 1) (input [WIDTH-1:0] P, G, input CI, output [WIDTH-1:0] CO);
  wire [WIDTH:0] carry = {CO, CI};
  assign CO = G | P & carry[WIDTH-1:0];
endmodule
`

// comparisons makes each a single chain of carries. Yosys would derive three of them from a < b and a == b.
const comparisons = `(* techmap_celltype = "$lt $le $gt $ge" *)
module comparison (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  parameter _TECHMAP_CELLTYPE_ = "";
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire _TECHMAP_FAIL_ = A_WIDTH == 0 || B_WIDTH == 0;

  localparam W = A_WIDTH > B_WIDTH ? A_WIDTH : B_WIDTH;
  localparam Less = _TECHMAP_CELLTYPE_ == "$lt" || _TECHMAP_CELLTYPE_ == "$le";
  localparam OrEqual = _TECHMAP_CELLTYPE_ == "$le" || _TECHMAP_CELLTYPE_ == "$ge";
  localparam [0:0] Signed = A_SIGNED && B_SIGNED;
  localparam [W-1:0] Bias = Signed << (W - 1);
  wire [W-1:0] a = {{W{Signed & A[A_WIDTH-1]}}, A} ^ Bias, b = {{W{Signed & B[B_WIDTH-1]}}, B} ^ Bias;
  wire [W-1:0] carry;
  \$lcu #(.WIDTH(W)) chain (.P(a ~^ b), .G(Less ? ~a & b : a & ~b), .CI(OrEqual), .CO(carry));
  assign Y = carry[W-1];
endmodule
`

// recipe is one way to make lookup tables of the logic.
type recipe struct {
	carries string // A saved design: "ripple" or "lookahead".
	inputs  int
	// restructure lets ABC rewrite the logic, which helps most but can hide an adder's majorities.
	restructure bool
}

// synthesize returns several networks that compute logic.json, which has some inputs.
// Their tables have at most size inputs.
func synthesize(ctx context.Context, space *yosys.Workspace, inputs, size int) ([]*lutmap.Network, error) {
	recipes := []recipe{{"ripple", 2, false}, {"lookahead", 2, false}, {"ripple", 2, true}}
	if size > 2 {
		recipes = append(recipes, recipe{"lookahead", size, true})
	}
	// No X reaches an output, so any value may take its place.
	var script strings.Builder
	script.WriteString(`read_json logic.json
opt -fast -keepdc -mux_undef
setundef -zero
wreduce
techmap -map comparisons.v
alumacc
opt -fast
design -save words
techmap -map +/techmap.v -map ripple.v
setundef -undriven -zero
opt -fast -purge
design -save ripple
design -load words
techmap
setundef -undriven -zero
opt -fast -purge
design -save lookahead
`)
	for i, r := range recipes {
		steps := "strash;if" // Yosys's own steps can give tables of three inputs where two were asked for.
		if r.restructure {
			steps = "strash;dc2;dch,-f;if;mfs2"
		}
		fmt.Fprintf(&script, "design -load %s\nabc -lut %d -script +%s\nopt_clean -purge\nwrite_json tables%d.json\n", r.carries, r.inputs, steps, i)
	}
	if err := errors.Join(space.Write("ripple.v", rippleCarry), space.Write("comparisons.v", comparisons)); err != nil {
		return nil, err
	}
	if _, err := space.Run(ctx, script.String()); err != nil {
		return nil, err
	}
	networks := make([]*lutmap.Network, len(recipes))
	for i := range recipes {
		tables, err := readNetlist(space, fmt.Sprintf("tables%d.json", i))
		if err != nil {
			return nil, err
		}
		if networks[i], err = tables.network(inputs); err != nil {
			return nil, fmt.Errorf("after Yosys's mapping, %w", err)
		}
	}
	return networks, nil
}

// network converts a netlist of lookup tables.
func (n *netlist) network(inputs int) (*lutmap.Network, error) {
	network := &lutmap.Network{Inputs: inputs, Tables: []lutmap.Table{{Truth: 1}}}
	signals := map[yosys.Bit]int{yosys.Zero: 0, yosys.One: 1 + inputs}
	for i, bit := range n.PortBits("input")[:inputs] {
		signals[bit] = 1 + i
	}
	lookUp := func(bits []yosys.Bit) (list []int, err error) {
		for _, bit := range bits {
			signal, defined := signals[bit]
			if !defined {
				return nil, fmt.Errorf("%s has no value", n.describe(bit))
			}
			list = append(list, signal)
		}
		return list, nil
	}
	cells, _ := n.ordered() // A loop would leave an output without a value.
	for _, cell := range cells {
		truth, err := strconv.ParseUint(fmt.Sprint(cell.Parameters["LUT"]), 2, 16)
		if err != nil || cell.Type != "$lut" || len(cell.Inputs()) > lutmap.MaxTableInputs {
			return nil, fmt.Errorf("a cell %s is left that is no small lookup table", cell.Type)
		}
		in, err := lookUp(cell.Inputs())
		if err != nil {
			return nil, err
		}
		network.Tables = append(network.Tables, lutmap.Table{In: in, Truth: uint16(truth)})
		signals[cell.Outputs()[0]] = inputs + len(network.Tables)
	}
	var err error
	network.Outputs, err = lookUp(n.PortBits("output"))
	return network, err
}
