// Whether a span, as footprint gives them, shares a word with any of some others. Combinational.
module overlap #(
  parameter int Others = 3
) (
  input  logic [65:0]          span_i,
  input  logic [66*Others-1:0] others_i,
  output logic                 any_o
);

  logic [Others-1:0] shares;

  for (genvar i = 0; i < Others; i++) begin : gen_other
    assign shares[i] = span_i[32:0] < others_i[66*i+33+:33] && others_i[66*i+:33] < span_i[65:33];
  end

  assign any_o = |shares;

endmodule
