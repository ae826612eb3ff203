// Collects a batch's results, then writes them to memory, and reports when each command is done.
//
// Results come as [word][member] and leave as [member][word], through a queue for each member. The
// first queue also keeps a MulAdd's x until y arrives.
//
// Throughput: a word a cycle. Latency: two cycles, from the batch's last result to its first write.
module keyswitch_writer #(
  parameter  int LweDim     = 500,
  parameter  int MaxDim     = 1024,  // mask words in a MulAdd's widest operand
  parameter  int Batch      = 3,
  parameter  int AddrWidth  = 32,
  localparam int MemberBits = index_pkg::bits(Batch),
  localparam int WordBits   = index_pkg::bits(MaxDim + 1)
) (
  input  logic                  clk_i,
  input  logic                  rst_ni,
  input  logic                  cmd_taken_i,
  input  logic [AddrWidth-1:0]  cmd_output_addr_i,
  input  logic [MemberBits-1:0] last_member_i,
  input  logic [WordBits-1:0]   last_word_i,  // of an output
  input  logic                  x_valid_i,
  input  logic [63:0]           x_data_i,
  input  logic                  x_used_i,     // at least latency_pkg::RegisteredFifo after that word came
  output logic [63:0]           x_data_o,
  input  logic                  in_valid_i,
  input  logic [63:0]           in_data_i,
  input  logic                  in_last_i,
  output logic                  write_req_valid_o,
  input  logic                  write_req_ready_i,
  output logic [AddrWidth-1:0]  write_req_addr_o,
  output logic [63:0]           write_req_data_o,
  input  logic                  write_rsp_valid_i,
  output logic                  write_rsp_ready_o,
  output logic                  done_valid_o,
  input  logic                  done_ready_i,
  output logic                  finished_o    // the batch's last done leaves
);

  logic [MemberBits-1:0] in_member, out_member, unused_member;
  logic [WordBits-1:0] word, unused_word;
  logic [AddrWidth-1:0] base;
  logic [64*Batch-1:0] heads;
  logic last_q, write, sent, all_sent, written, unused_wrap, unused_ready, unused_valid;

  // A queue holds a word more than its depth: the body.
  for (genvar m = 0; m < Batch; m++) begin : gen_member
    logic [63:0] tail;
    logic push, pop, unused_room, unused_head;

    assign tail = m == 0 && x_valid_i ? x_data_i : in_data_i;
    assign push = (in_valid_i || x_valid_i) && in_member == MemberBits'(m);
    assign pop = (write || x_used_i) && out_member == MemberBits'(m);

    fifo #(.Depth(m == 0 ? MaxDim : LweDim), .NeverFull(1), .NeverEmpty(1), .Registered(1)) i_results (
      .clk_i, .rst_ni, .in_valid_i(push), .in_ready_o(unused_room), .in_data_i(tail),
      .out_valid_o(unused_head), .out_ready_i(pop), .out_data_o(heads[64*m+:64])
    );
  end

  fifo #(.Width(AddrWidth), .Depth(Batch), .NeverFull(1), .NeverEmpty(1)) i_addresses (
    .clk_i, .rst_ni, .in_valid_i(cmd_taken_i), .in_ready_o(unused_ready), .in_data_i(cmd_output_addr_i),
    .out_valid_o(unused_valid), .out_ready_i(sent), .out_data_o(base)
  );
  span_counter #(.Width(MemberBits)) i_in_member (
    .clk_i, .rst_ni, .last_i(last_member_i), .step_i(in_valid_i), .value_o(in_member), .wrap_o(unused_wrap)
  );
  span_counter #(.Width(WordBits)) i_word (
    .clk_i, .rst_ni, .last_i(last_word_i), .step_i(write), .value_o(word), .wrap_o(sent)
  );
  span_counter #(.Width(MemberBits)) i_out_member (
    .clk_i, .rst_ni, .last_i(last_member_i), .step_i(sent), .value_o(out_member), .wrap_o(all_sent)
  );
  span_counter #(.Width(WordBits)) i_acknowledged (
    .clk_i, .rst_ni, .last_i(last_word_i), .step_i(write_rsp_valid_i && write_rsp_ready_o),
    .value_o(unused_word), .wrap_o(written)
  );
  span_counter #(.Width(MemberBits)) i_done (
    .clk_i, .rst_ni, .last_i(last_member_i), .step_i(done_valid_o && done_ready_i),
    .value_o(unused_member), .wrap_o(finished_o)
  );

  assign x_data_o = heads[63:0];
  assign write = write_req_valid_o && write_req_ready_i;
  assign write_req_addr_o = base + AddrWidth'(word);
  assign write_req_data_o = heads[64*out_member+:64];
  assign write_rsp_ready_o = !done_valid_o || done_ready_i;

  always_ff @(posedge clk_i) begin
    last_q            <= rst_ni && in_last_i;
    write_req_valid_o <= rst_ni && (last_q || (write_req_valid_o && !all_sent));
    done_valid_o      <= rst_ni && (written || (done_valid_o && !done_ready_i));
  end

endmodule
