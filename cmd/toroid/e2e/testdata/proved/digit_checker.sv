module digit_checker (input logic clk, rst, input logic [3:0] value);
  always @(posedge clk) if (!rst) assert (value < 4'd12 && "<b>" != 0);
endmodule

bind digit digit_checker i_checker (.*);
