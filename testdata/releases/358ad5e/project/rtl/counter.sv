module counter #(
  parameter int Width = 8
) (
  input  logic             clk_i,
  input  logic             rst_ni,
  input  logic             enable_i,
  input  logic             test_i,
  output logic [Width-1:0] count_o,
  output logic [1:0]       spare_o
);
  assign spare_o = {1'b0, enable_i & rst_ni};
  always_ff @(posedge clk_i) begin
    if (!rst_ni) count_o <= '0;
    else if (enable_i) count_o <= count_o + Width'(`STEP);
    if (test_i) begin
      count_o <= '1;
    end
  end
endmodule
