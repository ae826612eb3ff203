// The word that is nearest to y * 2^64 / q, for y in [0, q): the way back from the field.
//
// With y = hi * 2^32 + lo, that is y + hi, plus 1 if lo > 2^31.
//
// Throughput: a result a cycle. Latency: latency_pkg::FieldToWord.
module field_to_word (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        in_valid_i,
  input  logic [63:0] in_data_i,
  output logic        out_valid_o,
  output logic [63:0] out_data_o
);

  localparam int Latency = latency_pkg::FieldToWord;

  logic [63:0] data_q;
  logic up_q;

  always_ff @(posedge clk_i) begin
    data_q <= in_data_i;
    up_q   <= in_data_i[31] && |in_data_i[30:0];

    out_data_o <= data_q + 64'(data_q[63:32]) + 64'(up_q);
  end

  valid_delay #(.Cycles(Latency)) i_valid (.clk_i, .rst_ni, .valid_i(in_valid_i), .valid_o(out_valid_o));

endmodule
