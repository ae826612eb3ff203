// No instruction starts while an earlier one is unfinished, if they share a word that either of them writes.
//
// The prover chooses the word, and marks two instructions in their extraction index, which the scheduler only carries.
// The checker says by itself what an instruction reads and writes. It is assumed that:
//
//   - an instruction has one of the three opcodes, and stays on offer until it is taken;
//   - its addresses are below 2^AddrBits;
//   - a unit finishes only what it has taken, in order;
//   - blame_i stays high until a reset.
module scheduler_checker #(
  parameter int Window   = 2,
  parameter int Batch    = 2,
  parameter int AddrBits = 3
) (
  input logic                  clk_i,
  input logic                  rst_ni,
  input logic [AddrBits:0]     word_i,       // read in a reset
  input logic                  offer_i,      // the next instruction, with these fields
  input logic [1:0]            kind_i,
  input logic [4*AddrBits-1:0] addresses_i,
  input logic                  mark_i,
  input logic                  twice_i,      // a PBS has two outputs
  input logic                  ended_i,
  input logic [1:0]            cmd_ready_i,
  input logic [1:0]            done_i,
  input logic                  pbs_writing_i,
  input logic                  blame_i,
  input logic                  blame_pbs_i,
  input logic                  blame_write_i,
  input logic [31:0]           blame_addr_i
);

  // Every kind of operand has a size of its own.
  localparam int N = 2, K = 1, LweDim = 1, BootstrapWords = 5, SwitchWords = 6;
  localparam int Narrow = LweDim + 1, Wide = K * N + 1, Table = (K + 1) * N;
  localparam logic [1:0] Pbs = 2'd0, Ks = 2'd1, WideMulAdd = 2'd3;
  localparam int EarlierBit = 16, LaterBit = 17;
  localparam int CountBits = $clog2(Window + 2);

  function automatic logic has(input logic [AddrBits-1:0] start, input int words, input logic [AddrBits:0] word);
    has = 33'(word) >= 33'(start) && 33'(word) < 33'(start) + 33'(words);
  endfunction

  logic [AddrBits:0] word_q;
  logic [AddrBits-1:0] out, x, y, key;
  logic [1:0] kind;
  logic [191:0] instruction;
  logic [383:0] command;
  logic [1:0] cmd_valid, unused_flush, unused_busy, unused_batch;
  logic [31:0] unused_oldest, unused_index;
  logic in_valid_q, in_ready, unused_empty, unused_blamed;
  logic writes, reads, earlier, later, mark_q, twice_q;
  logic earlier_in_q, later_in_q, earlier_writes_q, earlier_done_q, blame_q;

  always @* begin
    if (kind == Pbs) begin
      writes = has(out, twice_q ? 2 * Wide : Wide, word_q);
      reads  = has(x, Narrow, word_q) || has(y, Table, word_q) || has(key, BootstrapWords, word_q);
    end else if (kind == Ks) begin
      writes = has(out, Narrow, word_q);
      reads  = has(x, Wide, word_q) || has(key, SwitchWords, word_q);
    end else begin
      writes = has(out, kind == WideMulAdd ? Wide : Narrow, word_q);
      reads  = has(x, kind == WideMulAdd ? Wide : Narrow, word_q) || has(y, kind == WideMulAdd ? Wide : Narrow, word_q);
    end
  end

  assign earlier = mark_q && !earlier_in_q && (writes || reads);
  assign later = mark_q && earlier_in_q && !later_in_q && (writes || (reads && earlier_writes_q));
  assign instruction = {
    64'(key), 32'(y), 32'(x), 32'(out), 14'd0, later, earlier, 6'd0, kind == Pbs && twice_q, kind == WideMulAdd,
    kind == Pbs ? isa_pkg::OpPbs : kind == Ks ? isa_pkg::OpKs : isa_pkg::OpMulAdd
  };

  scheduler #(
    .N(N), .K(K), .LweDim(LweDim), .BootstrapWords(BootstrapWords), .SwitchWords(SwitchWords), .Batch(Batch), .Window(Window)
  ) i_scheduler (
    .clk_i, .rst_ni, .in_valid_i(in_valid_q), .in_ready_o(in_ready), .in_data_i(instruction), .ended_i,
    .empty_o(unused_empty), .oldest_o(unused_oldest), .cmd_valid_o(cmd_valid), .cmd_ready_i, .cmd_instruction_o(command),
    .flush_o(unused_flush), .done_i, .busy_o(unused_busy), .batch_o(unused_batch), .pbs_writing_i,
    .blame_i, .blame_pbs_i, .blame_write_i, .blame_addr_i, .blamed_o(unused_blamed), .blamed_index_o(unused_index)
  );

  logic [1:0] finishes_earlier, starts_later;
  logic [CountBits-1:0] unfinished_q;

  for (genvar u = 0; u < 2; u++) begin : gen_unit
    logic [CountBits-1:0] running_q, ahead_q;  // all instructions in the unit, and those before the earlier one
    logic taken, has_earlier_q;

    assign taken = cmd_valid[u] && cmd_ready_i[u];
    assign finishes_earlier[u] = done_i[u] && has_earlier_q && ahead_q == CountBits'(0);
    assign starts_later[u] = cmd_valid[u] && command[192*u+LaterBit];

    always @(posedge clk_i) begin
      running_q <= rst_ni ? running_q + CountBits'(taken) - CountBits'(done_i[u]) : CountBits'(0);
      ahead_q <= (has_earlier_q ? ahead_q : running_q) - CountBits'(done_i[u]);
      has_earlier_q <= rst_ni && (has_earlier_q ? !finishes_earlier[u] : taken && command[192*u+EarlierBit]);
      if (rst_ni && done_i[u]) assume (running_q != CountBits'(0));
    end
  end

  always @(posedge clk_i) begin
    if (!in_valid_q || in_ready) {kind, out, x, y, key, mark_q, twice_q} <= {kind_i, addresses_i, mark_i, twice_i};
    if (!rst_ni) word_q <= word_i;
    if (!earlier_in_q) earlier_writes_q <= writes;
    in_valid_q     <= rst_ni && (offer_i || (in_valid_q && !in_ready));
    earlier_in_q   <= rst_ni && (earlier_in_q || (in_ready && earlier));
    later_in_q     <= rst_ni && (later_in_q || (in_ready && later));
    earlier_done_q <= rst_ni && (earlier_done_q || |finishes_earlier);
    blame_q        <= rst_ni && blame_i;
    unfinished_q   <= rst_ni ? unfinished_q + CountBits'(in_ready) - CountBits'(done_i[0]) - CountBits'(done_i[1]) : CountBits'(0);

    if (rst_ni) begin
      if (blame_q) assume (blame_i);

      if (|starts_later) assert (earlier_done_q);

      cover (|starts_later);
      cover (unfinished_q == CountBits'(Window));
    end
  end

endmodule
