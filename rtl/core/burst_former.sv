// Gathers requests at consecutive addresses into bursts, and remembers each until it is answered.
//
// A burst ends at a gap in the requests or the addresses, and at each multiple of Longest. So it crosses
// no 4 KB boundary, on a bus of up to 256 bytes. Throughput: a request a cycle.
module burst_former #(
  parameter int Outstanding = 16,  // bursts: the defaults are enough for a latency of some 230 cycles
  parameter int Longest     = 16   // beats in a burst
) (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        req_valid_i,
  output logic        req_ready_o,
  input  logic [31:0] req_addr_i,     // in beats
  input  logic        pause_i,        // stalls the requests, and does not end the burst
  output logic        burst_valid_o,
  input  logic        burst_ready_i,
  output logic [31:0] burst_addr_o,
  output logic [3:0]  burst_len_o,    // beats, less one
  output logic [31:0] oldest_addr_o,  // of the bursts not yet answered
  output logic [3:0]  oldest_len_o,
  input  logic        answered_i,     // only after that burst has left
  output logic        idle_o,
  output logic        owed_o          // a burst has left, and is not answered by now
);

  localparam int SentBits = $clog2(Outstanding + 1);

  if (Outstanding < 1) begin : gen_bad_outstanding
    Outstanding_must_be_at_least_1 i_stop ();
  end
  if (Longest < 1 || Longest > 16 || (Longest & (Longest - 1)) != 0) begin : gen_bad_longest
    Longest_must_be_a_power_of_two_from_1_to_16 i_stop ();
  end

  logic [31:0] addr_q;
  logic [3:0] len_q, next_q;
  logic [SentBits-1:0] sent_q;  // of those not yet answered
  logic open_q, extends_burst, close, queue_ready, no_room, none, unused_ready, unused_valid;

  assign req_ready_o = queue_ready && !no_room && !pause_i;
  // No burst passes a multiple of 16, so only the low four bits count up.
  assign extends_burst = open_q && req_valid_i && req_addr_i == {addr_q[31:4], next_q}
      && (req_addr_i[3:0] & 4'(Longest - 1)) != '0;
  assign close = open_q && req_ready_o && !extends_burst;
  assign idle_o = !open_q && none;
  assign owed_o = sent_q != SentBits'(answered_i);

  fifo #(.Width(36), .Depth(2), .NeverFull(1), .Eager(1)) i_unsent (
    .clk_i, .rst_ni, .in_valid_i(close), .in_ready_o(queue_ready), .in_data_i({addr_q, len_q}),
    .out_valid_o(burst_valid_o), .out_ready_i(burst_ready_i), .out_data_o({burst_addr_o, burst_len_o})
  );
  fifo #(.Width(36), .Depth(Outstanding), .NeverFull(1), .NeverEmpty(1), .Eager(1)) i_unanswered (
    .clk_i, .rst_ni, .in_valid_i(close), .in_ready_o(unused_ready), .in_data_i({addr_q, len_q}),
    .out_valid_o(unused_valid), .out_ready_i(answered_i), .out_data_o({oldest_addr_o, oldest_len_o})
  );
  occupancy #(.Capacity(Outstanding)) i_outstanding (
    .clk_i, .rst_ni, .add_i(close), .remove_i(answered_i), .empty_o(none), .full_o(no_room)
  );

  always_ff @(posedge clk_i) begin
    if (req_valid_i && req_ready_o) begin
      addr_q[31:4] <= req_addr_i[31:4];
      next_q       <= req_addr_i[3:0] + 4'd1;
      len_q        <= extends_burst ? len_q + 4'd1 : '0;
      if (!extends_burst) addr_q[3:0] <= req_addr_i[3:0];
    end
    if (!rst_ni) open_q <= 1'b0;
    else if (req_ready_o) open_q <= req_valid_i;
    if (!rst_ni) sent_q <= '0;
    else sent_q <= sent_q + SentBits'(burst_valid_o && burst_ready_i) - SentBits'(answered_i);
  end

endmodule
