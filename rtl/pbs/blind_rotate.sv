// The LweDim steps of a blind rotation, for batches of accumulators that share each key element.
//
//   RotateFirst = 0:  acc += (X^a[i] - 1) * (acc x key[i])
//   RotateFirst = 1:  acc += ((X^a[i] - 1) * acc) x key[i]
//
// where x is the external product. The caller turns acc by the body.
//
// in, out: GLWE ciphertexts in external_product's order. in_last_i, read with a ciphertext's last
//          beat, ends a batch; so does its Batch-th ciphertext. out_last_o marks a batch's last beat.
// mask:    for each step i, a[i] of each ciphertext of the batch. In [0, 2N).
// key:     for each batch, LweDim elements in external_product's order.
//
// Any stream may stall. A beat goes in only when its mask is on offer and the key beat of the same
// number is in. A batch starts while the one before it leaves.
// Throughput: with full batches of at least latency_pkg::min_batch, a ciphertext every LweDim * (K + 1) * N/T cycles.
// Latency: LweDim * latency_pkg::rotation_step, for a batch of one.
module blind_rotate #(
  parameter  int N           = 1024,  // coefficients in a polynomial
  parameter  int T           = 2,     // coefficients in a beat
  parameter  int K           = 1,     // mask polynomials in a GLWE ciphertext
  parameter  int BaseLog     = 10,    // bits in a digit
  parameter  int Levels      = 2,     // digits in a coefficient
  parameter  int LweDim      = 500,   // steps
  parameter  int RotateFirst = 0,
  parameter  int Batch       = latency_pkg::default_batch(N, T, K, Levels),
  parameter  int ShiftNtt    = 1,     // ntt's
  parameter  int Native      = 0,     // external_product's
  localparam int KeyWidth    = 64 * T * Levels * (K + 1)
) (
  input  logic                clk_i,
  input  logic                rst_ni,
  input  logic                in_valid_i,
  output logic                in_ready_o,
  input  logic [64*T-1:0]     in_data_i,
  input  logic                in_last_i,
  input  logic                mask_valid_i,
  output logic                mask_ready_o,
  input  logic [$clog2(N):0]  mask_data_i,
  input  logic                key_valid_i,
  output logic                key_ready_o,
  input  logic [KeyWidth-1:0] key_data_i,
  output logic                out_valid_o,
  input  logic                out_ready_i,
  output logic [64*T-1:0]     out_data_o,
  output logic                out_last_o
);

  localparam int Beats = (K + 1) * latency_pkg::beats(N, T);  // in a ciphertext
  localparam int StepLatency = latency_pkg::rotation_step(N, T, K, Levels, ShiftNtt) + latency_pkg::from_field(Native);
  // verilator lint_off UNUSEDPARAM
  localparam int MinBatch = latency_pkg::batch_for(N, T, K, StepLatency);
  localparam int Latency = LweDim * StepLatency;
  // verilator lint_on UNUSEDPARAM
  localparam int StepBits = index_pkg::bits(LweDim);
  localparam int MemberBits = index_pkg::bits(Batch);

  if (LweDim < 1) begin : gen_bad_lwe_dim
    LweDim_must_be_at_least_1 i_stop ();
  end
  if (Batch < 1) begin : gen_bad_batch
    Batch_must_be_at_least_1 i_stop ();
  end
  if (RotateFirst != 0 && RotateFirst != 1) begin : gen_bad_order
    RotateFirst_must_be_0_or_1 i_stop ();
  end

  // Issue. A step cannot stall once it has begun, so a beat goes only when its key and mask are
  // here and its result has room. Step 0 takes the input, and later steps take the results.
  logic [StepBits-1:0] step;
  logic [MemberBits-1:0] member_q;
  logic [$clog2(Beats)-1:0] unused_beat;
  logic [64*T-1:0] acc;
  logic first_step_q, supplied, issue, ciphertext_done, closes_batch, step_done;
  logic key_claimable, loop_full, result_valid, result_final, rotation_done, unused_empty;

  assign supplied = key_claimable && mask_valid_i;
  assign in_ready_o = first_step_q && supplied && !loop_full;
  assign issue = first_step_q ? in_valid_i && in_ready_o : supplied && result_valid && !result_final;
  assign acc = first_step_q ? in_data_i : out_data_o;
  assign closes_batch = first_step_q ? in_last_i || member_q == MemberBits'(Batch - 1) : out_last_o;
  assign step_done = ciphertext_done && closes_batch;
  assign mask_ready_o = ciphertext_done;
  assign out_valid_o = result_valid && result_final;

  counter #(.Count(Beats)) i_beat (.clk_i, .rst_ni, .step_i(issue), .value_o(unused_beat), .wrap_o(ciphertext_done));
  counter #(.Count(LweDim)) i_step (.clk_i, .rst_ni, .step_i(step_done), .value_o(step), .wrap_o(rotation_done));

  // With room for one beat more than a batch, the next one starts as this one's first beat leaves.
  occupancy #(.Capacity(Batch * Beats + 1)) i_in_loop (
    .clk_i, .rst_ni, .add_i(in_valid_i && in_ready_o), .remove_i(out_valid_o && out_ready_i),
    .empty_o(unused_empty), .full_o(loop_full)
  );

  logic [64*T-1:0] acc_q;
  logic [$clog2(N):0] mask_q;
  logic [1:0] flags_q;  // for the result: it is in its final step, and it ends its batch
  logic issue_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni || step_done) member_q <= '0;
    else if (ciphertext_done) member_q <= member_q + MemberBits'(1);
    first_step_q <= !rst_ni || (step_done ? rotation_done : first_step_q);

    issue_q <= rst_ni && issue;
    acc_q   <= acc;
    mask_q  <= mask_data_i;
    flags_q <= {step == StepBits'(LweDim - 1), step_done};
  end

  // The external product and the rotation, in either order, give the change to the accumulator.
  logic factor_valid, product_valid, change_valid, key_read;
  logic [64*T-1:0] factor, product, change;
  logic [$clog2(Beats)-1:0] key_beat;
  logic [KeyWidth-1:0] key;

  key_buffer #(.Width(KeyWidth), .Beats(Beats), .Batch(Batch)) i_key (
    .clk_i, .rst_ni, .in_valid_i(key_valid_i), .in_ready_o(key_ready_o), .in_data_i(key_data_i),
    .claim_ready_o(key_claimable), .claim_i(issue), .claim_end_i(ciphertext_done), .claim_last_i(closes_batch),
    .read_i(key_read), .read_beat_i(key_beat), .read_data_o(key)
  );
  external_product #(.N(N), .T(T), .K(K), .BaseLog(BaseLog), .Levels(Levels), .ShiftNtt(ShiftNtt), .Native(Native)) i_product (
    .clk_i, .rst_ni, .in_valid_i(factor_valid), .in_data_i(factor),
    .key_read_o(key_read), .key_beat_o(key_beat), .key_data_i(key),
    .out_valid_o(product_valid), .out_data_o(product)
  );

  if (RotateFirst != 0) begin : gen_rotate_first
    rotate_diff #(.N(N), .T(T), .Native(Native)) i_rotate (
      .clk_i, .rst_ni, .in_valid_i(issue_q), .in_data_i(acc_q), .in_amount_i(mask_q),
      .out_valid_o(factor_valid), .out_data_o(factor)
    );
    assign change_valid = product_valid;
    assign change = product;
  end else begin : gen_rotate_last
    logic [$clog2(N):0] amount;
    logic [$clog2(Beats)-1:0] unused_product_beat;
    logic mask_taken_q, product_done, unused_ready, unused_valid;

    assign factor_valid = issue_q;
    assign factor = acc_q;

    always_ff @(posedge clk_i) mask_taken_q <= rst_ni && ciphertext_done;

    counter #(.Count(Beats)) i_product_beat (
      .clk_i, .rst_ni, .step_i(product_valid), .value_o(unused_product_beat), .wrap_o(product_done)
    );
    fifo #(.Width($clog2(N) + 1), .Depth(Batch), .NeverFull(1), .NeverEmpty(1)) i_amounts (
      .clk_i, .rst_ni, .in_valid_i(mask_taken_q), .in_ready_o(unused_ready), .in_data_i(mask_q),
      .out_valid_o(unused_valid), .out_ready_i(product_done), .out_data_o(amount)
    );
    rotate_diff #(.N(N), .T(T), .Native(Native)) i_rotate (
      .clk_i, .rst_ni, .in_valid_i(product_valid), .in_data_i(product), .in_amount_i(amount),
      .out_valid_o(change_valid), .out_data_o(change)
    );
  end

  // Accumulate.
  logic [64*T-1:0] old_acc, new_acc, stored;
  logic [1:0] stored_flags;
  logic [T-1:0] new_valid;
  logic stored_valid, stored_ready, result_taken, unused_slice_ready, unused_slice_valid;
  logic unused_old_ready, unused_old_valid, unused_result_ready, unused_flags_ready, unused_flags_valid;

  assign result_taken = (out_valid_o && out_ready_i) || (issue && !first_step_q);

  fifo #(.Width(64 * T), .Depth(StepLatency), .NeverFull(1), .NeverEmpty(1), .Registered(1)) i_old_acc (
    .clk_i, .rst_ni, .in_valid_i(issue_q), .in_ready_o(unused_old_ready), .in_data_i(acc_q),
    .out_valid_o(unused_old_valid), .out_ready_i(change_valid), .out_data_o(old_acc)
  );

  for (genvar j = 0; j < T; j++) begin : gen_lane
    modadd #(.Native(Native)) i_add (
      .clk_i, .rst_ni, .in_valid_i(change_valid), .in_a_i(old_acc[64*j+:64]), .in_b_i(change[64*j+:64]),
      .out_valid_o(new_valid[j]), .out_data_o(new_acc[64*j+:64])
    );
  end

  fifo #(.Width(64 * T), .Depth(Batch * Beats), .NeverFull(1)) i_results (
    .clk_i, .rst_ni, .in_valid_i(&new_valid), .in_ready_o(unused_result_ready), .in_data_i(new_acc),
    .out_valid_o(stored_valid), .out_ready_i(stored_ready), .out_data_o(stored)
  );
  fifo #(.Width(2), .Depth(Batch * Beats), .NeverFull(1), .NeverEmpty(1)) i_flags (
    .clk_i, .rst_ni, .in_valid_i(issue_q), .in_ready_o(unused_flags_ready), .in_data_i(flags_q),
    .out_valid_o(unused_flags_valid), .out_ready_i(stored_valid && stored_ready), .out_data_o(stored_flags)
  );
  // These two move in step. The flags decide what is issued, so no multiplexer may follow them.
  register_slice #(.Width(2)) i_result_flags (
    .clk_i, .rst_ni, .in_valid_i(stored_valid), .in_ready_o(stored_ready), .in_data_i(stored_flags),
    .out_valid_o(result_valid), .out_ready_i(result_taken), .out_data_o({result_final, out_last_o})
  );
  register_slice #(.Width(64 * T), .Alternate(1)) i_result (
    .clk_i, .rst_ni, .in_valid_i(stored_valid), .in_ready_o(unused_slice_ready), .in_data_i(stored),
    .out_valid_o(unused_slice_valid), .out_ready_i(result_taken), .out_data_o
  );

endmodule
