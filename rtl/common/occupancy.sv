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
  logic empty_q, full_q;

  assign empty_o = empty_q;
  assign full_o  = full_q;

  // The flags are registers, since most users make a ready or an enable of them.
  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      count_q <= '0;
      empty_q <= 1'b1;
      full_q  <= 1'b0;
    end else if (add_i != remove_i) begin
      count_q <= add_i ? count_q + Width'(1) : count_q - Width'(1);
      empty_q <= remove_i && count_q == Width'(1);
      full_q  <= add_i && count_q == Width'(Capacity - 1);
    end
  end

`ifndef SYNTHESIS
  contract i_count_in_range (
    .clk_i, .rst_ni,
    .holds_i((add_i == remove_i || (add_i && !full_o) || (remove_i && !empty_o))
        && empty_o == (count_q == Width'(0)) && full_o == (count_q == Width'(Capacity)))
  );
`endif

endmodule
