// Each output passes through one register or comparison that can be narrowed.
module narrow #(parameter W = 16) (
  input clk,
  input [W-1:0] a, b,
  input [1:0] i,
  output reg [W-1:0] plain, product, part,
  output reg [0:15] fixed,
  output reg [7:0] high, low,
  output [W-1:0] word, lane,
  output equal, below, zero, ones
);
  reg [W-1:0] words [0:3];
  reg [3:0][W-1:0] lanes;

  always @(posedge clk) begin
    plain <= a;
    product <= a[7:0] * a[15:8];
    part[8*i[0] +: W/2] <= a[7:0];
    fixed <= a;
    {high, low} <= a;
    words[i] <= a;
    lanes[1] <= a;
  end

  assign word = words[i];
  assign lane = lanes[1];
  assign equal = a == b;
  assign below = b < a - 1;
  assign zero = b == '0;
  assign ones = a == '1;
endmodule
