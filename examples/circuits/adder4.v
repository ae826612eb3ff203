// Adds two 4-bit numbers. The top bit of the sum is the carry.
module adder4 (
    input  [3:0] a,
    input  [3:0] b,
    output [4:0] sum
);
  assign sum = a + b;
endmodule
