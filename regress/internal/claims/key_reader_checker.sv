// key_reader keeps AXI's rules, breaks no contract of its FIFOs, and does not jam, even if a run is abandoned.
//
// It is assumed that run_i, the base and a key's first address are as the header says. The unit may stall for ever.
// The second half of this file states the invariant, which ABC is slow to find, and that is proved too.
module key_reader_checker #(
  parameter int Words    = 1,
  parameter int Beats    = 8,
  parameter int BusWidth = 128
) (
  input logic                clk_i,
  input logic                rst_ni,
  input logic                run_i,
  input logic [63:0]         base_i,
  input logic                req_valid_i,
  input logic [31:0]         req_addr_i,
  input logic                rsp_ready_i,
  input logic                arready_i,
  input logic                rvalid_i,
  input logic [BusWidth-1:0] rdata_i,
  input logic [1:0]          rresp_i
);

  localparam int Ahead = 3, Outstanding = 2, Longest = 2;
  localparam int BeatBits = index_pkg::bits(Beats);

  logic [64*Words-1:0] unused_data;
  logic [63:0] araddr;
  logic [31:0] unused_addr;
  logic [7:0] arlen;
  logic req_ready, rsp_valid, idle, arvalid, owes, unused_error, unused_owed;

  key_reader #(
    .Words(Words), .Beats(Beats), .BusWidth(BusWidth), .Ahead(Ahead), .Outstanding(Outstanding), .Longest(Longest)
  ) i_reader (
    .clk_i, .rst_ni, .run_i, .base_i, .req_valid_i, .req_ready_o(req_ready), .req_addr_i,
    .rsp_valid_o(rsp_valid), .rsp_ready_i, .rsp_data_o(unused_data),
    .error_o(unused_error), .error_addr_o(unused_addr), .idle_o(idle),
    .arvalid_o(arvalid), .arready_i, .araddr_o(araddr), .arlen_o(arlen), .rvalid_i, .rdata_i, .rresp_i, .owed_o(unused_owed)
  );
  read_port_checker #(.DataWidth(BusWidth), .Outstanding(Outstanding), .Longest(Longest)) i_memory (
    .clk_i, .rst_ni, .arvalid_i(arvalid), .arready_i, .arid_i(1'b0), .araddr_i(araddr), .arlen_i(arlen),
    .rvalid_i, .rid_i(1'b0), .owes_o(owes)
  );

  logic [BeatBits-1:0] asked_q;  // of the key's beats
  logic ran_q, abandoned_q;

  jam_checker #(.Cycles(Longest + latency_pkg::Fifo + 6)) i_jam (
    .clk_i, .rst_ni, .silent_i(!arvalid && !owes && (run_i ? !rsp_valid && !req_ready : !idle))
  );

  always @(posedge clk_i) begin
    ran_q       <= run_i;
    abandoned_q <= rst_ni && (abandoned_q || (ran_q && !run_i && owes));
    if (!run_i) asked_q <= BeatBits'(0);
    else if (req_valid_i && req_ready) asked_q <= asked_q == BeatBits'(Beats - 1) ? BeatBits'(0) : asked_q + BeatBits'(1);

    if (run_i) assume (rst_ni && (ran_q || idle));
    if (run_i && req_valid_i && asked_q == BeatBits'(0)) assume (req_addr_i % 32'(BusWidth / 64) == 32'd0);
    assume (base_i % 64'd4096 == 64'd0);

    if (rst_ni) begin
      cover (i_reader.gen_port[0].i_port.no_room && i_reader.gen_port[0].beat_valid && 4'(i_reader.gen_port[0].i_port.i_beats.i_stored.count_q) == 4'(Ahead - 2));
      cover (run_i && abandoned_q && rsp_valid);
    end
  end

  // The lengths of a FIFO's first two bursts, the oldest lowest. It is all 1 if the FIFO is in no state that it can reach.
  function automatic logic [7:0] lengths(input logic valid, input logic [1:0] stored, input logic read, input logic write,
                                         input logic [4:0] out, input logic [4:0] word0, input logic [4:0] word1);
    logic [4:0] older, newer;  // each with the lowest bit of its address
    older = valid ? out : stored == 2'd0 ? 5'd0 : read ? word1 : word0;
    newer = !valid || stored == 2'd0 ? 5'd0 : read ? word1 : word0;
    lengths = stored > 2'd1 || write != (read ^ stored[0]) || 4'(older[4]) + older[3:0] > 4'd1 || 4'(newer[4]) + newer[3:0] > 4'd1
        || older[3] || newer[3] ? 8'hff : {newer[3:0], older[3:0]};
  endfunction

  logic [7:0] unsent_lengths, all_lengths;
  logic [3:0] unsent, unanswered, sent, taken, beat, open_beats, pending;
  logic arrived, answered;

  assign unsent = 4'(i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.i_unsent.i_stored.count_q) + 4'(i_reader.gen_port[0].i_port.i_reader.burst_valid);
  assign unsent_lengths = lengths(
      i_reader.gen_port[0].i_port.i_reader.burst_valid, i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.i_unsent.i_stored.count_q,
      i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.i_unsent.read_addr, i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.i_unsent.write_addr,
      i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.i_unsent.out_data_o[4:0],
      i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.i_unsent.i_items.words_q[0][4:0],
      i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.i_unsent.i_items.words_q[1][4:0]
  );
  assign unanswered = 4'(i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.i_unanswered.i_stored.count_q)
      + 4'(i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.unused_valid);
  assign all_lengths = lengths(
      i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.unused_valid, i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.i_unanswered.i_stored.count_q,
      i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.i_unanswered.read_addr, i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.i_unanswered.write_addr,
      i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.i_unanswered.out_data_o[4:0],
      i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.i_unanswered.i_items.words_q[0][4:0],
      i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.i_unanswered.i_items.words_q[1][4:0]
  );
  assign sent = 4'(i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.sent_q);
  assign taken = 4'(i_memory.gen_id[0].bursts_q);
  assign beat = i_reader.gen_port[0].i_port.i_reader.gen_client[0].beat_q;
  assign arrived = i_reader.gen_port[0].i_port.i_reader.valid_q;
  assign answered = arrived && beat == all_lengths[3:0];
  assign open_beats = i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.open_q ? i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.len_q + 4'd1 : 4'd0;
  assign pending = open_beats + unanswered + all_lengths[3:0] + all_lengths[7:4] - beat;

  always @(posedge clk_i) begin
    if (rst_ni) begin
      // Each burst is open, unsent, on offer, with the memory, or at its last beat.
      if (i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.open_q) begin
        assert (5'(i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.len_q) + 5'(i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.addr_q[0]) <= 5'd1);
        assert (i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.next_q == open_beats
            + i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.addr_q[3:0]);
      end
      assert (all_lengths != 8'hff && unanswered == 4'(i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.i_outstanding.count_q));
      assert (unanswered == unsent + sent && unsent_lengths == all_lengths >> 4 * sent);
      assert (sent == 4'(arvalid) + taken + 4'(answered));
      if (sent != 4'd0) assert (i_reader.gen_port[0].i_port.i_reader.gen_client[0].i_former.unused_valid);
      if (arvalid) assert (arlen == {4'd0, sent == 4'd1 ? all_lengths[3:0] : all_lengths[7:4]});
      if (taken > 4'd0) assert (i_memory.gen_id[0].lens_q[0] == (answered ? all_lengths[4] : all_lengths[0]));
      if (taken > 4'd1) assert (i_memory.gen_id[0].lens_q[1] == all_lengths[4]);
      assert (beat <= all_lengths[3:0] && 4'(i_memory.gen_id[0].beats_q) == (answered ? 4'd0 : beat + 4'(arrived)));
      if (arrived) assert (i_reader.gen_port[0].i_port.arrived);
      if (beat != 4'd0 || arrived) assert (taken != 4'd0 || answered);

      // Each beat that has room reserved is on its way, or stored.
      if (ran_q) assert (4'(i_reader.gen_port[0].i_port.i_reserved.count_q) == pending + 4'(i_reader.gen_port[0].i_port.i_beats.i_stored.count_q) + 4'(i_reader.gen_port[0].beat_valid));
      assert (i_reader.gen_port[0].next_ready || i_reader.gen_port[0].addr_valid);
      assert (i_reader.gen_port[0].beat_ready || i_reader.stored);
      if (ran_q) assert (asked_q == i_reader.unused_request && i_reader.first_q == (asked_q == BeatBits'(0)));
      if (!ran_q) assert (!(|{i_reader.gen_port[0].i_port.i_reserved.count_q, i_reader.gen_port[0].i_port.i_beats.i_stored.count_q, i_reader.gen_port[0].beat_valid, i_reader.reading_q, i_reader.gen_port[0].addr_valid}));
    end
  end

endmodule
