// overlap says yes exactly when some word is in the span and in one of the others.
//
// If a word of the prover's choice is in both, it must say yes. If it says yes, the checker must find such a word.
// The spans are any that footprint can give, and more: each has a word in it, or is {0, 0}.
module overlap_checker #(
  parameter int Others = 3
) (
  input logic                 clk_i,
  input logic [65:0]          span_i,
  input logic [66*Others-1:0] others_i,
  input logic [32:0]          word_i
);

  function automatic logic has(input logic [65:0] span, input logic [32:0] word);
    has = word >= span[32:0] && word < span[65:33];
  endfunction

  function automatic logic well_formed(input logic [65:0] span);
    well_formed = has(span, span[32:0]) || span == 66'd0;
  endfunction

  logic [Others-1:0] chosen, found, touches;
  logic any;

  overlap #(.Others(Others)) i_overlap (.span_i, .others_i, .any_o(any));

  for (genvar i = 0; i < Others; i++) begin : gen_other
    logic [65:0] other;
    logic [32:0] witness;

    assign other = others_i[66*i+:66];
    assign witness = other[32:0] > span_i[32:0] ? other[32:0] : span_i[32:0];
    assign chosen[i] = has(span_i, word_i) && has(other, word_i);
    assign found[i] = has(span_i, witness) && has(other, witness);
    assign touches[i] = span_i != 66'd0 && span_i[65:33] == other[32:0];

    always @(posedge clk_i) assume (well_formed(other));
  end

  always @(posedge clk_i) begin
    assume (well_formed(span_i));

    if (|chosen) assert (any);
    if (any) assert (|found);

    cover (any && chosen == Others'(1) << (Others - 1) && word_i[32]);
    cover (!any && &touches);
    cover (any && span_i[65:33] == span_i[32:0] + 33'd1);
  end

endmodule
