// Groups keyswitch commands into batches, and holds what a batch's members have in common.
//
// A MulAdd is a batch of one. Once a batch closes, no command is taken until it has finished.
module keyswitch_batcher #(
  parameter  int Batch       = 3,
  parameter  int AddrWidth   = 32,
  parameter  int CompareKeys = 1,  // keyswitch's
  localparam int MemberBits  = index_pkg::bits(Batch)
) (
  input  logic                  clk_i,
  input  logic                  rst_ni,
  input  logic                  cmd_valid_i,
  output logic                  cmd_ready_o,
  input  logic                  cmd_muladd_i,
  input  logic                  cmd_wide_i,
  input  logic [AddrWidth-1:0]  cmd_y_addr_i,
  input  logic [AddrWidth-1:0]  cmd_key_addr_i,
  input  logic [63:0]           cmd_factor_i,
  input  logic                  flush_i,
  input  logic                  key_requested_i,  // the key's last request leaves
  input  logic                  finished_i,       // the batch's last done leaves
  output logic                  key_wanted_o,
  // These hold from the cycle after a command is taken.
  output logic [MemberBits-1:0] last_member_o,
  output logic                  muladd_o,
  output logic                  wide_o,
  output logic [AddrWidth-1:0]  y_addr_o,
  output logic [AddrWidth-1:0]  key_addr_o,
  output logic [63:0]           factor_o
);

  logic [MemberBits-1:0] member;
  logic open_q, closed_q, flush_q, flush, refused, taken, close;

  assign refused = open_q && cmd_valid_i && (cmd_muladd_i || (CompareKeys != 0 && cmd_key_addr_i != key_addr_o));
  assign cmd_ready_o = !closed_q && !refused;
  assign taken = cmd_valid_i && cmd_ready_o;
  assign member = open_q ? last_member_o + MemberBits'(1) : '0;

  // flush_q keeps a flush that came with a command, until the commands pause.
  assign flush = flush_i || flush_q;
  assign close = taken ? cmd_muladd_i || member == MemberBits'(Batch - 1) : refused || (open_q && flush);

  always_ff @(posedge clk_i) begin
    if (taken) last_member_o <= member;
    if (!open_q && !closed_q && cmd_valid_i) begin  // the first command, which is always taken
      muladd_o   <= cmd_muladd_i;
      wide_o     <= cmd_wide_i;
      y_addr_o   <= cmd_y_addr_i;
      key_addr_o <= cmd_key_addr_i;
      factor_o   <= cmd_factor_i;
    end
    if (!rst_ni) begin
      open_q       <= 1'b0;
      closed_q     <= 1'b0;
      flush_q      <= 1'b0;
      key_wanted_o <= 1'b0;
    end else begin
      open_q       <= (open_q || taken) && !close;
      closed_q     <= close || (closed_q && !finished_i);
      flush_q      <= flush && taken;
      key_wanted_o <= close ? !(taken && cmd_muladd_i) : key_wanted_o && !key_requested_i;
    end
  end

`ifndef SYNTHESIS
  contract i_one_key_in_a_batch (.clk_i, .rst_ni, .holds_i(!taken || !open_q || cmd_key_addr_i == key_addr_o));
`endif

endmodule
