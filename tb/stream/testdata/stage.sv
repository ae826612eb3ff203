// One pipeline stage, with the fault that its input selects.
module stage (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic [ 2:0] fault_i,
    input  logic        in_valid_i,
    output logic        in_ready_o,
    input  logic [69:0] in_data_i,
    input  logic        in_side_valid_i,
    input  logic        in_side_data_i,
    output logic        out_valid_o,
    input  logic        out_ready_i,
    output logic [69:0] out_data_o
);
  logic was_valid_q, blocked;
  assign blocked = fault_i == 4 && !out_ready_i;  // 4: raises valid only after ready.
  assign in_ready_o = (!out_valid_o || out_ready_i) && !blocked;

  always_ff @(posedge clk_i) begin
    was_valid_q <= in_valid_i;
    if (in_ready_o || fault_i == 1) out_valid_o <= in_valid_i;  // 1: drops valid in a stall.
    if (in_ready_o || fault_i == 2) out_data_o <= in_data_i;  // 2: changes data in a stall.
    if (fault_i == 3 && was_valid_q) out_valid_o <= 1;  // 3: takes data a cycle after valid.
    if (!rst_ni) {out_valid_o, was_valid_q} <= '0;
  end
endmodule
