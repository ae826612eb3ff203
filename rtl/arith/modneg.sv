// -x mod q if negate_i, else x, for x in [0, q). Combinational.
module modneg #(
  parameter int Native = 0  // 1: modulo 2^64, for any words
) (
  input  logic        negate_i,
  input  logic [63:0] data_i,
  output logic [63:0] data_o
);

  localparam logic [63:0] Modulus = Native != 0 ? '0 : field_pkg::Q;

  assign data_o = negate_i && (Native != 0 || data_i != '0) ? Modulus - data_i : data_i;

endmodule
