// Delays a valid bit by Cycles (at least 1). A reset clears every stage.
module valid_delay #(
  parameter int Cycles = 4
) (
  input  logic clk_i,
  input  logic rst_ni,
  input  logic valid_i,
  output logic valid_o
);

  logic [Cycles-1:0] stages_q;

  assign valid_o = stages_q[Cycles-1];

  always_ff @(posedge clk_i) stages_q <= rst_ni ? Cycles'({stages_q, valid_i}) : '0;

endmodule
