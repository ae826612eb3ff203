// Queues the sizes of started batches, and counts round and round the members of the oldest.
module batch_walker #(
  parameter  int Batch    = 3,
  localparam int SizeBits = $clog2(Batch + 1)
) (
  input  logic                clk_i,
  input  logic                rst_ni,
  input  logic                start_valid_i,
  output logic                start_ready_o,
  input  logic [SizeBits-1:0] start_size_i,   // from 1 to Batch
  output logic                active_o,       // there is a batch
  input  logic                step_i,         // go to its next member
  output logic [SizeBits-1:0] member_o,
  output logic                wrap_o,         // this step leaves its last member
  input  logic                finish_i        // with wrap_o: go to the next batch
);

  logic [SizeBits-1:0] last_member;

  fifo #(.Width(SizeBits), .Depth(2)) i_sizes (
    .clk_i, .rst_ni, .in_valid_i(start_valid_i), .in_ready_o(start_ready_o), .in_data_i(start_size_i - SizeBits'(1)),
    .out_valid_o(active_o), .out_ready_i(finish_i), .out_data_o(last_member)
  );

  assign wrap_o = step_i && member_o == last_member;

  always_ff @(posedge clk_i) begin
    if (!rst_ni || wrap_o) member_o <= '0;
    else if (step_i) member_o <= member_o + SizeBits'(1);
  end

`ifndef SYNTHESIS
  contract i_size_from_1_to_batch (
    .clk_i, .rst_ni, .holds_i(!start_valid_i || start_size_i - SizeBits'(1) < SizeBits'(Batch))
  );
  contract i_step_only_in_a_batch (.clk_i, .rst_ni, .holds_i(!step_i || active_o));
  contract i_finish_only_with_wrap (.clk_i, .rst_ni, .holds_i(!finish_i || wrap_o));
`endif

endmodule
