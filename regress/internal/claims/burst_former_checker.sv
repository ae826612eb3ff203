// burst_former's bursts are legal, and cover exactly what was asked for, in order.
//
// The checker cuts the requests into runs as the header says, and follows a run of the prover's choice. That run must
// leave as one burst in its turn, and later be the oldest in its turn. It is assumed only that an answer follows its burst.
module burst_former_checker #(
  parameter int Outstanding = 2,
  parameter int Longest     = 16
) (
  input logic        clk_i,
  input logic        rst_ni,
  input logic        req_valid_i,
  input logic [31:0] req_addr_i,
  input logic        pause_i,
  input logic        burst_ready_i,
  input logic        answered_i,
  input logic        follow_i       // follow the run that ends
);

  localparam int CountBits = $clog2(Outstanding + 2);
  localparam int PageBeats = 4096 / 256;  // on the widest bus

  logic [31:0] burst_addr, oldest_addr;
  logic [3:0] burst_len, oldest_len;
  logic req_ready, burst_valid, idle, owed;

  burst_former #(.Outstanding(Outstanding), .Longest(Longest)) i_former (
    .clk_i, .rst_ni, .req_valid_i, .req_ready_o(req_ready), .req_addr_i, .pause_i,
    .burst_valid_o(burst_valid), .burst_ready_i, .burst_addr_o(burst_addr), .burst_len_o(burst_len),
    .oldest_addr_o(oldest_addr), .oldest_len_o(oldest_len), .answered_i, .idle_o(idle), .owed_o(owed)
  );

  logic [31:0] start_q;  // of the open run
  logic [3:0] more_q;    // its requests after the first
  logic [35:0] run_q;    // the followed one
  logic [CountBits-1:0] unsent_q, sent_q, ahead_q;  // runs that are not answered; and of them, those before the followed one
  logic open_q, following_q, consecutive, joins, ends, leaves;

  assign consecutive = open_q && req_valid_i && req_addr_i - start_q == 32'(more_q) + 32'd1;
  assign joins = consecutive && req_addr_i % 32'(Longest) != 32'd0;
  assign ends = open_q && req_ready && !joins;
  assign leaves = burst_valid && burst_ready_i;

  jam_checker #(.Cycles(latency_pkg::Fifo - 1)) i_jam (.clk_i, .rst_ni, .silent_i(unsent_q != CountBits'(0) && !burst_valid));
  offer_checker #(.Width(36)) i_offer (
    .clk_i, .rst_ni, .valid_i(burst_valid), .ready_i(burst_ready_i), .data_i({burst_addr, burst_len})
  );

  always @(posedge clk_i) begin
    if (req_valid_i && req_ready) begin
      more_q <= joins ? more_q + 4'd1 : 4'd0;
      if (!joins) start_q <= req_addr_i;
    end
    if (!following_q) run_q <= {start_q, more_q};
    open_q      <= rst_ni && (req_ready ? req_valid_i : open_q);
    unsent_q    <= rst_ni ? unsent_q + CountBits'(ends) - CountBits'(leaves) : CountBits'(0);
    sent_q      <= rst_ni ? sent_q + CountBits'(leaves) - CountBits'(answered_i) : CountBits'(0);
    ahead_q     <= (following_q ? ahead_q : unsent_q + sent_q) - CountBits'(answered_i);
    following_q <= rst_ni && (following_q ? !(answered_i && ahead_q == CountBits'(0)) : ends && follow_i);

    if (rst_ni) begin
      if (answered_i) assume (sent_q != CountBits'(0));

      if (burst_valid) begin
        assert (unsent_q != CountBits'(0));
        assert (32'(burst_len) < 32'(Longest));
        assert (burst_addr % 32'(PageBeats) + 32'(burst_len) < 32'(PageBeats));
        if (following_q && ahead_q == sent_q) assert ({burst_addr, burst_len} == run_q);
      end
      if (following_q && ahead_q == CountBits'(0) && sent_q != CountBits'(0)) assert ({oldest_addr, oldest_len} == run_q);
      assert (sent_q <= CountBits'(Outstanding));
      assert (idle == (!open_q && unsent_q == CountBits'(0) && sent_q == CountBits'(0)));
      assert (owed == (sent_q > CountBits'(answered_i)));
      if (pause_i) assert (!req_ready);
      if (!pause_i && unsent_q == CountBits'(0) && sent_q < CountBits'(Outstanding)) assert (req_ready);

      cover (ends && consecutive && req_addr_i % 32'(PageBeats) == 32'd0);
      cover (leaves && following_q && ahead_q == sent_q && burst_len == 4'(Longest - 1) && burst_addr[31]);
      cover (sent_q == CountBits'(Outstanding) && req_valid_i && !pause_i);
      cover (answered_i && following_q && ahead_q == CountBits'(0));
    end
  end

endmodule
