// Turns each base address into Count addresses, Stride apart.
//
// A base stays on offer until its run ends. Throughput: an address a cycle. Latency: none.
module address_run #(
  parameter int AddrWidth = 32,
  parameter int Count     = 16,
  parameter int Stride    = 1
) (
  input  logic                 clk_i,
  input  logic                 rst_ni,
  input  logic                 base_valid_i,
  output logic                 base_ready_o,
  input  logic [AddrWidth-1:0] base_addr_i,
  output logic                 out_valid_o,
  input  logic                 out_ready_i,
  output logic [AddrWidth-1:0] out_addr_o
);

  logic [AddrWidth-1:0] offset_q;
  logic step;

  assign out_valid_o = base_valid_i;
  assign out_addr_o = base_addr_i + offset_q;
  assign step = out_valid_o && out_ready_i;
  assign base_ready_o = step && offset_q == AddrWidth'(64'(Stride) * (64'(Count) - 64'd1));

  always_ff @(posedge clk_i) begin
    if (!rst_ni || base_ready_o) offset_q <= '0;
    else if (step) offset_q <= offset_q + AddrWidth'(Stride);
  end

endmodule
