// Turns residues modulo X^M - theta^M into residues modulo Y^M - 1, whose transforms are cyclic, by
// X = theta * Y: coefficient j of each is multiplied by theta^j. Inverse divides. M is 2^(Bit+1).
//
// The order is ntt_stage's for Bit: the lane number holds the index bits from Bit up.
//
// Throughput: a beat a cycle. Latency: latency_pkg::NttTwist.
module ntt_twist #(
  parameter int N       = 1024,
  parameter int T       = 2,
  parameter int Bit     = 4,
  parameter int Inverse = 0
) (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic            in_valid_i,
  input  logic [64*T-1:0] in_data_i,
  output logic            out_valid_o,
  output logic [64*T-1:0] out_data_o
);

  // The factors repeat with each transform of the block before, which has 32 points or 64.
  localparam int Span = 2 << (Bit + latency_pkg::BlockRanks);
  localparam int Beats = latency_pkg::beats(Span < N ? Span : N, T);

  logic [index_pkg::bits(Beats)-1:0] beat;
  logic [T-1:0] lane_valid;
  logic [64*T-1:0] data_q;  // waits while its factors take a register
  logic valid_q;

  beat_ahead #(.Bits(index_pkg::bits(Beats))) i_beat (.clk_i, .rst_ni, .step_i(in_valid_i), .next_o(beat));

  always_ff @(posedge clk_i) begin
    data_q  <= in_data_i;
    valid_q <= rst_ni && in_valid_i;
  end

  assign out_valid_o = &lane_valid;

  for (genvar lane = 0; lane < T; lane++) begin : gen_lane
    logic [63:0] factor, factor_q;

    always_ff @(posedge clk_i) factor_q <= factor;

    ntt_twist_rom #(.N(N), .T(T), .Bit(Bit), .Lane(lane), .Beats(Beats), .Inverse(Inverse)) i_rom (
      .clk_i, .beat_i(beat), .factor_o(factor)
    );
    modmul i_multiply (
      .clk_i, .rst_ni, .in_valid_i(valid_q), .in_a_i(data_q[64*lane+:64]), .in_b_i(factor_q),
      .out_valid_o(lane_valid[lane]), .out_data_o(out_data_o[64*lane+:64])
    );
  end

endmodule
