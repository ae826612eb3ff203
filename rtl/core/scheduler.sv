// Starts instructions out of order on pbs and keyswitch, and decides when a partial batch must go.
//
// A partial batch costs pbs nearly as much time as a full one, and either unit a whole reading of its
// key. So a batch stays open while more members may come:
//
//   - from the fetch, until the window is full or the program has ended;
//   - to keyswitch, while pbs is writing a batch's outputs;
//   - to pbs, while keyswitch has work, or an earlier batch will make room in the window.
//
// A ready MulAdd goes before a new batch of key switches, since it often feeds another member.
module scheduler #(
  parameter int N              = 1024,
  parameter int K              = 1,
  parameter int LweDim         = 500,
  parameter int BootstrapWords = 4096000,
  parameter int SwitchWords    = 4104192,
  parameter int Batch          = 3,
  parameter int Window         = 64
) (
  input  logic         clk_i,
  input  logic         rst_ni,
  input  logic         in_valid_i,
  output logic         in_ready_o,
  input  logic [191:0] in_data_i,
  input  logic         ended_i,          // no more instructions will come
  output logic         empty_o,          // all that came have finished
  output logic [31:0]  oldest_o,         // the index of the first that has not

  // Bit or slice 0 is for pbs, and 1 for keyswitch.
  output logic [1:0]   cmd_valid_o,
  input  logic [1:0]   cmd_ready_i,
  output logic [383:0] cmd_instruction_o,
  output logic [1:0]   flush_o,
  input  logic [1:0]   done_i,
  output logic [1:0]   busy_o,
  output logic [1:0]   batch_o,
  input  logic         pbs_writing_i,

  // See instruction_window.
  input  logic         blame_i,
  input  logic         blame_pbs_i,
  input  logic         blame_write_i,
  input  logic [31:0]  blame_addr_i,
  output logic         blamed_o,
  output logic [31:0]  blamed_index_o
);

  localparam int SlotBits = $clog2(Window);

  logic pass, waiting, ready, pbs, ks, muladd, at_rest, full, settled, ks_idle;
  logic pbs_waits_q, muladd_refused_q, muladd_first_q;
  logic [1:0] offer, taken, close_q, open, changed;
  logic [191:0] instruction;
  logic [SlotBits-1:0] slot;
  logic [2*SlotBits-1:0] done_slots;
  logic [31:0] key, unused_factor, unused_output, unused_x, unused_y;
  logic [23:0] unused_flags;

  instruction_window #(
    .N(N), .K(K), .LweDim(LweDim), .BootstrapWords(BootstrapWords), .SwitchWords(SwitchWords), .Window(Window)
  ) i_window (
    .clk_i, .rst_ni, .in_valid_i, .in_ready_o, .in_data_i,
    .pass_o(pass), .waiting_o(waiting), .offer_o(ready), .instruction_o(instruction), .slot_o(slot), .on_pbs_i(pbs),
    .taken_i(|taken), .changed_i(|changed), .done_i, .done_slots_i(done_slots),
    .at_rest_o(at_rest), .empty_o, .full_o(full), .oldest_o,
    .blame_i, .blame_pbs_i, .blame_write_i, .blame_addr_i, .blamed_o, .blamed_index_o
  );
  // The opcode's two low bits tell the three apart.
  instruction_fields i_fields (
    .instruction_i({instruction[191:8], 6'(isa_pkg::OpPbs >> 2), instruction[1:0]}),
    .pbs_o(pbs), .ks_o(ks), .muladd_o(muladd),
    .wide_o(unused_flags[0]), .reserved_o(unused_flags[7:1]), .index_o(unused_flags[23:8]),
    .output_o(unused_output), .x_o(unused_x), .y_o(unused_y), .operand_o({unused_factor, key})
  );

  assign offer[0] = ready && pbs;
  assign offer[1] = ready && (muladd || (ks && (open[1] || !muladd_first_q)));

  assign settled = at_rest && (full || ended_i) && done_i == '0;
  assign ks_idle = !busy_o[1] && !open[1];

  // A pass that begins meanwhile offers nothing for some cycles, so the decision can take one. While a command is on offer,
  // the last pass may have left members out.
  always_ff @(posedge clk_i) begin
    close_q[0] <= settled && !cmd_valid_o[0] && (ended_i ? ks_idle || !pbs_waits_q : ks_idle && !busy_o[0]);
    close_q[1] <= settled && !cmd_valid_o[1] && !pbs_writing_i;
  end

  for (genvar u = 0; u < 2; u++) begin : gen_unit
    dispatcher #(.Batch(Batch), .Window(Window)) i_dispatcher (
      .clk_i, .rst_ni,
      .offer_i(offer[u]), .offer_instruction_i(instruction), .offer_key_i(key), .offer_alone_i(muladd),
      .offer_slot_i(slot), .taken_o(taken[u]),
      .close_i(close_q[u] && open[u]), .open_o(open[u]), .busy_o(busy_o[u]), .batch_o(batch_o[u]), .changed_o(changed[u]),
      .cmd_valid_o(cmd_valid_o[u]), .cmd_ready_i(cmd_ready_i[u]), .cmd_instruction_o(cmd_instruction_o[192*u+:192]),
      .flush_o(flush_o[u]), .done_i(done_i[u]), .done_slot_o(done_slots[SlotBits*u+:SlotBits])
    );
  end

  // What the last pass saw. The first pass of a run visits nothing, so these need no reset.
  always_ff @(posedge clk_i) begin
    pbs_waits_q      <= !pass && (pbs_waits_q || (waiting && pbs));
    muladd_refused_q <= !pass && (muladd_refused_q || (ready && muladd && !taken[1]));
    if (pass) muladd_first_q <= muladd_refused_q;
  end

endmodule
