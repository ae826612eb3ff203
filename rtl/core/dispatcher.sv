// Passes instructions to pbs or keyswitch, and follows the unit's batches.
//
// It takes an instruction only if that fits the open batch, so a batch closes only when it is full
// or flushed. The unit finishes in order, so a queue of window slots says which one each done is for.
module dispatcher #(
  parameter  int Batch    = 3,
  parameter  int Window   = 64,
  localparam int SlotBits = $clog2(Window)
) (
  input  logic                clk_i,
  input  logic                rst_ni,
  input  logic                offer_i,              // need not stay
  input  logic [191:0]        offer_instruction_i,
  input  logic [31:0]         offer_key_i,
  input  logic                offer_alone_i,        // it joins no batch
  input  logic [SlotBits-1:0] offer_slot_i,
  output logic                taken_o,
  input  logic                close_i,              // only with open_o: flush that batch
  output logic                open_o,               // a batch has members, and room for more
  output logic                busy_o,               // a closed batch has not finished
  output logic                batch_o,              // a batch closes, and will read its key
  output logic                changed_o,            // an offer that it has refused may fare better now

  output logic                cmd_valid_o,
  input  logic                cmd_ready_i,
  output logic [191:0]        cmd_instruction_o,
  output logic                flush_o,
  input  logic                done_i,
  output logic [SlotBits-1:0] done_slot_o
);

  localparam int SizeBits = $clog2(Batch + 1);

  logic [SizeBits-1:0] size_q;
  logic [SlotBits:0] unfinished_q;
  logic [31:0] key_q;
  logic fits, joins, unused_ready, unused_valid;

  assign fits = !open_o || (!offer_alone_i && offer_key_i == key_q);
  assign taken_o = offer_i && fits && (!cmd_valid_o || cmd_ready_i);
  assign joins = taken_o && !offer_alone_i;
  assign flush_o = close_i && !cmd_valid_o;
  assign batch_o = flush_o || (joins && size_q == SizeBits'(Batch - 1));
  assign busy_o = unfinished_q != (SlotBits + 1)'(size_q);
  assign changed_o = (cmd_valid_o && cmd_ready_i) || flush_o;

  fifo #(.Width(SlotBits), .Depth(Window), .NeverFull(1), .NeverEmpty(1), .Eager(1)) i_slots (
    .clk_i, .rst_ni, .in_valid_i(taken_o), .in_ready_o(unused_ready), .in_data_i(offer_slot_i),
    .out_valid_o(unused_valid), .out_ready_i(done_i), .out_data_o(done_slot_o)
  );

  always_ff @(posedge clk_i) begin
    // These load whenever they are free, so that their enables do not wait for the comparison of keys.
    if (!cmd_valid_o || cmd_ready_i) cmd_instruction_o <= offer_instruction_i;
    if (!open_o) key_q <= offer_key_i;
    if (!rst_ni) begin
      cmd_valid_o  <= 1'b0;
      open_o       <= 1'b0;
      size_q       <= '0;
      unfinished_q <= '0;
    end else begin
      cmd_valid_o <= taken_o || (cmd_valid_o && !cmd_ready_i);
      open_o      <= !batch_o && (open_o || joins);
      if (batch_o) size_q <= '0;
      else if (joins) size_q <= size_q + SizeBits'(1);
      if (taken_o != done_i) unfinished_q <= done_i ? unfinished_q - (SlotBits + 1)'(1) : unfinished_q + (SlotBits + 1)'(1);
    end
  end

`ifndef SYNTHESIS
  contract i_close_only_when_open (.clk_i, .rst_ni, .holds_i(!close_i || open_o));
`endif

endmodule
