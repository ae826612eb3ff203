// Splits an instruction, which isa_pkg lays out. Combinational.
module instruction_fields (
  input  logic [191:0] instruction_i,
  output logic         pbs_o,
  output logic         ks_o,
  output logic         muladd_o,
  output logic         wide_o,
  output logic [6:0]   reserved_o,  // in a PBS, the low three bits count the outputs after the first
  output logic [15:0]  index_o,
  output logic [31:0]  output_o,
  output logic [31:0]  x_o,
  output logic [31:0]  y_o,
  output logic [63:0]  operand_o    // the stride and the key's address, or the factor
);

  logic [7:0] opcode;

  assign {operand_o, y_o, x_o, output_o, index_o, reserved_o, wide_o, opcode} = instruction_i;
  assign pbs_o = opcode == isa_pkg::OpPbs;
  assign ks_o = opcode == isa_pkg::OpKs;
  assign muladd_o = opcode == isa_pkg::OpMulAdd;

endmodule
