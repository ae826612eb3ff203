// Whether an instruction's footprint leaves the memory, or its output touches the program. Combinational.
//
// The second is a fault since instructions are fetched ahead.
module span_check (
  input  logic [4*66-1:0] spans_i,          // the output lowest
  input  logic [31:0]     size_i,           // words in the memory
  input  logic [31:0]     program_start_i,
  input  logic [34:0]     program_end_i,
  output logic            bad_o
);

  logic [3:0] outside;

  for (genvar i = 0; i < 4; i++) begin : gen_span
    logic [32:0] unused_start;
    assign unused_start = spans_i[66*i+:33];
    assign outside[i] = spans_i[66*i+33+:33] > 33'(size_i);
  end

  assign bad_o = |outside || (35'(spans_i[32:0]) < program_end_i && 33'(program_start_i) < spans_i[65:33]);

endmodule
