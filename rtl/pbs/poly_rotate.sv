// f * X^amount, modulo X^N + 1.
//
// In and out are strided: lane j of beat t is coefficient j * N/T + t, in [0, q). In that order the
// amount's low bits offset the address of one wide RAM, and its high bits turn the lanes. Beats in
// may have gaps between them; a polynomial leaves without any.
//
// Storage: 2N words. Throughput: a polynomial every N/T cycles. Latency: latency_pkg::poly_rotate.
module poly_rotate #(
  parameter int N      = 1024,  // coefficients in a polynomial
  parameter int T      = 2,     // coefficients in a beat
  parameter int Native = 0      // 1: they are any words, modulo 2^64
) (
  input  logic                 clk_i,
  input  logic                 rst_ni,
  input  logic                 in_valid_i,
  input  logic [64*T-1:0]      in_data_i,
  input  logic [$clog2(N):0]   in_amount_i,  // in [0, 2N); read with a polynomial's last beat
  output logic                 out_valid_o,
  output logic [64*T-1:0]      out_data_o
);

  localparam int Beats = latency_pkg::beats(N, T);
  localparam int Latency = latency_pkg::poly_rotate(N, T);
  localparam int BeatBits = $clog2(Beats);
  localparam int LaneBits = index_pkg::bits(T);

  shape_guard #(.N(N), .T(T)) i_guard ();

  logic [BeatBits-1:0] in_beat, out_beat, source_beat;
  logic in_done, out_done, bank_q, reading_q;
  logic [$clog2(N):0] amount_q;
  logic [LaneBits:0] source_lane, read_lane_q, source_lane_q;  // of lane 0; the top bit means negated
  logic [64*T-1:0] source;

  counter #(.Count(Beats)) i_in_beat (.clk_i, .rst_ni, .step_i(in_valid_i), .value_o(in_beat), .wrap_o(in_done));
  counter #(.Count(Beats)) i_out_beat (.clk_i, .rst_ni, .step_i(reading_q), .value_o(out_beat), .wrap_o(out_done));

  assign {source_lane, source_beat} = {{(LaneBits + 1) {1'b0}}, out_beat} - amount_q;

  ram #(.Width(64 * T), .Depth(2 * Beats), .Registered(1), .NeverCollides(1)) i_banks (
    .clk_i,
    .write_i(in_valid_i), .write_addr_i({bank_q, in_beat}), .write_data_i(in_data_i),
    .read_i(reading_q), .read_addr_i({!bank_q, source_beat}), .read_data_o(source)
  );

  always_ff @(posedge clk_i) begin
    if (in_done) amount_q <= in_amount_i;
    read_lane_q   <= source_lane;
    source_lane_q <= read_lane_q;
    if (!rst_ni) begin
      bank_q    <= 1'b0;
      reading_q <= 1'b0;
    end else begin
      bank_q    <= bank_q ^ in_done;
      reading_q <= in_done || (reading_q && !out_done);
    end
  end

  // A barrel shifter: each tier turns the lanes by the next power of two, or not at all.
  for (genvar b = 0; b <= LaneBits; b++) begin : gen_tier
    logic [64*T-1:0] lanes;
    if (b == 0) begin : gen_source
      assign lanes = source;
    end else begin : gen_turn
      localparam int Cut = 64 << (b - 1);
      logic [64*T-1:0] previous;
      assign previous = gen_tier[b-1].lanes;
      assign lanes = source_lane_q[b-1] ? {previous[Cut-1:0], previous[64*T-1:Cut]} : previous;
    end
  end

  logic [64*T-1:0] turned_q, signed_lanes;

  for (genvar j = 0; j < T; j++) begin : gen_lane
    logic negate_q;
    always_ff @(posedge clk_i) negate_q <= 1'((source_lane_q + (LaneBits + 1)'(j)) >> LaneBits);
    modneg #(.Native(Native)) i_negate (.negate_i(negate_q), .data_i(turned_q[64*j+:64]), .data_o(signed_lanes[64*j+:64]));
  end

  always_ff @(posedge clk_i) begin
    turned_q   <= gen_tier[LaneBits].lanes;
    out_data_o <= signed_lanes;
  end

  valid_delay #(.Cycles(Latency - Beats)) i_valid (.clk_i, .rst_ni, .valid_i(reading_q), .valid_o(out_valid_o));

endmodule
