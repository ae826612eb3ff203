// Asserts that a module keeps its surroundings waiting for at most Cycles on end.
module jam_checker #(
  parameter int Cycles = 1
) (
  input logic clk_i,
  input logic rst_ni,
  input logic silent_i  // the module has work, and neither offers anything nor waits for anything
);

  logic [Cycles-1:0] silent_q;

  always @(posedge clk_i) begin
    silent_q <= rst_ni && silent_i ? Cycles'({silent_q, 1'b1}) : Cycles'(0);
    if (rst_ni) begin
      assert (!(silent_i && silent_q[Cycles-1]));
      assert (!(|(silent_q >> 1 & ~silent_q)));  // for induction
      cover (silent_i);
    end
  end

endmodule
