// Asserts a rule that a module's header states. The instance's name says which.
//
// The rule must hold at each rising edge outside a reset. It is not checked before the first reset,
// when the registers hold anything, nor while it is X.
//
// Synthesis sees neither this module nor its instances, which stand under the same `ifndef.
// Write no '0 or '1 in a rule: Yosys then elaborates the module again, which fails after -chparam.
`ifndef SYNTHESIS
module contract (
  // verilator coverage_off
  input logic clk_i,
  input logic rst_ni,
  input logic holds_i
);

  logic armed_q, broken;

  assign broken = (armed_q && rst_ni && !holds_i) === 1'b1;

  initial armed_q = 1'b0;

  always @(posedge clk_i) begin
    if (!rst_ni) armed_q <= 1'b1;
`ifdef YOSYS  // with read_verilog -formal, which reads no action block
    assert (!broken);
`else
    assert (!broken) else $error("broken contract: %m");
`endif
  end

  // verilator coverage_on
endmodule
`endif
