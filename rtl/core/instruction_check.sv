// Why an instruction may not run, or isa_pkg::NoFault. Combinational.
//
// An output may not touch the program, since instructions are fetched ahead.
module instruction_check #(
  parameter int N              = 1024,
  parameter int K              = 1,
  parameter int LweDim         = 500,
  parameter int BootstrapWords = 4096000,
  parameter int SwitchWords    = 4104192
) (
  input  logic [191:0] instruction_i,
  input  logic [31:0]  size_i,           // words in the memory
  input  logic [31:0]  program_start_i,
  input  logic [34:0]  program_end_i,
  output logic [2:0]   cause_o
);

  logic pbs, ks, muladd, wide, well_formed, misaligned, on_program;
  logic [6:0] reserved;
  logic [15:0] index;
  logic [31:0] y, unused_output, unused_x;
  logic [63:0] operand;
  logic [4*66-1:0] spans;
  logic [3:0] outside;

  instruction_fields i_fields (
    .instruction_i, .pbs_o(pbs), .ks_o(ks), .muladd_o(muladd), .wide_o(wide), .reserved_o(reserved),
    .index_o(index), .output_o(unused_output), .x_o(unused_x), .y_o(y), .operand_o(operand)
  );
  footprint #(.N(N), .K(K), .LweDim(LweDim), .BootstrapWords(BootstrapWords), .SwitchWords(SwitchWords)) i_footprint (
    .instruction_i, .written_o(spans[65:0]), .read_o(spans[4*66-1:66])
  );

  for (genvar i = 0; i < 4; i++) begin : gen_span
    logic [32:0] unused_start;
    assign unused_start = spans[66*i+:33];
    assign outside[i] = spans[66*i+33+:33] > 33'(size_i);
  end

  assign well_formed = reserved == '0 && (pbs ? index < 16'(N) : index == '0) && (
      muladd ? operand < field_pkg::Q : (pbs || (ks && y == '0)) && !wide && operand[63:32] == '0);
  assign misaligned = !muladd && operand[$clog2(isa_pkg::KeyAlignment)-1:0] != '0;
  assign on_program = 35'(spans[32:0]) < program_end_i && 33'(program_start_i) < spans[65:33];
  assign cause_o = !well_formed ? isa_pkg::BadInstruction
      : |outside || misaligned || on_program ? isa_pkg::BadAddress : isa_pkg::NoFault;

endmodule
