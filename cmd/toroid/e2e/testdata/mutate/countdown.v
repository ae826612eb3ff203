// Raises done 3 cycles after a reset, and shows a + 1.
module countdown(clk, rst, a, done, next, spare);
  input clk, rst;
  input [3:0] a;
  output done, spare;
  output [3:0] next;
  reg [1:0] left;

  assign done = left == 2'd0;
  assign next = a + 4'd1;
  assign spare = a[0] & clk;

  always @(posedge clk)
    if (rst) left <= 2'd3;
    else if (!done) left <= left - 2'd1;
endmodule
