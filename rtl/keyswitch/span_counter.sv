// Counts steps from 0 to last_i, and wraps. last_i may change only while the value is 0.
module span_counter #(
  parameter int Width = 4
) (
  input  logic             clk_i,
  input  logic             rst_ni,
  input  logic [Width-1:0] last_i,
  input  logic             step_i,
  output logic [Width-1:0] value_o,
  output logic             wrap_o   // this step takes the value back to 0
);

  assign wrap_o = step_i && value_o == last_i;

  always_ff @(posedge clk_i) begin
    if (!rst_ni || wrap_o) value_o <= '0;
    else if (step_i) value_o <= value_o + Width'(1);
  end

`ifndef SYNTHESIS
  // verilator coverage_off
  logic [Width-1:0] last_q;

  always_ff @(posedge clk_i) last_q <= last_i;
  // verilator coverage_on

  contract i_last_holds_still (.clk_i, .rst_ni, .holds_i(value_o == Width'(0) || last_i == last_q));
`endif

endmodule
