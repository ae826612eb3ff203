// Counts the steps, modulo Base. A key of one value is let through.
module digit #(
  parameter int Base = 10
) (
  input  logic        clk,
  input  logic        rst,
  input  logic        step,
  input  logic [23:0] key,
  output logic [3:0]  value,
  output logic        odd,
  output logic        known
);
  logic wraps;

  assign wraps = value == 4'(Base - 1);
  assign odd = value[0] && value <= 4'(Base);
  assign known = key == 24'hc0ffee;

  always @(posedge clk) begin
    if (rst) value <= 4'd0;
    else if (step) value <= wraps ? 4'd0 : value + 4'd1;
  end
endmodule
