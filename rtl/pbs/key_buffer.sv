// Holds two bootstrapping-key elements of Beats beats each, so that a batch shares one fetch.
//
// external_product cannot wait for its key. So a ciphertext's beat claims the key beat of the same
// number before it enters the pipeline, and waits there if need be. A batch's last ciphertext frees
// each beat as it reads it.
//
// Read latency: latency_pkg::Ram.
module key_buffer #(
  parameter int Width = 512,
  parameter int Beats = 1024,
  parameter int Batch = 3      // the most ciphertexts between claim and read
) (
  input  logic                     clk_i,
  input  logic                     rst_ni,
  input  logic                     in_valid_i,
  output logic                     in_ready_o,
  input  logic [Width-1:0]         in_data_i,
  output logic                     claim_ready_o,
  input  logic                     claim_i,        // only when ready
  input  logic                     claim_end_i,    // this claim ends a ciphertext
  input  logic                     claim_last_i,   // and that ciphertext ends its batch
  input  logic                     read_i,
  input  logic [$clog2(Beats)-1:0] read_beat_i,
  output logic [Width-1:0]         read_data_o
);

  localparam int BeatBits = $clog2(Beats);

  logic [BeatBits-1:0] write_beat;
  logic write, write_done, read_done, full, all_claimed, last_reader;
  logic write_bank_q, read_bank_q, first_claimant_q;
  logic unused_empty, unused_full, unused_ready, unused_valid;

  assign in_ready_o = !full;
  assign write = in_valid_i && !full;
  assign claim_ready_o = !first_claimant_q || !all_claimed;
  assign read_done = read_i && read_beat_i == BeatBits'(Beats - 1);

  counter #(.Count(Beats)) i_write_beat (.clk_i, .rst_ni, .step_i(write), .value_o(write_beat), .wrap_o(write_done));
  occupancy #(.Capacity(2 * Beats)) i_stored (
    .clk_i, .rst_ni, .add_i(write), .remove_i(read_i && last_reader), .empty_o(unused_empty), .full_o(full)
  );
  occupancy #(.Capacity(2 * Beats)) i_unclaimed (
    .clk_i, .rst_ni, .add_i(write), .remove_i(claim_i && first_claimant_q), .empty_o(all_claimed), .full_o(unused_full)
  );
  fifo #(.Width(1), .Depth(Batch), .NeverFull(1), .NeverEmpty(1)) i_last (
    .clk_i, .rst_ni, .in_valid_i(claim_end_i), .in_ready_o(unused_ready), .in_data_i(claim_last_i),
    .out_valid_o(unused_valid), .out_ready_i(read_done), .out_data_o(last_reader)
  );
  ram #(.Width(Width), .Depth(2 * Beats), .NeverCollides(1)) i_banks (
    .clk_i,
    .write_i(write), .write_addr_i({write_beat, write_bank_q}), .write_data_i(in_data_i),
    .read_i, .read_addr_i({read_beat_i, read_bank_q}), .read_data_o
  );

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      write_bank_q     <= 1'b0;
      read_bank_q      <= 1'b0;
      first_claimant_q <= 1'b1;
    end else begin
      write_bank_q <= write_bank_q ^ write_done;
      read_bank_q  <= read_bank_q ^ (read_done && last_reader);
      if (claim_end_i) first_claimant_q <= claim_last_i;
    end
  end

`ifndef SYNTHESIS
  contract i_claim_only_when_ready (.clk_i, .rst_ni, .holds_i(!claim_i || claim_ready_o));
  contract i_read_only_what_is_stored (.clk_i, .rst_ni, .holds_i(!read_i || !unused_empty));
`endif

endmodule
