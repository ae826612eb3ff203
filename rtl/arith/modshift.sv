// (x * 2^shift) mod q, for any 64-bit x and a shift from 0 to 96. It needs no multiplier.
//
// x moves up by the shift's low five bits, and then by whole 32-bit words. A word w that would pass
// the top of modred's 128 bits stands for w * 2^128 = -w * 2^32 = ~w * 2^32 + 1, so it comes round
// to the two lowest words, which the shift has emptied.
//
// Throughput: a result a cycle. Latency: latency_pkg::ModShift.
module modshift (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        in_valid_i,
  input  logic [63:0] in_data_i,
  input  logic [6:0]  in_shift_i,
  output logic        out_valid_o,
  output logic [63:0] out_data_o
);

  // verilator lint_off UNUSEDPARAM
  localparam int Latency = latency_pkg::ModShift;
  // verilator lint_on UNUSEDPARAM

  logic [31:0] word0, word1, word2, unused_word;
  logic [63:0] low, high, low_q, high_q;
  logic valid_q;

  // Two shifts of 64 bits share their multiplexers in synthesis, and simulate faster than one of 96.
  assign low = in_data_i << in_shift_i[4:0];
  assign high = {32'd0, in_data_i[63:32]} << in_shift_i[4:0];
  assign {word1, word0} = low;
  assign {word2, unused_word} = high;

  always_ff @(posedge clk_i) begin
    valid_q <= rst_ni && in_valid_i;
    if (!in_shift_i[6]) begin
      high_q <= in_shift_i[5] ? {word2, word1} : {32'd0, word2};
      low_q  <= in_shift_i[5] ? {word0, 32'd0} : {word1, word0};
    end else begin  // at 96, word2 is 0
      high_q <= in_shift_i[5] ? {word0, 32'd0} : {word1, word0};
      low_q  <= {in_shift_i[5] ? ~word1 : ~word2, 32'd1};
    end
  end

  modred i_reduce (.clk_i, .rst_ni, .in_valid_i(valid_q), .in_data_i({high_q, low_q}), .out_valid_o, .out_data_o);

`ifndef SYNTHESIS
  contract i_shift_at_most_96 (.clk_i, .rst_ni, .holds_i(!in_valid_i || in_shift_i <= 7'd96));
`endif

endmodule
