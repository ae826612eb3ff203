// Whether an instruction is well formed, and its key aligned. Combinational.
module format_check #(
  parameter int N      = 1024,
  parameter int Native = 0      // 1: any factor will do
) (
  input  logic [191:0] instruction_i,
  output logic [2:0]   cause_o         // or isa_pkg::NoFault
);

  logic pbs, ks, muladd, wide, extracts, well_formed, misaligned;
  logic [6:0] reserved;
  logic [15:0] index;
  logic [31:0] y, unused_output, unused_x;
  logic [63:0] operand;

  instruction_fields i_fields (
    .instruction_i, .pbs_o(pbs), .ks_o(ks), .muladd_o(muladd), .wide_o(wide), .reserved_o(reserved),
    .index_o(index), .output_o(unused_output), .x_o(unused_x), .y_o(y), .operand_o(operand)
  );

  assign extracts = reserved[6:3] == '0 && index < 16'(N) && (reserved[2:0] == '0 ? operand[63:32] == '0 : operand[63:32] < 32'(N));
  assign well_formed = pbs ? extracts && !wide : reserved == '0 && index == '0 && (
      muladd ? Native != 0 || operand < field_pkg::Q : ks && y == '0 && !wide && operand[63:32] == '0);
  assign misaligned = !muladd && operand[$clog2(isa_pkg::KeyAlignment)-1:0] != '0;
  assign cause_o = !well_formed ? isa_pkg::BadInstruction : misaligned ? isa_pkg::BadAddress : isa_pkg::NoFault;

endmodule
