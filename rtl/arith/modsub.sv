// (a - b) mod q, for a and b in [0, q).
//
// Throughput: a difference a cycle. Latency: latency_pkg::ModAdd.
module modsub #(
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

  logic [63:0] difference, difference_q, result_q;
  logic borrow_q;

  assign difference = in_a_i - in_b_i;

  always_ff @(posedge clk_i) begin
    difference_q <= difference;
    borrow_q     <= Native == 0 && ((~in_a_i[63] & in_b_i[63]) | ((~in_a_i[63] | in_b_i[63]) & difference[63]));

    result_q <= difference_q + (field_pkg::Q & {64{borrow_q}});

    out_data_o <= result_q;  // in step with modadd
  end

  valid_delay #(.Cycles(Latency)) i_valid (.clk_i, .rst_ni, .valid_i(in_valid_i), .valid_o(out_valid_o));

endmodule
