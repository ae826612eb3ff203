// Extracts each rotated accumulator's sample, writes it to memory, and reports when that is done.
//
// It takes a whole batch in at a beat a cycle, so the next batch's rotation does not wait for it.
// Throughput: a word a cycle.
module pbs_writer #(
  parameter int N         = 1024,
  parameter int T         = 2,
  parameter int K         = 1,
  parameter int Batch     = 3,
  parameter int AddrWidth = 32
) (
  input  logic                 clk_i,
  input  logic                 rst_ni,
  input  logic                 cmd_valid_i,  // only when ready
  output logic                 cmd_ready_o,
  input  logic [AddrWidth-1:0] cmd_output_addr_i,
  input  logic [$clog2(N)-1:0] cmd_index_i,
  input  logic                 in_valid_i,
  output logic                 in_ready_o,
  input  logic [64*T-1:0]      in_data_i,
  output logic                 write_req_valid_o,
  input  logic                 write_req_ready_i,
  output logic [AddrWidth-1:0] write_req_addr_o,
  output logic [63:0]          write_req_data_o,
  input  logic                 write_rsp_valid_i,
  output logic                 write_rsp_ready_o,
  output logic                 done_valid_o,
  input  logic                 done_ready_i
);

  localparam int Beats = (K + 1) * latency_pkg::beats(N, T);
  localparam int Words = K * N + 1;
  localparam int InFlight = 3 * Batch;  // a batch loading, one rotating and one being written

  logic [$clog2(N)-1:0] index;
  logic [AddrWidth-1:0] base;
  logic [$clog2(Beats)-1:0] unused_beat;
  logic [$clog2(Words)-1:0] unused_word;
  logic taken, word_valid, sent, written, unused_ready, unused_index_valid, unused_base_valid, unused_last;

  // An index leaves before its address does, so the addresses' queue fills first.
  fifo #(.Width($clog2(N)), .Depth(InFlight + 1), .NeverFull(1), .NeverEmpty(1)) i_indices (
    .clk_i, .rst_ni, .in_valid_i(cmd_valid_i), .in_ready_o(unused_ready), .in_data_i(cmd_index_i),
    .out_valid_o(unused_index_valid), .out_ready_i(taken), .out_data_o(index)
  );
  fifo #(.Width(AddrWidth), .Depth(InFlight), .NeverFull(1), .NeverEmpty(1)) i_addresses (
    .clk_i, .rst_ni, .in_valid_i(cmd_valid_i), .in_ready_o(cmd_ready_o), .in_data_i(cmd_output_addr_i),
    .out_valid_o(unused_base_valid), .out_ready_i(sent), .out_data_o(base)
  );
  counter #(.Count(Beats)) i_beat (
    .clk_i, .rst_ni, .step_i(in_valid_i && in_ready_o), .value_o(unused_beat), .wrap_o(taken)
  );
  sample_extract #(.N(N), .T(T), .K(K), .Depth(Batch)) i_extract (
    .clk_i, .rst_ni, .in_valid_i, .in_ready_o, .in_data_i, .in_index_i(index),
    .out_valid_o(word_valid), .out_ready_i(write_req_ready_i), .out_data_o(write_req_data_o), .out_last_o(unused_last)
  );
  address_run #(.AddrWidth(AddrWidth), .Count(Words)) i_run (
    .clk_i, .rst_ni, .base_valid_i(word_valid), .base_ready_o(sent), .base_addr_i(base),
    .out_valid_o(write_req_valid_o), .out_ready_i(write_req_ready_i), .out_addr_o(write_req_addr_o)
  );
  counter #(.Count(Words)) i_acknowledged (
    .clk_i, .rst_ni, .step_i(write_rsp_valid_i && write_rsp_ready_o), .value_o(unused_word), .wrap_o(written)
  );

  assign write_rsp_ready_o = !done_valid_o || done_ready_i;

  always_ff @(posedge clk_i) done_valid_o <= rst_ni && (written || (done_valid_o && !done_ready_i));

endmodule
