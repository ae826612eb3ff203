// Turns each base address into Count addresses, Stride apart.
//
// The first is First above the base. After each Group of them, a power of two, it skips Gap more.
// A base stays on offer until its run ends. Throughput: an address a cycle. Latency: none.
module address_run #(
  parameter int AddrWidth = 32,
  parameter int Count     = 16,
  parameter int Stride    = 1,
  parameter int First     = 0,  // with a Gap, Stride is 1, and First and Gap are multiples of Group
  parameter int Group     = 1,
  parameter int Gap       = 0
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

  localparam logic [63:0] Steps = 64'(Count) - 64'd1;
  localparam logic [63:0] Last = 64'(First) + 64'(Stride) * Steps + 64'(Gap) * (Steps >> $clog2(Group));
  localparam int Bits = Last == 64'd0 ? 1 : $clog2(Last + 64'd1);
  localparam logic [Bits-1:0] InGroup = Bits'(64'(Group) - 64'd1);

  logic [Bits-1:0] offset_q;
  logic [index_pkg::bits(Count)-1:0] unused_index;
  logic step, group_ends;

  assign out_valid_o = base_valid_i;
  assign out_addr_o = base_addr_i + AddrWidth'(offset_q);
  assign step = out_valid_o && out_ready_i;
  assign group_ends = (offset_q & InGroup) == InGroup;

  counter #(.Count(Count)) i_index (.clk_i, .rst_ni, .step_i(step), .value_o(unused_index), .wrap_o(base_ready_o));

  always_ff @(posedge clk_i) begin
    if (!rst_ni || base_ready_o) offset_q <= Bits'(First);
    else if (step) offset_q <= offset_q + (group_ends ? Bits'(64'(Stride) + 64'(Gap)) : Bits'(64'(Stride)));
  end

endmodule
