// An up-counter that wraps around. A load wins over counting.
module counter #(
    parameter int Width = 8
) (
    input  logic             clk_i,
    input  logic             rst_ni,    // synchronous, active low: clears the count
    input  logic             enable_i,  // add 1 at this edge
    input  logic             load_i,    // take value_i at this edge
    input  logic [Width-1:0] value_i,
    output logic [Width-1:0] count_o
);
  always_ff @(posedge clk_i) begin
    if (!rst_ni) count_o <= '0;
    else if (load_i) count_o <= value_i;
    else if (enable_i) count_o <= count_o + 1'b1;
  end
endmodule
