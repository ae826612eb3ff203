// -x mod q if negate_i, else x, for x in [0, q). Combinational.
module modneg (
  input  logic        negate_i,
  input  logic [63:0] data_i,
  output logic [63:0] data_o
);

  assign data_o = negate_i && data_i != '0 ? field_pkg::Q - data_i : data_i;

endmodule
