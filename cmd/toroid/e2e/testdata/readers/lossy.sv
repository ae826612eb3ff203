// A register stage that loses the word 0xee.
module lossy (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       in_valid_i,
    input  logic [7:0] in_data_i,
    output logic       out_valid_o,
    output logic [7:0] out_data_o
);
  always_ff @(posedge clk_i) begin
    out_valid_o <= rst_ni && in_valid_i && in_data_i != 8'hee;
    out_data_o  <= in_data_i;
  end
endmodule
