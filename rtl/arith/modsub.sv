// (a - b) mod q, for a and b in [0, q).
//
// Throughput: a difference a cycle. Latency: latency_pkg::ModAdd.
module modsub (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        in_valid_i,
  input  logic [63:0] in_a_i,
  input  logic [63:0] in_b_i,
  output logic        out_valid_o,
  output logic [63:0] out_data_o
);

  localparam int Latency = latency_pkg::ModAdd;

  logic [63:0] difference_q;
  logic borrow_q;

  always_ff @(posedge clk_i) begin
    difference_q <= in_a_i - in_b_i;
    borrow_q     <= in_a_i < in_b_i;

    out_data_o <= difference_q + (field_pkg::Q & {64{borrow_q}});
  end

  valid_delay #(.Cycles(Latency)) i_valid (.clk_i, .rst_ni, .valid_i(in_valid_i), .valid_o(out_valid_o));

endmodule
