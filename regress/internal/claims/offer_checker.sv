// Asserts that an offer stays, and does not change, until it is taken.
module offer_checker #(
  parameter int Width = 1
) (
  input logic             clk_i,
  input logic             rst_ni,
  input logic             valid_i,
  input logic             ready_i,
  input logic [Width-1:0] data_i
);

  logic [Width-1:0] data_q;
  logic stalled_q;

  always @(posedge clk_i) begin
    stalled_q <= rst_ni && valid_i && !ready_i;
    data_q    <= data_i;
    if (rst_ni && stalled_q) assert (valid_i && data_i == data_q);
  end

endmodule
