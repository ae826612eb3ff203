// Why an instruction may not run, or isa_pkg::NoFault. Combinational.
//
// instruction_fetch has the same parts, with registers between them.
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

  logic [4*66-1:0] spans;
  logic [2:0] format_cause;
  logic bad_span;

  format_check #(.N(N)) i_format (.instruction_i, .cause_o(format_cause));
  footprint #(.N(N), .K(K), .LweDim(LweDim), .BootstrapWords(BootstrapWords), .SwitchWords(SwitchWords)) i_footprint (
    .instruction_i, .written_o(spans[65:0]), .read_o(spans[4*66-1:66])
  );
  span_check i_spans (.spans_i(spans), .size_i, .program_start_i, .program_end_i, .bad_o(bad_span));

  assign cause_o = format_cause == isa_pkg::NoFault && bad_span ? isa_pkg::BadAddress : format_cause;

endmodule
