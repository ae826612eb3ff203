// Holds Batch lookup tables, each turned by X^-body, and gives them to blind_rotate.
//
// In:  a word a cycle in memory order, in [0, q). Each word goes straight to its turned place.
// Out: a beat a cycle in strided order, for each started batch.
//
// The caller starts a batch only when its tables are in, and writes only over released tables.
module table_buffer #(
  parameter  int N        = 1024,
  parameter  int T        = 2,
  parameter  int K        = 1,
  parameter  int Batch    = 3,
  localparam int SizeBits = $clog2(Batch + 1)
) (
  input  logic                clk_i,
  input  logic                rst_ni,
  input  logic                in_valid_i,
  input  logic [63:0]         in_data_i,
  input  logic [$clog2(N):0]  in_body_i,
  input  logic                start_valid_i,
  output logic                start_ready_o,
  input  logic [SizeBits-1:0] start_size_i,
  output logic                release_o,      // the oldest table's room is free
  output logic                out_valid_o,
  input  logic                out_ready_i,
  output logic [64*T-1:0]     out_data_o,
  output logic                out_last_o      // the batch's last beat
);

  localparam int PolyBeats = latency_pkg::beats(N, T);
  localparam int Beats = (K + 1) * PolyBeats;  // in a table
  localparam int Polys = Batch * (K + 1);
  localparam int AddrBits = $clog2(Batch * Beats);
  localparam int BeatBits = $clog2(PolyBeats);
  localparam int LaneBits = index_pkg::bits(T);

  logic [$clog2(N)-1:0] position;
  logic [$clog2(Polys)-1:0] poly;
  logic [BeatBits-1:0] beat;
  logic [LaneBits-1:0] lane, turned_lane_q, lane_q;
  logic [AddrBits-1:0] turned_addr_q, write_addr_q;
  logic [63:0] word_q, signed_word, signed_q;
  logic poly_done, wrapped, negate_q, turned_q, write_q, unused_poly_wrap;

  counter #(.Count(N)) i_position (.clk_i, .rst_ni, .step_i(in_valid_i), .value_o(position), .wrap_o(poly_done));
  counter #(.Count(Polys)) i_poly (.clk_i, .rst_ni, .step_i(poly_done), .value_o(poly), .wrap_o(unused_poly_wrap));
  modneg i_negate (.negate_i(negate_q), .data_i(word_q), .data_o(signed_word));

  assign {wrapped, lane, beat} = {1'b0, position} - in_body_i;

  always_ff @(posedge clk_i) begin
    turned_q      <= in_valid_i;  // needs no reset: every word is loaded again before it is read
    turned_addr_q <= {poly, beat};
    turned_lane_q <= lane;
    negate_q      <= wrapped;
    word_q        <= in_data_i;

    {write_q, write_addr_q, lane_q, signed_q} <= {turned_q, turned_addr_q, turned_lane_q, signed_word};
  end

  logic [AddrBits-1:0] read_addr;
  logic [$clog2(Beats)-1:0] unused_beat;
  logic [SizeBits-1:0] unused_member;
  logic started, read, batch_done, unused_read_wrap;

  assign read = started && (!out_valid_o || out_ready_i);

  batch_walker #(.Batch(Batch)) i_walker (
    .clk_i, .rst_ni, .start_valid_i, .start_ready_o, .start_size_i,
    .active_o(started), .step_i(release_o), .member_o(unused_member), .wrap_o(batch_done), .finish_i(batch_done)
  );
  counter #(.Count(Beats)) i_read_beat (.clk_i, .rst_ni, .step_i(read), .value_o(unused_beat), .wrap_o(release_o));
  counter #(.Count(Batch * Beats)) i_read_addr (
    .clk_i, .rst_ni, .step_i(read), .value_o(read_addr), .wrap_o(unused_read_wrap)
  );

  for (genvar j = 0; j < T; j++) begin : gen_lane
    ram #(.Depth(Batch * Beats), .NeverCollides(1)) i_words (
      .clk_i,
      .write_i(write_q && lane_q == LaneBits'(j)), .write_addr_i(write_addr_q), .write_data_i(signed_q),
      .read_i(read), .read_addr_i(read_addr), .read_data_o(out_data_o[64*j+:64])
    );
  end

  always_ff @(posedge clk_i) begin
    if (read) out_last_o <= batch_done;
    out_valid_o <= rst_ni && (read || (out_valid_o && !out_ready_i));
  end

`ifndef SYNTHESIS
  localparam int Words = (K + 1) * N;  // in a table

  // verilator coverage_off
  int held_q;  // words

  always_ff @(posedge clk_i) held_q <= rst_ni ? held_q + 32'(in_valid_i) - Words * 32'(release_o) : 0;
  // verilator coverage_on

  contract i_write_only_over_released_tables (.clk_i, .rst_ni, .holds_i(!in_valid_i || held_q < Batch * Words));
  contract i_read_only_whole_tables (.clk_i, .rst_ni, .holds_i(!read || held_q >= Words));
`endif

endmodule
