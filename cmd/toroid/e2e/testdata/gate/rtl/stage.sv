module stage (
  input  logic                       clk_i,
  input  logic [word_pkg::Width-1:0] data_i,
  output logic [word_pkg::Width-1:0] data_o
);
  always_ff @(posedge clk_i) data_o <= data_i;
endmodule
