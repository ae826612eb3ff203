// Extracts the LWE ciphertext of coefficient h from a GLWE ciphertext (A, B).
//
// In:  K + 1 polynomials, body last, strided (lane j of beat t is coefficient j * N/T + t), in [0, q).
// Out: K * N + 1 words. Word i * N + j is A[i][h - j] for j <= h, and else -A[i][N + h - j]. The last
//      word is B[h].
//
// With Several, in_index_i is {last, stride, h}, of 3, log2(N) and log2(2N) bits. The samples of h, h + stride and so on
// up to h + last * stride then follow one another. Indices count modulo 2N, and h + N gives the negation of h's sample.
//
// Either stream may stall. It takes up to Depth ciphertexts in at a beat a cycle.
// Throughput: a word a cycle. Latency: latency_pkg::sample_extract.
module sample_extract #(
  parameter  int N          = 1024,  // coefficients in a polynomial
  parameter  int T          = 2,     // coefficients in a beat
  parameter  int K          = 1,     // mask polynomials in a ciphertext
  parameter  int Depth      = 2,     // ciphertexts held
  parameter  int Native     = 0,     // 1: coefficients are any words, modulo 2^64
  parameter  int Several    = 0,     // 1: a ciphertext gives up to eight samples
  localparam int ChoiceBits = index_pkg::choice_bits(N, Several)
) (
  input  logic                  clk_i,
  input  logic                  rst_ni,
  input  logic                  in_valid_i,
  output logic                  in_ready_o,
  input  logic [64*T-1:0]       in_data_i,
  input  logic [ChoiceBits-1:0] in_index_i,   // h; read with a ciphertext's last beat
  output logic                  out_valid_o,
  input  logic                  out_ready_i,
  output logic [63:0]           out_data_o,
  output logic                  out_last_o,   // this word is a body,
  output logic                  out_final_o   // and of the ciphertext's last sample
);

  // verilator lint_off UNUSEDPARAM
  localparam int Latency = latency_pkg::sample_extract(N, T, K);
  // verilator lint_on UNUSEDPARAM
  localparam int LogN = $clog2(N);
  localparam int PolyBeats = latency_pkg::beats(N, T);
  localparam int Beats = (K + 1) * PolyBeats;  // in a ciphertext
  localparam int Polys = Depth * (K + 1);
  localparam int BeatBits = $clog2(PolyBeats);
  localparam int LaneBits = index_pkg::bits(T);
  localparam int WordBits = $clog2(K * N + 1);

  shape_guard #(.N(N), .T(T), .K(K)) i_guard ();
  if (Depth < 1) begin : gen_bad_depth
    Depth_must_be_at_least_1 i_stop ();
  end

  logic [$clog2(Depth*Beats)-1:0] write_addr;
  logic [$clog2(Beats)-1:0] unused_beat;
  logic [$clog2(Polys)-1:0] poly_q, first_poly_q, next_poly;
  logic [WordBits-1:0] word;
  logic [ChoiceBits-1:0] choice;
  logic [LogN:0] index, offset_q;  // the second is this sample's index less the first one's, less the word's position
  logic [LogN:0] sample_offset_q, next_offset;
  logic [LogN-1:0] stride, position;
  logic [2:0] last_sample, sample_q;
  logic write, write_done, full, stored, advance, read, sample_done, read_done;
  logic unused_write_wrap, unused_empty, unused_ready;

  assign in_ready_o = !full;
  assign write = in_valid_i && !full;
  assign advance = !out_valid_o || out_ready_i;
  assign read = stored && advance;
  assign position = LogN'(word & WordBits'(N - 1));
  assign {last_sample, stride, index} = (2 * LogN + 4)'(choice);
  assign read_done = sample_done && sample_q == last_sample;
  assign next_offset = sample_offset_q + {1'b0, stride};
  assign next_poly = poly_q == $clog2(Polys)'(Polys - 1) ? '0 : poly_q + $clog2(Polys)'(1);

  always_ff @(posedge clk_i) begin
    if (!rst_ni || read_done) begin
      {sample_q, sample_offset_q, offset_q} <= '0;
    end else if (sample_done) begin
      {sample_q, sample_offset_q, offset_q} <= {sample_q + 3'd1, next_offset, next_offset};
    end else if (read) begin
      offset_q <= &position ? sample_offset_q : offset_q - (LogN + 1)'(1);
    end

    if (!rst_ni) {first_poly_q, poly_q} <= '0;
    else if (read_done) {first_poly_q, poly_q} <= {next_poly, next_poly};
    else if (sample_done) poly_q <= first_poly_q;
    else if (read && &position) poly_q <= next_poly;
  end

  counter #(.Count(Depth * Beats)) i_write_addr (
    .clk_i, .rst_ni, .step_i(write), .value_o(write_addr), .wrap_o(unused_write_wrap)
  );
  counter #(.Count(Beats)) i_write_beat (.clk_i, .rst_ni, .step_i(write), .value_o(unused_beat), .wrap_o(write_done));
  counter #(.Count(K * N + 1)) i_word (.clk_i, .rst_ni, .step_i(read), .value_o(word), .wrap_o(sample_done));
  occupancy #(.Capacity(Depth)) i_held (
    .clk_i, .rst_ni, .add_i(write_done), .remove_i(read_done), .empty_o(unused_empty), .full_o(full)
  );
  fifo #(.Width(ChoiceBits), .Depth(Depth), .NeverFull(1), .NeverEmpty(1)) i_indices (
    .clk_i, .rst_ni, .in_valid_i(write_done), .in_ready_o(unused_ready), .in_data_i(in_index_i),
    .out_valid_o(stored), .out_ready_i(read_done), .out_data_o(choice)
  );

  // Four stages, which stall together: read a beat, take it from the RAM, pick its lane, negate.
  logic [BeatBits-1:0] source_beat;
  logic [LaneBits-1:0] source_lane, read_lane_q, source_lane_q;
  logic wrapped;
  logic [2:0] valid_q, last_q, final_q, negate_q;
  logic [64*T-1:0] source, source_q;
  logic [63:0] picked_q, signed_word;

  assign {wrapped, source_lane, source_beat} = index + offset_q;

  ram #(.Width(64 * T), .Depth(Depth * Beats), .NeverCollides(1)) i_ciphertexts (
    .clk_i,
    .write_i(write), .write_addr_i(write_addr), .write_data_i(in_data_i),
    .read_i(read), .read_addr_i({poly_q, source_beat}), .read_data_o(source)
  );
  modneg #(.Native(Native)) i_negate (.negate_i(negate_q[2]), .data_i(picked_q), .data_o(signed_word));

  always_ff @(posedge clk_i) begin
    if (!rst_ni) {out_valid_o, valid_q} <= '0;
    else if (advance) {out_valid_o, valid_q} <= {valid_q, read};

    if (advance) begin
      {out_last_o, last_q}   <= {last_q, sample_done};
      {out_final_o, final_q} <= {final_q, read_done};
      negate_q      <= {negate_q[1:0], wrapped};
      read_lane_q   <= source_lane;
      source_lane_q <= read_lane_q;
      source_q      <= source;
      picked_q      <= source_q[64*source_lane_q+:64];
      out_data_o    <= signed_word;
    end
  end

endmodule
