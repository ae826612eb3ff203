`include "step.svh"
module offset (
  input  logic       clk_i,
  input  logic [7:0] data_i,
  output logic [7:0] data_o
);
  logic [7:0] sum;
  always_comb begin
    sum = data_i + `STEP;
  end
  stage i_stage (.clk_i, .data_i(sum), .data_o);
endmodule
