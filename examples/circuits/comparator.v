// Compares two unsigned 4-bit numbers. Exactly one output is 1.
module comparator (
    input  [3:0] a,
    input  [3:0] b,
    output       less,
    output       equal,
    output       greater
);
  assign less    = a < b;
  assign greater = a > b;
  assign equal   = !less && !greater;
endmodule
