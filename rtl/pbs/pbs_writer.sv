// Extracts each rotated accumulator's samples, writes them to memory back to back, and reports when that is done.
//
// It takes a whole batch in at a beat a cycle, so the next batch's rotation does not wait for it.
// Throughput: a word a cycle.
module pbs_writer #(
  parameter  int N          = 1024,
  parameter  int T          = 2,
  parameter  int K          = 1,
  parameter  int Batch      = 3,
  parameter  int AddrWidth  = 32,
  parameter  int Native     = 0,  // these two are sample_extract's
  parameter  int Several    = 0,
  localparam int ChoiceBits = index_pkg::choice_bits(N, Several)
) (
  input  logic                  clk_i,
  input  logic                  rst_ni,
  input  logic                  cmd_valid_i,  // only when ready
  output logic                  cmd_ready_o,
  input  logic [AddrWidth-1:0]  cmd_output_addr_i,
  input  logic [ChoiceBits-1:0] cmd_index_i,
  input  logic                  in_valid_i,
  output logic                  in_ready_o,
  input  logic [64*T-1:0]       in_data_i,
  output logic                  write_req_valid_o,
  input  logic                  write_req_ready_i,
  output logic [AddrWidth-1:0]  write_req_addr_o,
  output logic [63:0]           write_req_data_o,
  input  logic                  write_rsp_valid_i,
  output logic                  write_rsp_ready_o,
  output logic                  done_valid_o,
  input  logic                  done_ready_i
);

  localparam int Beats = (K + 1) * latency_pkg::beats(N, T);
  localparam int Words = K * N + 1;
  localparam int InFlight = 3 * Batch;  // a batch loading, one rotating and one being written
  localparam int OffsetBits = $clog2(Several != 0 ? 8 * Words : Words);

  logic [ChoiceBits-1:0] index;
  logic [AddrWidth-1:0] base;
  logic [OffsetBits-1:0] offset_q;
  logic [$clog2(Beats)-1:0] unused_beat;
  logic [$clog2(Words)-1:0] unused_word;
  logic taken, write, is_final, address_room, sample_written, written, unused_ready, unused_index_valid, unused_base_valid, unused_last;

  assign write = write_req_valid_o && write_req_ready_i;
  assign write_req_addr_o = base + AddrWidth'(offset_q);
  assign write_rsp_ready_o = !done_valid_o || done_ready_i;

  // An index leaves before its address does, so the addresses' queue fills first.
  fifo #(.Width(ChoiceBits), .Depth(InFlight + 1), .NeverFull(1), .NeverEmpty(1)) i_indices (
    .clk_i, .rst_ni, .in_valid_i(cmd_valid_i), .in_ready_o(unused_ready), .in_data_i(cmd_index_i),
    .out_valid_o(unused_index_valid), .out_ready_i(taken), .out_data_o(index)
  );
  fifo #(.Width(AddrWidth), .Depth(InFlight), .NeverFull(1), .NeverEmpty(1)) i_addresses (
    .clk_i, .rst_ni, .in_valid_i(cmd_valid_i), .in_ready_o(address_room), .in_data_i(cmd_output_addr_i),
    .out_valid_o(unused_base_valid), .out_ready_i(write && is_final), .out_data_o(base)
  );
  counter #(.Count(Beats)) i_beat (
    .clk_i, .rst_ni, .step_i(in_valid_i && in_ready_o), .value_o(unused_beat), .wrap_o(taken)
  );
  sample_extract #(.N(N), .T(T), .K(K), .Depth(Batch), .Native(Native), .Several(Several)) i_extract (
    .clk_i, .rst_ni, .in_valid_i, .in_ready_o, .in_data_i, .in_index_i(index),
    .out_valid_o(write_req_valid_o), .out_ready_i(write_req_ready_i), .out_data_o(write_req_data_o),
    .out_last_o(unused_last), .out_final_o(is_final)
  );
  counter #(.Count(Words)) i_acknowledged (
    .clk_i, .rst_ni, .step_i(write_rsp_valid_i && write_rsp_ready_o), .value_o(unused_word), .wrap_o(sample_written)
  );

  if (Several != 0) begin : gen_several
    logic [2:0] last_sample, sample_q;
    logic unused_room, unused_valid;

    // A count leaves after its address does, so this queue fills before that one.
    assign unused_room = address_room;
    assign written = sample_written && sample_q == last_sample;

    fifo #(.Width(3), .Depth(InFlight), .NeverFull(1), .NeverEmpty(1)) i_counts (
      .clk_i, .rst_ni, .in_valid_i(cmd_valid_i), .in_ready_o(cmd_ready_o), .in_data_i(cmd_index_i[ChoiceBits-1-:3]),
      .out_valid_o(unused_valid), .out_ready_i(written), .out_data_o(last_sample)
    );

    always_ff @(posedge clk_i) begin
      if (!rst_ni || written) sample_q <= '0;
      else if (sample_written) sample_q <= sample_q + 3'd1;
    end
  end else begin : gen_one
    assign cmd_ready_o = address_room;
    assign written = sample_written;
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni || (write && is_final)) offset_q <= '0;
    else if (write) offset_q <= offset_q + OffsetBits'(1);
    done_valid_o <= rst_ni && (written || (done_valid_o && !done_ready_i));
  end

endmodule
