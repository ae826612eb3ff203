// (x + 1) mod q, for any 96-bit x: the reduction that ends modshift.
//
// Write x as the 32-bit words a, b, c, most significant first. Since 2^64 = 2^32 - 1 in the field, the result is
// r = (a + b) * 2^32 + c - a + 1, which lies in (0, 2q). And r + 2^32 - 1 carries out of 64 bits exactly if r >= q.
//
// Throughput: a result a cycle. Latency: latency_pkg::ModFold.
module modfold (
  input  logic        clk_i,
  input  logic [95:0] data_i,
  output logic [63:0] data_o
);

  // verilator lint_off UNUSEDPARAM
  localparam int Latency = latency_pkg::ModFold;
  // verilator lint_on UNUSEDPARAM

  logic [32:0] sum_q, difference_q, high_q;
  logic [31:0] low_q;

  always_ff @(posedge clk_i) begin
    sum_q        <= 33'(data_i[95:64]) + 33'(data_i[63:32]);
    difference_q <= 33'(data_i[31:0]) - 33'(data_i[95:64]);

    high_q <= sum_q + {32'd0, !difference_q[32]};
    low_q  <= difference_q[31:0];

    data_o <= {high_q[31:0], low_q} + (field_pkg::Q & {64{!high_q[32]}});
  end

endmodule
