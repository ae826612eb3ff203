// Holds the switched masks of the batch that is rotating and of the one that is loading.
//
// In:  LweDim words for each ciphertext in turn.
// Out: for each started batch, word 0 of every ciphertext, then word 1 of every one, and so on.
//
// There are at least 2 * Batch slots, used in a ring. A ciphertext loads only after the one Batch
// before it has begun to rotate, and by then the one 2 * Batch before it has taken its last step.
module mask_buffer #(
  parameter  int Width    = 11,
  parameter  int LweDim   = 500,
  parameter  int Batch    = 3,
  localparam int SizeBits = $clog2(Batch + 1)
) (
  input  logic                clk_i,
  input  logic                rst_ni,
  input  logic                in_valid_i,
  input  logic [Width-1:0]    in_data_i,
  input  logic                start_valid_i,
  output logic                start_ready_o,
  input  logic [SizeBits-1:0] start_size_i,
  output logic                out_valid_o,
  input  logic                out_ready_i,
  output logic [Width-1:0]    out_data_o
);

  localparam int SlotBits = $clog2(2 * Batch);
  localparam int StepBits = index_pkg::bits(LweDim);

  logic [StepBits-1:0] write_step, read_step;
  logic [SlotBits-1:0] write_slot, read_slot, first_slot_q;
  logic [SizeBits-1:0] member;
  logic write_done, started, read, step_done, batch_done, unused_wrap;

  assign read = started && (!out_valid_o || out_ready_i);
  assign read_slot = first_slot_q + SlotBits'(member);

  counter #(.Count(LweDim)) i_write_step (.clk_i, .rst_ni, .step_i(in_valid_i), .value_o(write_step), .wrap_o(write_done));
  counter #(.Count(2 ** SlotBits)) i_write_slot (.clk_i, .rst_ni, .step_i(write_done), .value_o(write_slot), .wrap_o(unused_wrap));
  batch_walker #(.Batch(Batch)) i_walker (
    .clk_i, .rst_ni, .start_valid_i, .start_ready_o, .start_size_i,
    .active_o(started), .step_i(read), .member_o(member), .wrap_o(step_done), .finish_i(batch_done)
  );
  counter #(.Count(LweDim)) i_read_step (.clk_i, .rst_ni, .step_i(step_done), .value_o(read_step), .wrap_o(batch_done));
  ram #(.Width(Width), .Depth((LweDim > 1 ? LweDim : 2) << SlotBits), .NeverCollides(1)) i_words (
    .clk_i,
    .write_i(in_valid_i), .write_addr_i({write_step, write_slot}), .write_data_i(in_data_i),
    .read_i(read), .read_addr_i({read_step, read_slot}), .read_data_o(out_data_o)
  );

  always_ff @(posedge clk_i) begin
    if (!rst_ni) first_slot_q <= '0;
    else if (batch_done) first_slot_q <= read_slot + SlotBits'(1);
    out_valid_o <= rst_ni && (read || (out_valid_o && !out_ready_i));
  end

endmodule
