// keyswitch breaks no contract, so none of its FIFOs overflows or runs dry. It reports no more than it was asked to do,
// and does not jam.
//
// It is assumed only that a response follows its request. Commands, flushes, stalls and resets are free.
//
// A run is too long for ABC to find the invariant, so the second half of this file states it, and that is proved too.
module keyswitch_checker #(
  parameter int N            = 4,
  parameter int T            = 2,
  parameter int K            = 1,
  parameter int LweDim       = 1,
  parameter int SwitchLevels = 1,
  parameter int AddrWidth    = 4
) (
  input logic                         clk_i,
  input logic                         rst_ni,
  input logic                         cmd_valid_i,
  input logic                         cmd_muladd_i,
  input logic                         cmd_wide_i,
  input logic [AddrWidth-1:0]         cmd_x_addr_i,
  input logic [AddrWidth-1:0]         cmd_y_addr_i,
  input logic [AddrWidth-1:0]         cmd_key_addr_i,
  input logic [AddrWidth-1:0]         cmd_output_addr_i,
  input logic [63:0]                  cmd_factor_i,
  input logic                         flush_i,
  input logic                         done_ready_i,
  input logic                         read_req_ready_i,
  input logic                         read_rsp_valid_i,
  input logic [63:0]                  read_rsp_data_i,
  input logic                         key_req_ready_i,
  input logic                         key_rsp_valid_i,
  input logic [64*T*SwitchLevels-1:0] key_rsp_data_i,
  input logic                         write_req_ready_i,
  input logic                         write_rsp_valid_i
);

  localparam int Batch = 2;
  localparam int MaxWords = (LweDim > K * N ? LweDim : K * N) + 1;
  localparam int KeyBeats = (LweDim + 1) * K * N / T;

  logic [AddrWidth-1:0] unused_read_addr, unused_key_addr, unused_write_addr;
  logic [63:0] unused_write_data;
  logic cmd_ready, done_valid, read_req_valid, read_rsp_ready, key_req_valid, key_rsp_ready, write_req_valid, write_rsp_ready;

  keyswitch #(
    .N(N), .T(T), .K(K), .LweDim(LweDim), .SwitchLevels(SwitchLevels), .Batch(Batch), .AddrWidth(AddrWidth)
  ) i_keyswitch (
    .clk_i, .rst_ni, .cmd_valid_i, .cmd_ready_o(cmd_ready), .cmd_muladd_i, .cmd_wide_i, .cmd_x_addr_i, .cmd_y_addr_i,
    .cmd_key_addr_i, .cmd_output_addr_i, .cmd_factor_i, .flush_i, .done_valid_o(done_valid), .done_ready_i,
    .read_req_valid_o(read_req_valid), .read_req_ready_i, .read_req_addr_o(unused_read_addr),
    .read_rsp_valid_i, .read_rsp_ready_o(read_rsp_ready), .read_rsp_data_i,
    .key_req_valid_o(key_req_valid), .key_req_ready_i, .key_req_addr_o(unused_key_addr),
    .key_rsp_valid_i, .key_rsp_ready_o(key_rsp_ready), .key_rsp_data_i,
    .write_req_valid_o(write_req_valid), .write_req_ready_i, .write_req_addr_o(unused_write_addr),
    .write_req_data_o(unused_write_data), .write_rsp_valid_i, .write_rsp_ready_o(write_rsp_ready)
  );

  logic reads_owed, keys_owed, writes_owed;

  memory_port_checker #(.Most((Batch > 2 ? Batch : 2) * MaxWords)) i_reads (
    .clk_i, .rst_ni, .request_i(read_req_valid && read_req_ready_i),
    .rsp_valid_i(read_rsp_valid_i), .rsp_ready_i(read_rsp_ready), .owes_o(reads_owed)
  );
  memory_port_checker #(.Most(KeyBeats)) i_keys (
    .clk_i, .rst_ni, .request_i(key_req_valid && key_req_ready_i),
    .rsp_valid_i(key_rsp_valid_i), .rsp_ready_i(key_rsp_ready), .owes_o(keys_owed)
  );
  memory_port_checker #(.Most(Batch * (LweDim + 1) > MaxWords ? Batch * (LweDim + 1) : MaxWords)) i_writes (
    .clk_i, .rst_ni, .request_i(write_req_valid && write_req_ready_i),
    .rsp_valid_i(write_rsp_valid_i), .rsp_ready_i(write_rsp_ready), .owes_o(writes_owed)
  );

  localparam int CountBits = $clog2(Batch + 2);

  logic [CountBits-1:0] unfinished_q;
  logic taken, finished, muladd_q, wide_q, waits, hurried_q;

  assign taken = cmd_valid_i && cmd_ready;
  assign finished = done_valid && done_ready_i;

  // A memory may take no more requests until it is rid of its response.
  assign waits = done_valid || (reads_owed ? read_rsp_ready : read_req_valid) || (keys_owed ? key_rsp_ready : key_req_valid)
      || (writes_owed ? write_rsp_ready : write_req_valid);

  jam_checker #(.Cycles(latency_pkg::keyswitch(T, SwitchLevels) + Batch - 2)) i_jam (
    .clk_i, .rst_ni, .silent_i(unfinished_q != CountBits'(0) && !waits && flush_i && !taken)
  );

  always @(posedge clk_i) begin
    unfinished_q <= rst_ni ? unfinished_q + CountBits'(taken) - CountBits'(finished) : CountBits'(0);
    if (taken) {muladd_q, wide_q} <= {cmd_muladd_i, cmd_wide_i};
    // Nothing has stalled since the reset. A run that is to reach a cover is found far sooner among those.
    hurried_q <= !rst_ni || (hurried_q && &{cmd_valid_i, read_req_ready_i, key_req_ready_i, write_req_ready_i, done_ready_i}
        && {read_rsp_valid_i, key_rsp_valid_i, write_rsp_valid_i} == {reads_owed, keys_owed, writes_owed});

    if (rst_ni) begin
      assert (unfinished_q <= CountBits'(Batch));
      if (unfinished_q == CountBits'(0)) assert (cmd_ready && !waits && !reads_owed && !keys_owed && !writes_owed);

      cover (hurried_q && finished && !muladd_q && unfinished_q == CountBits'(Batch));
      cover (hurried_q && finished && muladd_q && wide_q);
    end
  end

  // The invariant follows each batch's words through the unit. Every count below is of events since the batch began.
  localparam int Beats = K * N / T;
  localparam int ToDigits = latency_pkg::keyswitch_digits(SwitchLevels);
  localparam int ToTerm = 1 + latency_pkg::dot_product(T * SwitchLevels);
  localparam int ToSum = 2 + latency_pkg::ModMul + latency_pkg::ModAdd;
  localparam int ToResult = latency_pkg::KeyswitchAccumulator;

  logic [ToDigits-1:0] issued_q;
  logic [ToTerm-1:0] entered_q;
  logic [ToSum-1:0] added_q;
  logic [ToResult-1:0] summed_q, last_sum_q;

  always @(posedge clk_i) begin
    issued_q   <= rst_ni ? ToDigits'({issued_q, i_keyswitch.i_digits.issue}) : ToDigits'(0);
    entered_q  <= rst_ni ? ToTerm'({entered_q, i_keyswitch.digits_valid}) : ToTerm'(0);
    added_q    <= rst_ni ? ToSum'({added_q, i_keyswitch.y_valid}) : ToSum'(0);
    summed_q   <= rst_ni ? ToResult'({summed_q, i_keyswitch.i_accumulator.complete}) : ToResult'(0);
    last_sum_q <= rst_ni ? ToResult'({last_sum_q, i_keyswitch.i_accumulator.batch_done}) : ToResult'(0);
  end

  function automatic logic [5:0] ones(input logic [31:0] bits);
    ones = 6'd0;
    for (int i = 0; i < 32; i++) ones = ones + 6'(bits[i]);
  endfunction

  // What a FIFO holds.
`define ITEMS(stored, valid) (6'(stored) + 6'(valid))

  logic open, closed, muladd, switching, two, asking_y, receiving_y, all_terms, all_results, ending;
  logic [5:0] members, operand, result, unasked, asked, received, xs, ys, loaded, key_beats, keys, member, issued, digits;
  logic [5:0] terms, word, beat, place, sums, results, writes, acknowledged, dones, bodies_used, first_out;

  assign open = i_keyswitch.i_batcher.open_q;
  assign closed = i_keyswitch.i_batcher.closed_q;
  assign muladd = closed && i_keyswitch.muladd;
  assign switching = closed && !muladd;
  assign two = i_keyswitch.last_member;
  assign members = open || closed ? 6'd1 << two : 6'd0;
  assign operand = 6'(i_keyswitch.last_read) + 6'd1;
  assign result = 6'(i_keyswitch.last_written) + 6'd1;

  assign asking_y = i_keyswitch.i_loader.asking_y_q;
  assign receiving_y = i_keyswitch.i_loader.receiving_y_q;
  assign unasked = `ITEMS(i_keyswitch.i_loader.i_addresses.i_stored.count_q, i_keyswitch.i_loader.queued);
  assign asked = (members - unasked + 6'(muladd && unasked == 6'd0 && !asking_y)) * operand + 6'(i_keyswitch.i_loader.word);
  assign received = asked - 6'(i_reads.owed_q) - 6'(i_keyswitch.i_loader.valid_q);
  assign xs = !muladd ? 6'd0 : received > operand ? operand : received;
  assign ys = muladd ? received - xs : 6'd0;
  assign loaded = 6'(i_keyswitch.i_digits.loaded_q);

  assign key_beats = !switching ? 6'd0
      : i_keyswitch.key_wanted ? 6'(i_keyswitch.i_key_run.offset_q) / 6'(T * SwitchLevels) : 6'(KeyBeats);
  assign keys = key_beats - 6'(i_keys.owed_q);
  assign member = 6'(i_keyswitch.i_digits.member);
  assign issued = (keys << two) - member;
  assign digits = issued - ones(32'(issued_q));
  assign terms = digits + ys - ones(32'(entered_q)) - ones(32'(added_q));

  assign word = 6'(i_keyswitch.i_accumulator.word);
  assign beat = 6'(i_keyswitch.i_accumulator.beat);
  assign place = 6'(i_keyswitch.i_accumulator.member);
  assign all_terms = closed && terms == (muladd ? result : 6'(KeyBeats) << two);
  assign sums = all_terms ? result << two : (word << two) + (beat == 6'(Beats - 1) ? place : 6'd0);
  assign bodies_used = !switching ? 6'd0 : all_terms ? members : word != result - 6'd1 ? 6'd0 : beat == 6'd0 ? place : members;
  assign results = sums - ones(32'(summed_q));
  assign ending = i_keyswitch.i_writer.last_q;
  assign all_results = all_terms && summed_q == ToResult'(0) && !ending;

  assign writes = all_results && !write_req_valid ? result << two
      : 6'(i_keyswitch.i_writer.out_member) * result + 6'(i_keyswitch.i_writer.word);
  assign first_out = writes > result ? result : writes;
  assign acknowledged = writes - 6'(i_writes.owed_q);
  assign dones = 6'(i_keyswitch.i_writer.unused_member);

  always @(posedge clk_i) begin
    if (rst_ni) begin
      // The pipelines.
      assert (i_keyswitch.digits_valid == issued_q[ToDigits-1] && i_keyswitch.switched_valid == entered_q[ToTerm-2]);
      assert (i_keyswitch.y_valid_q == added_q[0] && i_keyswitch.sum_valid == added_q[ToSum-2]);
      assert (i_keyswitch.term_valid_q == (entered_q[ToTerm-1] || added_q[ToSum-1]));
      assert (ones(32'(entered_q)) <= digits && ones(32'(added_q)) <= ys);
      if (ending) assert (all_terms && summed_q == ToResult'(0));
      assert (i_keyswitch.result_valid == summed_q[ToResult-1] && i_keyswitch.result_last == last_sum_q[ToResult-1]);
      // A silence drains them.
      assert (!(|({ending, summed_q, entered_q, issued_q} & (1 + ToResult + ToTerm + ToDigits)'(i_jam.silent_q >> 1))));
      if (muladd) assert (!(|({ending, summed_q, added_q} & (1 + ToResult + ToSum)'(i_jam.silent_q >> 1))));

      // The batch.
      if (open) assert (!closed && !i_keyswitch.muladd && !two);
      if (muladd) assert (!two);
      assert (6'(unfinished_q) + dones == members && dones <= 6'(closed && two));

      // The operands.
      assert (unasked <= members && 6'(i_keyswitch.i_loader.word) < operand && 6'(i_keyswitch.i_loader.unused_word) < operand);
      if (!read_req_valid) assert (6'(i_keyswitch.i_loader.word) == 6'd0);
      if (asking_y) assert (muladd && unasked == 6'd0);
      if (receiving_y) assert (muladd);
      assert (received <= asked && loaded <= (muladd ? 6'd0 : members));
      assert (received == (loaded + 6'(receiving_y)) * operand + 6'(i_keyswitch.i_loader.unused_word)
          || (muladd && ys == operand && !receiving_y && 6'(i_keyswitch.i_loader.unused_word) == 6'd0));

      // The key.
      if (i_keyswitch.key_wanted) assert (switching && key_beats < 6'(KeyBeats));
      assert (6'(i_keyswitch.i_key_run.offset_q) == (i_keyswitch.key_wanted ? key_beats * 6'(T * SwitchLevels) : 6'd0));
      assert (6'(i_keyswitch.i_key_run.unused_index) == (i_keyswitch.key_wanted ? key_beats : 6'd0));
      assert (keys <= key_beats && member <= 6'(two && keys != 6'd0));
      if (keys != 6'd0) assert (loaded == members);
      assert (digits <= issued);
      assert (i_keyswitch.i_digits.gen_lane[0].unused_member == (two && digits[0]));
      assert (`ITEMS(i_keyswitch.i_digits.gen_lane[0].i_keys.i_stored.count_q, i_keyswitch.i_digits.gen_lane[0].unused_valid)
          == keys - (digits >> two));
      assert (i_keyswitch.i_digits.gen_lane[1].unused_member == (two && digits[0]));
      assert (`ITEMS(i_keyswitch.i_digits.gen_lane[1].i_keys.i_stored.count_q, i_keyswitch.i_digits.gen_lane[1].unused_valid)
          == keys - (digits >> two));

      // The sums.
      assert (terms <= digits + ys && word < result && place <= 6'(switching && two) && (switching || beat == 6'd0));
      assert (((word * (muladd ? 6'd1 : 6'(Beats)) + beat) << two) + place == (all_terms ? 6'd0 : terms));
      assert (`ITEMS(i_keyswitch.i_accumulator.i_bodies.i_stored.count_q, i_keyswitch.i_accumulator.body_queued) + bodies_used == loaded);
      assert (results <= sums && last_sum_q == (all_terms ? summed_q & -summed_q : ToResult'(0)));

      // The results.
      assert (i_keyswitch.i_writer.in_member == (two && results[0]));
      assert (`ITEMS(i_keyswitch.i_writer.gen_member[0].i_results.i_stored.count_q, i_keyswitch.i_writer.gen_member[0].unused_head)
          + 6'(i_keyswitch.i_writer.gen_member[0].i_results.valid_q) == xs - ys + 6'(added_q[0]) + ((results + 6'(two)) >> two) - first_out);
      assert (`ITEMS(i_keyswitch.i_writer.gen_member[1].i_results.i_stored.count_q, i_keyswitch.i_writer.gen_member[1].unused_head)
          + 6'(i_keyswitch.i_writer.gen_member[1].i_results.valid_q) == (two ? results >> 1 : 6'd0) - (writes - first_out));
      if (write_req_valid) assert (all_results && 6'(i_keyswitch.i_writer.word) < result && (two || !i_keyswitch.i_writer.out_member));
      if (!write_req_valid) assert (6'(i_keyswitch.i_writer.word) == 6'd0 && !i_keyswitch.i_writer.out_member);
      assert (`ITEMS(i_keyswitch.i_writer.i_addresses.i_stored.count_q, i_keyswitch.i_writer.unused_valid)
          == (all_results && !write_req_valid ? 6'd0 : members - 6'(i_keyswitch.i_writer.out_member)));
      assert (acknowledged <= writes && 6'(i_keyswitch.i_writer.unused_word) < result);
      assert (acknowledged == (dones + 6'(done_valid)) * result + 6'(i_keyswitch.i_writer.unused_word));
    end
  end

`undef ITEMS

endmodule
