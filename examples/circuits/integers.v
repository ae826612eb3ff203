// Operations on unsigned integers of W bits, for toroid compile --words.

module add #(parameter W = 8) (input [W-1:0] a, b, output [W-1:0] sum);
  assign sum = a + b;
endmodule

module multiply #(parameter W = 8) (input [W-1:0] a, b, output [W-1:0] product);
  assign product = a * b;
endmodule

module compare #(parameter W = 8) (input [W-1:0] a, b, output less);
  assign less = a < b;
endmodule

module select #(parameter W = 8) (input [W-1:0] a, b, input first, output [W-1:0] chosen);
  assign chosen = first ? a : b;
endmodule

// Moves an amount from one balance to another, if the first holds that much.
module transfer #(parameter W = 64) (input [W-1:0] from, to, amount, output [W-1:0] new_from, new_to);
  wire [W-1:0] moved = from >= amount ? amount : {W{1'b0}};
  assign new_from = from - moved;
  assign new_to = to + moved;
endmodule
