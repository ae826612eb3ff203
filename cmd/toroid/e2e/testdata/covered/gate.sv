module gate (
  input  logic clk_i,
  input  logic open_i,
  input  logic test_i,
  output logic open_o,
  output logic alarm_o  // has no reset
);
  always_ff @(posedge clk_i) begin
    open_o <= open_i;
    if (test_i) alarm_o <= 1'b1;
  end
endmodule
