// Transposes 2x2 blocks between two streams, a and b, and time.
//
// A block is 2 * Span beats: first (a0, b0), Span beats each, and then (a1, b1). It leaves as
// (a0, a1) and then (b0, b1). The first half leaves in step with (a1, b1), gaps and all. The second
// half follows at full rate, so the next block never overtakes it and nothing needs flushing.
//
// Storage: Span words a stream. Throughput: a beat a cycle. Latency: Span + latency_pkg::RegisteredRam.
module commutator #(
  parameter int Width = 64,
  parameter int Span  = 4    // a power of two
) (
  input  logic             clk_i,
  input  logic             rst_ni,
  input  logic             in_valid_i,
  input  logic [Width-1:0] in_a_i,
  input  logic [Width-1:0] in_b_i,
  output logic             out_valid_o,
  output logic [Width-1:0] out_a_o,
  output logic [Width-1:0] out_b_o
);

  localparam int AddrWidth = index_pkg::bits(Span);

  logic [AddrWidth-1:0] in_addr, drain_addr;
  logic half_done, drain_done, second_half_q, draining_q, valid_q;
  logic [1:0] drained_q;
  logic [Width-1:0] a_q, a1_q, b0, a0_or_b1;

  counter #(.Count(Span)) i_in_addr (.clk_i, .rst_ni, .step_i(in_valid_i), .value_o(in_addr), .wrap_o(half_done));
  counter #(.Count(Span)) i_drain_addr (.clk_i, .rst_ni, .step_i(draining_q), .value_o(drain_addr), .wrap_o(drain_done));

  // Each word of b1 takes the place of the word of a0 that leaves as it arrives.
  ram #(.Width(Width), .Depth(Span), .Registered(1)) i_a0_or_b1 (
    .clk_i,
    .write_i(in_valid_i), .write_addr_i(in_addr), .write_data_i(second_half_q ? in_b_i : in_a_i),
    .read_i(1'b1), .read_addr_i(draining_q ? drain_addr : in_addr), .read_data_o(a0_or_b1)
  );
  ram #(.Width(Width), .Depth(Span), .Registered(1)) i_b0 (
    .clk_i,
    .write_i(in_valid_i && !second_half_q), .write_addr_i(in_addr), .write_data_i(in_b_i),
    .read_i(draining_q), .read_addr_i(drain_addr), .read_data_o(b0)
  );

  assign out_a_o = drained_q[1] ? b0 : a0_or_b1;
  assign out_b_o = drained_q[1] ? a0_or_b1 : a1_q;

  always_ff @(posedge clk_i) begin
    a_q       <= in_a_i;
    a1_q      <= a_q;
    drained_q <= {drained_q[0], draining_q};
    if (!rst_ni) begin
      second_half_q <= 1'b0;
      draining_q    <= 1'b0;
      valid_q       <= 1'b0;
      out_valid_o   <= 1'b0;
    end else begin
      second_half_q <= second_half_q ^ half_done;
      draining_q    <= (second_half_q && half_done) || (draining_q && !drain_done);
      valid_q       <= draining_q || (second_half_q && in_valid_i);
      out_valid_o   <= valid_q;
    end
  end

endmodule
