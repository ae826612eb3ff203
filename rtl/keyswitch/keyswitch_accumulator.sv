// Adds up each output word of each member of a batch, and reduces it once.
//
// Terms come as [word][beat][member]. A key switch's word has Beats of them, and its last word starts
// from the member's body. A MulAdd's word has one.
//
// Throughput: a term a cycle. Latency, from a word's last term: latency_pkg::KeyswitchAccumulator.
module keyswitch_accumulator #(
  parameter  int Beats      = 512,
  parameter  int Batch      = 3,
  parameter  int WordBits   = 11,
  parameter  int Native     = 0,  // keyswitch's
  localparam int MemberBits = index_pkg::bits(Batch)
) (
  input  logic                  clk_i,
  input  logic                  rst_ni,
  input  logic                  muladd_i,
  input  logic [MemberBits-1:0] last_member_i,
  input  logic [WordBits-1:0]   last_word_i,
  input  logic                  body_valid_i,
  input  logic [63:0]           body_data_i,
  input  logic                  in_valid_i,
  input  logic [63:0]           in_data_i,
  output logic                  out_valid_o,
  output logic [63:0]           out_data_o,
  output logic                  out_last_o     // of the batch; only with out_valid_o
);

  localparam int BeatBits = index_pkg::bits(Beats);
  localparam int SumBits = 64 + $clog2(Beats + 1);

  logic [MemberBits-1:0] member;
  logic [BeatBits-1:0] beat, last_beat;
  logic [WordBits-1:0] word;
  logic beat_done, word_done, batch_done;

  assign last_beat = muladd_i ? '0 : BeatBits'(Beats - 1);

  span_counter #(.Width(MemberBits)) i_member (
    .clk_i, .rst_ni, .last_i(last_member_i), .step_i(in_valid_i), .value_o(member), .wrap_o(beat_done)
  );
  span_counter #(.Width(BeatBits)) i_beat (
    .clk_i, .rst_ni, .last_i(last_beat), .step_i(beat_done), .value_o(beat), .wrap_o(word_done)
  );
  span_counter #(.Width(WordBits)) i_word (
    .clk_i, .rst_ni, .last_i(last_word_i), .step_i(word_done), .value_o(word), .wrap_o(batch_done)
  );

  logic [SumBits-1:0] sums_q[Batch];
  logic [SumBits-1:0] earlier_q, total_q;
  logic [63:0] body, term_q;
  logic [MemberBits-1:0] term_member_q, total_member_q;
  logic [1:0] valid_q, complete_q;  // of term_q and of total_q
  logic body_queued, with_body, first, complete, follows_q, unused_ready;

  fifo #(.Depth(Batch), .NeverFull(1), .NeverEmpty(1)) i_bodies (
    .clk_i, .rst_ni, .in_valid_i(body_valid_i), .in_ready_o(unused_ready), .in_data_i(body_data_i),
    .out_valid_o(body_queued), .out_ready_i(in_valid_i && with_body), .out_data_o(body)
  );

  // A MulAdd queues no body, and a key switch's first beat of its last word takes them all.
  assign with_body = body_queued && word == last_word_i;
  assign first = beat == '0;
  assign complete = in_valid_i && beat == last_beat;

  // A member's sum so far is in sums_q, unless its last term came one cycle ago or two.
  always_ff @(posedge clk_i) begin
    term_q        <= in_data_i;
    term_member_q <= member;
    follows_q     <= !first && valid_q[0] && term_member_q == member;
    earlier_q     <= with_body ? SumBits'(body) : first ? '0 : valid_q[1] && total_member_q == member ? total_q : sums_q[member];

    total_q        <= SumBits'(term_q) + (follows_q ? total_q : earlier_q);
    total_member_q <= term_member_q;

    if (valid_q[1]) sums_q[total_member_q] <= total_q;
    valid_q    <= {valid_q[0], in_valid_i};
    complete_q <= rst_ni ? {complete_q[0], complete} : '0;
  end

  modred #(.Native(Native)) i_reduce (
    .clk_i, .rst_ni, .in_valid_i(complete_q[1]), .in_data_i(128'(total_q)), .out_valid_o, .out_data_o
  );
  valid_delay #(.Cycles(latency_pkg::KeyswitchAccumulator)) i_last (
    .clk_i, .rst_ni, .valid_i(batch_done), .valid_o(out_last_o)
  );

`ifndef SYNTHESIS
  contract i_last_only_with_valid (.clk_i, .rst_ni, .holds_i(!out_last_o || out_valid_o));
`endif

endmodule
