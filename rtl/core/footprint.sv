// The memory that a well-formed instruction writes and reads. Combinational.
//
// A span is {end, start}, 33 bits each, and holds the words from start to just below end. An operand
// that the instruction lacks is {0, 0}.
module footprint #(
  parameter int N              = 1024,
  parameter int K              = 1,
  parameter int LweDim         = 500,
  parameter int BootstrapWords = 4096000,  // in a key
  parameter int SwitchWords    = 4104192
) (
  input  logic [191:0]    instruction_i,
  output logic [65:0]     written_o,
  output logic [3*66-1:0] read_o  // x, y and the key
);

  localparam logic [32:0] Narrow = 33'(LweDim) + 33'd1;
  localparam logic [32:0] Wide = 33'(K) * 33'(N) + 33'd1;
  localparam logic [32:0] Table = 33'(K) * 33'(N) + 33'(N);

  logic pbs, ks, muladd, wide;
  logic [31:0] out, x, y, key, unused_factor;
  logic [32:0] out_words, x_words, y_words, key_words;
  logic [15:0] unused_index;
  logic [3:0] unused_reserved;
  logic [2:0] further;
  logic [5:0] unused_opcode;

  assign unused_opcode = instruction_i[7:2];

  // The opcode's two low bits tell the three apart.
  instruction_fields i_fields (
    .instruction_i({instruction_i[191:8], 6'(isa_pkg::OpPbs >> 2), instruction_i[1:0]}),
    .pbs_o(pbs), .ks_o(ks), .muladd_o(muladd), .wide_o(wide), .reserved_o({unused_reserved, further}),
    .index_o(unused_index), .output_o(out), .x_o(x), .y_o(y), .operand_o({unused_factor, key})
  );

  // A choice among constants is quicker than a product.
  logic [8*64-1:0] sizes;

  for (genvar i = 0; i < 8; i++) begin : gen_size
    assign sizes[64*i+:64] = 64'(Wide) * (64'(i) + 64'd1);
  end

  assign out_words = pbs || wide ? sizes[64*further+:33] : Narrow;
  assign x_words = ks || wide ? Wide : Narrow;
  assign y_words = pbs ? Table : x_words;
  assign key_words = pbs ? 33'(BootstrapWords) : 33'(SwitchWords);

  assign written_o = {33'(out) + out_words, 33'(out)};
  assign read_o = {
    muladd ? 66'd0 : {33'(key) + key_words, 33'(key)},
    ks ? 66'd0 : {33'(y) + y_words, 33'(y)},
    {33'(x) + x_words, 33'(x)}
  };

endmodule
