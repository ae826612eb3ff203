// (a + b) mod q, for a and b in [0, q).
//
// Throughput: a sum a cycle. Latency: latency_pkg::ModAdd.
module modadd #(
  parameter int Native = 0  // 1: modulo 2^64, for any words
) (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        in_valid_i,
  input  logic [63:0] in_a_i,
  input  logic [63:0] in_b_i,
  output logic        out_valid_o,
  output logic [63:0] out_data_o
);

  localparam int Latency = latency_pkg::ModAdd;

  logic [63:0] sum, sum_q, checked_q;
  logic carry_q, too_large_q;

  assign sum = in_a_i + in_b_i;

  always_ff @(posedge clk_i) begin
    sum_q   <= sum;
    carry_q <= (in_a_i[63] & in_b_i[63]) | ((in_a_i[63] | in_b_i[63]) & ~sum[63]);

    checked_q   <= sum_q;
    too_large_q <= Native == 0 && (carry_q || (&sum_q[63:32] && |sum_q[31:0]));

    out_data_o <= checked_q + (-field_pkg::Q & {64{too_large_q}});
  end

  valid_delay #(.Cycles(Latency)) i_valid (.clk_i, .rst_ni, .valid_i(in_valid_i), .valid_o(out_valid_o));

endmodule
