// Counts the items in a store of the given capacity.
//
// The user adds only when it is not full, and removes only when it is not empty.
module occupancy #(
  parameter int Capacity = 16
) (
  input  logic clk_i,
  input  logic rst_ni,
  input  logic add_i,
  input  logic remove_i,
  output logic empty_o,
  output logic full_o
);

  localparam int Width = $clog2(Capacity + 1);

  logic [Width-1:0] count_q;

  assign empty_o = count_q == '0;
  assign full_o  = count_q == Width'(Capacity);

  always_ff @(posedge clk_i) begin
    if (!rst_ni) count_q <= '0;
    else if (add_i != remove_i) count_q <= count_q + (add_i ? Width'(1) : {Width{1'b1}});
  end

`ifndef SYNTHESIS
  contract i_count_in_range (
    .clk_i, .rst_ni, .holds_i(add_i == remove_i || (add_i && !full_o) || (remove_i && !empty_o))
  );
`endif

endmodule
