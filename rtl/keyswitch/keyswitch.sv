// The key switch and MulAdd, from memory to memory. Only MulAdd needs a multiplier, unless the digits
// have more than latency_pkg::ShiftedDigitBits.
//
// A key switch takes the LWE ciphertext at its x address (K * N + 1 words) to its output address
// (LweDim + 1 words). Its key is negated, and laid out as [LweDim + 1][K * N][SwitchLevels], least
// significant level first. A MulAdd writes factor * x + y, word by word, in either dimension.
// Addresses count 64-bit words. The factor and every word are in [0, q), or with Native modulo 2^64.
//
// Key switches with one key form a batch, which reads that key once. A batch closes when it has Batch
// commands, when the command on offer is a MulAdd or names another key, or when flush_i is high and
// no command is on offer. A flush that comes as a command is taken waits for the next pause in the
// commands. A MulAdd runs alone. From the close to the batch's last done, no command is taken.
//
// Commands finish in order, each with one beat on done after all of its writes are acknowledged. A
// batch reads all of its operands and its key before it writes, so an output may overlap any of
// them. A command that reads another's output must wait for that one's done.
//
// Each memory port gets one response for each request, in order, after any delay and with any number
// outstanding. A reset abandons all work, and the memory must drop its outstanding responses too.
//
// Throughput: a key switch multiplies for (LweDim + 1) * K * N/T cycles, at any size of batch.
// Operands and outputs move a word a cycle, before and after that.
// Latency, from the last key beat of a batch of one to its first write: latency_pkg::keyswitch.
module keyswitch #(
  parameter  int N             = 1024,  // coefficients in a polynomial
  parameter  int T             = 2,     // mask words in a beat
  parameter  int K             = 1,     // mask polynomials in a GLWE ciphertext
  parameter  int LweDim        = 500,   // mask words in a switched ciphertext
  parameter  int SwitchBaseLog = 2,     // bits in a digit
  parameter  int SwitchLevels  = 8,     // digits in a mask word
  parameter  int Batch         = 3,     // the most key switches that share one reading of the key
  parameter  int AddrWidth     = 32,
  parameter  int CompareKeys   = 1,     // 0: the caller flushes a batch before it offers another key
  parameter  int Native        = 0,     // 1: the modulus is 2^64
  localparam int KeyWords      = T * SwitchLevels  // in a key response
) (
  input  logic                   clk_i,
  input  logic                   rst_ni,

  input  logic                   cmd_valid_i,
  output logic                   cmd_ready_o,
  input  logic                   cmd_muladd_i,    // 1 for a MulAdd, 0 for a key switch
  input  logic                   cmd_wide_i,      // MulAdd: 1 for K * N + 1 words, 0 for LweDim + 1
  input  logic [AddrWidth-1:0]   cmd_x_addr_i,
  input  logic [AddrWidth-1:0]   cmd_y_addr_i,    // MulAdd
  input  logic [AddrWidth-1:0]   cmd_key_addr_i,  // key switch
  input  logic [AddrWidth-1:0]   cmd_output_addr_i,
  input  logic [63:0]            cmd_factor_i,    // MulAdd: -c is the modulus less c
  input  logic                   flush_i,
  output logic                   done_valid_o,
  input  logic                   done_ready_i,

  // Operands, a word at a time.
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

  // verilator lint_off UNUSEDPARAM
  localparam int Latency = latency_pkg::keyswitch(T, SwitchLevels);
  // verilator lint_on UNUSEDPARAM
  localparam int Beats = K * latency_pkg::beats(N, T);
  localparam int KeyBeats = (LweDim + 1) * Beats;
  localparam int MaxDim = LweDim > K * N ? LweDim : K * N;
  localparam int WordBits = index_pkg::bits(MaxDim + 1);
  localparam int Levels = SwitchLevels < 1 ? 1 : SwitchLevels;  // so that elaboration reaches the guard

  shape_guard #(.N(N), .T(T), .K(K)) i_guard ();

  if (LweDim < 1) begin : gen_bad_dimension
    LweDim_must_be_at_least_1 i_stop ();
  end
  if (SwitchBaseLog < 1 || SwitchLevels < 1) begin : gen_bad_gadget
    SwitchBaseLog_and_SwitchLevels_must_be_at_least_1 i_stop ();
  end
  if (SwitchBaseLog * SwitchLevels > 63) begin : gen_bad_precision
    SwitchBaseLog_times_SwitchLevels_must_be_at_most_63 i_stop ();
  end
  if (Batch < 1) begin : gen_bad_batch
    Batch_must_be_at_least_1 i_stop ();
  end
  if (AddrWidth > 64 || AddrWidth < $clog2(64'(KeyBeats) * 64'(KeyWords))) begin : gen_bad_addr_width
    AddrWidth_must_span_a_key_and_be_at_most_64 i_stop ();
  end

  logic cmd_taken, muladd, wide, key_wanted, key_requested, finished;
  logic [index_pkg::bits(Batch)-1:0] last_member;
  logic [WordBits-1:0] last_read, last_written;
  logic [AddrWidth-1:0] y_addr, key_addr;
  logic [63:0] factor;

  assign cmd_taken = cmd_valid_i && cmd_ready_o;
  assign read_rsp_ready_o = 1'b1;

  // A command's first read comes two cycles after it is taken, so these can take one.
  always_ff @(posedge clk_i) begin
    last_read    <= muladd && !wide ? WordBits'(LweDim) : WordBits'(K * N);
    last_written <= muladd && wide ? WordBits'(K * N) : WordBits'(LweDim);
  end

  keyswitch_batcher #(.Batch(Batch), .AddrWidth(AddrWidth), .CompareKeys(CompareKeys)) i_batcher (
    .clk_i, .rst_ni, .cmd_valid_i, .cmd_ready_o, .cmd_muladd_i, .cmd_wide_i, .cmd_y_addr_i, .cmd_key_addr_i,
    .cmd_factor_i, .flush_i, .key_requested_i(key_requested), .finished_i(finished), .key_wanted_o(key_wanted),
    .last_member_o(last_member), .muladd_o(muladd), .wide_o(wide), .y_addr_o(y_addr), .key_addr_o(key_addr),
    .factor_o(factor)
  );
  address_run #(.AddrWidth(AddrWidth), .Count(KeyBeats), .Stride(KeyWords)) i_key_run (
    .clk_i, .rst_ni, .base_valid_i(key_wanted), .base_ready_o(key_requested), .base_addr_i(key_addr),
    .out_valid_o(key_req_valid_o), .out_ready_i(key_req_ready_i), .out_addr_o(key_req_addr_o)
  );

  logic mask_valid, body_valid, x_valid, y_valid;
  logic [63:0] word, x;

  keyswitch_loader #(.Batch(Batch), .WordBits(WordBits), .AddrWidth(AddrWidth)) i_loader (
    .clk_i, .rst_ni, .cmd_taken_i(cmd_taken), .cmd_x_addr_i, .muladd_i(muladd), .y_addr_i(y_addr),
    .last_word_i(last_read),
    .read_req_valid_o, .read_req_ready_i, .read_req_addr_o, .read_rsp_valid_i, .read_rsp_data_i,
    .mask_valid_o(mask_valid), .body_valid_o(body_valid), .x_valid_o(x_valid), .y_valid_o(y_valid), .data_o(word)
  );

  logic digits_valid;
  logic [64*KeyWords-1:0] digits, key;

  keyswitch_digits #(.T(T), .Beats(Beats), .BaseLog(SwitchBaseLog), .Levels(Levels), .Batch(Batch), .Native(Native)) i_digits (
    .clk_i, .rst_ni, .last_member_i(last_member), .finished_i(finished),
    .mask_valid_i(mask_valid), .mask_data_i(word), .body_valid_i(body_valid),
    .key_valid_i(key_rsp_valid_i), .key_ready_o(key_rsp_ready_o), .key_data_i(key_rsp_data_i),
    .out_valid_o(digits_valid), .out_digits_o(digits), .out_key_o(key)
  );

  logic switched_valid;
  logic [63:0] switched;

  if (SwitchBaseLog >= 1 && SwitchBaseLog <= latency_pkg::ShiftedDigitBits) begin : gen_shifts
    digit_product #(.Terms(KeyWords), .BaseLog(SwitchBaseLog), .Native(Native)) i_switch (
      .clk_i, .rst_ni, .in_valid_i(digits_valid), .in_a_i(digits), .in_b_i(key),
      .out_valid_o(switched_valid), .out_data_o(switched)
    );
  end else begin : gen_multipliers
    dot_product #(.Terms(KeyWords), .Native(Native)) i_switch (
      .clk_i, .rst_ni, .in_valid_i(digits_valid), .in_a_i(digits), .in_b_i(key),
      .out_valid_o(switched_valid), .out_data_o(switched)
    );
  end

  // MulAdd. Each word of x waits in the writer, and leaves a cycle after that of y has come.
  logic y_valid_q, product_valid, sum_valid;
  logic [63:0] product, y, sum;

  always_ff @(posedge clk_i) y_valid_q <= rst_ni && y_valid;

  modmul #(.Native(Native)) i_multiply (
    .clk_i, .rst_ni, .in_valid_i(y_valid_q), .in_a_i(factor), .in_b_i(x), .out_valid_o(product_valid), .out_data_o(product)
  );
  delay_line #(.Cycles(1 + latency_pkg::ModMul)) i_y (.clk_i, .rst_ni, .data_i(word), .data_o(y));
  modadd #(.Native(Native)) i_add (
    .clk_i, .rst_ni, .in_valid_i(product_valid), .in_a_i(product), .in_b_i(y), .out_valid_o(sum_valid), .out_data_o(sum)
  );

  logic term_valid_q, result_valid, result_last;
  logic [63:0] term_q, result;

  always_ff @(posedge clk_i) begin
    term_valid_q <= rst_ni && (switched_valid || sum_valid);
    term_q       <= sum_valid ? sum : switched;
  end

  keyswitch_accumulator #(.Beats(Beats), .Batch(Batch), .WordBits(WordBits), .Native(Native)) i_accumulator (
    .clk_i, .rst_ni, .muladd_i(muladd), .last_member_i(last_member), .last_word_i(last_written),
    .body_valid_i(body_valid), .body_data_i(word), .in_valid_i(term_valid_q), .in_data_i(term_q),
    .out_valid_o(result_valid), .out_data_o(result), .out_last_o(result_last)
  );
  keyswitch_writer #(.LweDim(LweDim), .MaxDim(MaxDim), .Batch(Batch), .AddrWidth(AddrWidth)) i_writer (
    .clk_i, .rst_ni, .cmd_taken_i(cmd_taken), .cmd_output_addr_i,
    .last_member_i(last_member), .last_word_i(last_written),
    .x_valid_i(x_valid), .x_data_i(word), .x_used_i(y_valid_q), .x_data_o(x),
    .in_valid_i(result_valid), .in_data_i(result), .in_last_i(result_last),
    .write_req_valid_o, .write_req_ready_i, .write_req_addr_o, .write_req_data_o,
    .write_rsp_valid_i, .write_rsp_ready_o, .done_valid_o, .done_ready_i, .finished_o(finished)
  );

endmodule
