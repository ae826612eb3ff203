// Programmable bootstrapping, from memory to memory, without the key switch.
//
// A command bootstraps the LWE ciphertext at its input address (LweDim + 1 words) through the GLWE
// table at its table address ((K + 1) * N words), and writes the sample at its index to its output
// address (K * N + 1 words). Addresses count 64-bit words, and every word is in [0, q). The key is
// LweDim elements in external_product's order.
//
// With Native, every word but the key's is modulo 2^64, and the rotation by the body comes last. With Several, the
// index chooses up to eight samples, as in sample_extract, which lie back to back from the output address.
//
// Commands with one key form a batch, which reads that key once. A batch closes when it has Batch
// commands, when the command on offer names another key, or when flush_i is high and no command is
// on offer. Commands finish in order, each with one beat on done after all of its writes are
// acknowledged. A command may overwrite its own input or table. One that reads another's output, or
// overwrites a key in use, must wait for that one's done.
//
// Each memory port gets one response for each request, in order, after any delay and with any number
// outstanding. A reset abandons all work, and the memory must drop its outstanding responses too.
//
// Throughput: with full batches, a command every LweDim * (K + 1) * N/T cycles. One batch loads and
// another is written while a third rotates, which hides both if LweDim is at least 2T.
module pbs #(
  parameter  int N             = 1024,  // coefficients in a polynomial
  parameter  int T             = 2,     // coefficients in a beat
  parameter  int K             = 1,     // mask polynomials in a GLWE ciphertext
  parameter  int BaseLog       = 10,    // bits in a digit
  parameter  int Levels        = 2,     // digits in a coefficient
  parameter  int LweDim        = 500,   // mask words in an input ciphertext
  parameter  int RotateFirst   = 0,     // blind_rotate's order
  parameter  int Batch         = latency_pkg::default_batch(N, T, K, Levels),  // below latency_pkg::min_batch, the loop idles
  parameter  int AddrWidth     = 32,
  parameter  int ShiftNtt      = 1,     // ntt's
  parameter  int CompareKeys   = 1,     // 0: the caller flushes a batch before it offers another key
  parameter  int Native        = 0,     // 1: ciphertexts are modulo 2^64
  parameter  int CentredSwitch = 0,     // 1: centred_switch stands for modswitch, which needs Native
  parameter  int Several       = 0,     // 1: a command has up to eight outputs
  localparam int KeyWords      = T * Levels * (K + 1),  // in a key response
  localparam int ChoiceBits    = index_pkg::choice_bits(N, Several)
) (
  input  logic                   clk_i,
  input  logic                   rst_ni,

  input  logic                   cmd_valid_i,
  output logic                   cmd_ready_o,
  input  logic [AddrWidth-1:0]   cmd_input_addr_i,
  input  logic [AddrWidth-1:0]   cmd_table_addr_i,
  input  logic [AddrWidth-1:0]   cmd_key_addr_i,
  input  logic [AddrWidth-1:0]   cmd_output_addr_i,
  input  logic [ChoiceBits-1:0]  cmd_index_i,
  input  logic                   flush_i,
  output logic                   done_valid_o,
  input  logic                   done_ready_i,

  // Inputs and tables, a word at a time.
  output logic                   read_req_valid_o,
  input  logic                   read_req_ready_i,
  output logic [AddrWidth-1:0]   read_req_addr_o,
  input  logic                   read_rsp_valid_i,
  output logic                   read_rsp_ready_o,
  input  logic [63:0]            read_rsp_data_i,

  // Keys. Bits [64*i +: 64] of a response are the word at the request's address plus i.
  output logic                   key_req_valid_o,
  input  logic                   key_req_ready_i,
  output logic [AddrWidth-1:0]   key_req_addr_o,
  input  logic                   key_rsp_valid_i,
  output logic                   key_rsp_ready_o,
  input  logic [64*KeyWords-1:0] key_rsp_data_i,

  // Outputs, a word at a time. A response says that the word is in memory.
  output logic                   write_req_valid_o,
  input  logic                   write_req_ready_i,
  output logic [AddrWidth-1:0]   write_req_addr_o,
  output logic [63:0]            write_req_data_o,
  input  logic                   write_rsp_valid_i,
  output logic                   write_rsp_ready_o
);

  localparam int KeyBeats = LweDim * (K + 1) * latency_pkg::beats(N, T);

  if (AddrWidth > 64 || AddrWidth < $clog2(64'(KeyBeats) * 64'(KeyWords))) begin : gen_bad_addr_width
    AddrWidth_must_span_a_key_and_be_at_most_64 i_stop ();
  end
  if (CentredSwitch != 0 && Native == 0) begin : gen_bad_switch
    CentredSwitch_must_go_with_Native i_stop ();
  end

  logic cmd_fits, cmd_taken, loader_ready, writer_ready, loaded;
  logic start, tables_ready, masks_ready, keys_ready;
  logic [$clog2(Batch+1)-1:0] start_size;
  logic [AddrWidth-1:0] start_key_addr;

  assign cmd_ready_o = cmd_fits && loader_ready && writer_ready;
  assign cmd_taken = cmd_valid_i && cmd_ready_o;
  assign read_rsp_ready_o = 1'b1;

  pbs_batcher #(.Batch(Batch), .AddrWidth(AddrWidth), .CompareKeys(CompareKeys)) i_batcher (
    .clk_i, .rst_ni, .cmd_valid_i, .cmd_fits_o(cmd_fits), .cmd_taken_i(cmd_taken), .cmd_key_addr_i, .flush_i,
    .loaded_i(loaded), .start_o(start), .start_ready_i(tables_ready && masks_ready && keys_ready),
    .start_size_o(start_size), .start_key_addr_o(start_key_addr)
  );

  logic mask_word_valid, table_word_valid, table_released;
  logic [$clog2(N):0] mask_word, body;
  logic [63:0] table_word;

  pbs_loader #(
    .N(N), .K(K), .LweDim(LweDim), .Batch(Batch), .AddrWidth(AddrWidth), .Native(Native), .CentredSwitch(CentredSwitch)
  ) i_loader (
    .clk_i, .rst_ni, .cmd_valid_i(cmd_taken), .cmd_ready_o(loader_ready), .cmd_input_addr_i, .cmd_table_addr_i,
    .release_i(table_released),
    .read_req_valid_o, .read_req_ready_i, .read_req_addr_o, .read_rsp_valid_i, .read_rsp_data_i,
    .mask_valid_o(mask_word_valid), .mask_data_o(mask_word),
    .table_valid_o(table_word_valid), .table_data_o(table_word), .table_body_o(body), .loaded_o(loaded)
  );

  // A register slice stands on each stream of blind_rotate's but the key, so that its stalls end there.
  logic table_valid, table_ready, table_last, acc_valid, acc_ready, acc_last, stored_valid, stored_ready, mask_valid, mask_ready;
  logic [64*T-1:0] table_beat, acc;
  logic [$clog2(N):0] stored_mask, mask;

  table_buffer #(.N(N), .T(T), .K(K), .Batch(Batch)) i_tables (
    .clk_i, .rst_ni, .in_valid_i(table_word_valid), .in_data_i(table_word), .in_body_i(Native != 0 ? '0 : body),
    .start_valid_i(start), .start_ready_o(tables_ready), .start_size_i(start_size), .release_o(table_released),
    .out_valid_o(table_valid), .out_ready_i(table_ready), .out_data_o(table_beat), .out_last_o(table_last)
  );
  register_slice #(.Width(1 + 64 * T), .Alternate(1)) i_acc (
    .clk_i, .rst_ni, .in_valid_i(table_valid), .in_ready_o(table_ready), .in_data_i({table_last, table_beat}),
    .out_valid_o(acc_valid), .out_ready_i(acc_ready), .out_data_o({acc_last, acc})
  );
  mask_buffer #(.Width($clog2(N) + 1), .LweDim(LweDim), .Batch(Batch)) i_masks (
    .clk_i, .rst_ni, .in_valid_i(mask_word_valid), .in_data_i(mask_word),
    .start_valid_i(start), .start_ready_o(masks_ready), .start_size_i(start_size),
    .out_valid_o(stored_valid), .out_ready_i(stored_ready), .out_data_o(stored_mask)
  );
  register_slice #(.Width($clog2(N) + 1)) i_mask (
    .clk_i, .rst_ni, .in_valid_i(stored_valid), .in_ready_o(stored_ready), .in_data_i(stored_mask),
    .out_valid_o(mask_valid), .out_ready_i(mask_ready), .out_data_o(mask)
  );

  logic key_wanted, key_requested;
  logic [AddrWidth-1:0] key_addr;

  fifo #(.Width(AddrWidth), .Depth(2), .NeverFull(1), .NeverEmpty(1)) i_keys (
    .clk_i, .rst_ni, .in_valid_i(start), .in_ready_o(keys_ready), .in_data_i(start_key_addr),
    .out_valid_o(key_wanted), .out_ready_i(key_requested), .out_data_o(key_addr)
  );
  address_run #(.AddrWidth(AddrWidth), .Count(KeyBeats), .Stride(KeyWords)) i_key_run (
    .clk_i, .rst_ni, .base_valid_i(key_wanted), .base_ready_o(key_requested), .base_addr_i(key_addr),
    .out_valid_o(key_req_valid_o), .out_ready_i(key_req_ready_i), .out_addr_o(key_req_addr_o)
  );

  logic rotated_valid, rotated_ready, result_valid, result_ready, unused_last;
  logic [64*T-1:0] rotated, result;

  blind_rotate #(
    .N(N), .T(T), .K(K), .BaseLog(BaseLog), .Levels(Levels), .LweDim(LweDim), .RotateFirst(RotateFirst),
    .Batch(Batch), .ShiftNtt(ShiftNtt), .Native(Native)
  ) i_rotate (
    .clk_i, .rst_ni,
    .in_valid_i(acc_valid), .in_ready_o(acc_ready), .in_data_i(acc), .in_last_i(acc_last),
    .mask_valid_i(mask_valid), .mask_ready_o(mask_ready), .mask_data_i(mask),
    .key_valid_i(key_rsp_valid_i), .key_ready_o(key_rsp_ready_o), .key_data_i(key_rsp_data_i),
    .out_valid_o(rotated_valid), .out_ready_i(rotated_ready), .out_data_o(rotated), .out_last_o(unused_last)
  );
  register_slice #(.Width(64 * T)) i_result (
    .clk_i, .rst_ni, .in_valid_i(rotated_valid), .in_ready_o(rotated_ready), .in_data_i(rotated),
    .out_valid_o(result_valid), .out_ready_i(result_ready), .out_data_o(result)
  );

  localparam int WriterSeveral = Native != 0 ? 1 : Several;

  logic [index_pkg::choice_bits(N, WriterSeveral)-1:0] order_index;
  logic [AddrWidth-1:0] order_addr;
  logic order_valid, order_ready;

  if (Native != 0) begin : gen_body_last
    // To rotate by -b and extract at h is to extract at h + b. So a command waits here until its body is known.
    logic [2*$clog2(N)+3:0] choice;
    logic full, unused_empty, unused_ready, unused_valid, unused_room;

    // This lets in no more than the writer holds.
    occupancy #(.Capacity(3 * Batch)) i_unfinished (
      .clk_i, .rst_ni, .add_i(cmd_taken), .remove_i(done_valid_o && done_ready_i), .empty_o(unused_empty), .full_o(full)
    );
    fifo #(.Width(AddrWidth + 2 * $clog2(N) + 4), .Depth(3 * Batch), .NeverFull(1), .NeverEmpty(1)) i_waiting (
      .clk_i, .rst_ni, .in_valid_i(cmd_taken), .in_ready_o(unused_ready), .in_data_i({cmd_output_addr_i, (2 * $clog2(N) + 4)'(cmd_index_i)}),
      .out_valid_o(unused_valid), .out_ready_i(loaded), .out_data_o({order_addr, choice})
    );

    assign order_valid = loaded;
    assign order_index = {choice[2*$clog2(N)+3:$clog2(N)+1], choice[$clog2(N):0] + body};
    assign writer_ready = !full;
    assign unused_room = order_ready;
  end else begin : gen_body_first
    assign {order_valid, order_addr, order_index} = {cmd_taken, cmd_output_addr_i, cmd_index_i};
    assign writer_ready = order_ready;
  end

  pbs_writer #(.N(N), .T(T), .K(K), .Batch(Batch), .AddrWidth(AddrWidth), .Native(Native), .Several(WriterSeveral)) i_writer (
    .clk_i, .rst_ni, .cmd_valid_i(order_valid), .cmd_ready_o(order_ready), .cmd_output_addr_i(order_addr), .cmd_index_i(order_index),
    .in_valid_i(result_valid), .in_ready_o(result_ready), .in_data_i(result),
    .write_req_valid_o, .write_req_ready_i, .write_req_addr_o, .write_req_data_o,
    .write_rsp_valid_i, .write_rsp_ready_o, .done_valid_o, .done_ready_i
  );

endmodule
